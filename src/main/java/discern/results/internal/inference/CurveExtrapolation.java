package discern.results.internal.inference;

import discern.stats.Crossing;
import discern.stats.Estimate;
import discern.stats.internal.CurveForecast;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** One learning curve continued beyond its largest size, or the reason why it is not. */
public sealed interface CurveExtrapolation {
  /** Why the curve is not continued to a size, if it is not. */
  Optional<String> refusal(int size);

  /** The score at a size; NaN if there is a {@link #refusal}. */
  Estimate at(int size);

  /**
   * A curve's score at one size.
   *
   * @param subjects the scores that it is the mean of; itself, for one subject
   */
  record Score(int size, Estimate estimate, List<Estimate> subjects) {
    /** The half-width of its interval from the subjects' own, as if no other subjects mattered. */
    double margin(SeparationScale scale) {
      return Math.sqrt(subjects.stream().map(scale::margin).mapToDouble(m -> m * m).sum())
          / subjects.size();
    }
  }

  record Declined(String reason) implements CurveExtrapolation {
    @Override
    public Optional<String> refusal(int size) {
      return Optional.of(reason);
    }

    @Override
    public Estimate at(int size) {
      return Estimate.of(new double[0]);
    }
  }

  /** A curve that is measured up to a largest size, and foretold from there on. */
  record Continued(SeparationScale scale, int largest, CurveForecast forecast)
      implements CurveExtrapolation {
    /** A curve is continued to this multiple of its largest size at most. */
    private static final int FARTHEST = 10;

    private static final double Z = 1.959963984540054;

    /** On fixed test trials, about this share of a score's error differs from size to size. */
    private static final double UNSHARED = 0.5;

    /** One subject's n training trials move the separation by about this, over the root of n. */
    private static final double TRAINING_LUCK = 0.7;

    /** A subject's later trials differ from the pilot by about this share of the separation. */
    private static final double CHANGE = 0.15;

    /** A fall by this many standard errors is a dip. */
    private static final double DIP = 3;

    private static final int STEPS_TO_TARGET = 24;

    /**
     * @param curve at ascending sizes above 0
     * @param isPilot whether all repetitions share one subject's trials, and so their luck
     * @param dipsAt the size near which the classifier is known to be at its worst
     */
    static CurveExtrapolation of(
        List<Score> curve, SeparationScale scale, boolean isPilot, OptionalInt dipsAt) {
      if (curve.size() < 2) {
        return new Declined("it has scores at fewer than two sizes");
      }
      Score last = curve.get(curve.size() - 1);
      List<CurveForecast.Measured> measured = new ArrayList<>();
      for (Score score : curve) {
        double error = scale.separationOf(score.estimate(), score.margin(scale)) / Z;
        double luck = TRAINING_LUCK / Math.sqrt((double) score.size() * score.subjects().size());
        measured.add(
            new CurveForecast.Measured(
                score.size(),
                scale.separation(score.estimate().mean()),
                isPilot ? Math.hypot(UNSHARED * error, luck) : error));
      }
      Optional<String> refusal = refusal(measured, last, scale, dipsAt);
      if (refusal.isPresent()) {
        return new Declined(refusal.get());
      }
      double margin = Math.max(scale.margin(last.estimate()), last.margin(scale));
      double change =
          CHANGE * scale.separation(last.estimate().mean()) / Math.sqrt(last.subjects().size());
      double shared =
          Math.hypot(scale.separationOf(last.estimate(), margin) / Z, isPilot ? change : 0);
      CurveForecast forecast = new CurveForecast(measured, shared);
      return forecast.at(last.size()).separation() > 0
          ? new Continued(scale, last.size(), forecast)
          : new Declined("it is on the whole no better than chance");
    }

    private static Optional<String> refusal(
        List<CurveForecast.Measured> curve, Score last, SeparationScale scale, OptionalInt dipsAt) {
      if (curve.stream().anyMatch(point -> Double.isNaN(point.error()))) {
        return Optional.of("its scores have no intervals");
      }
      int dip = dipsAt.orElse(0);
      if (dip >= curve.get(0).size() && dip <= 2L * FARTHEST * last.size()) {
        return Optional.of("plain LDA dips near " + dip + " trials, the number of its features");
      }
      for (int to = 1; to < curve.size(); to++) {
        CurveForecast.Measured later = curve.get(to);
        for (CurveForecast.Measured earlier : curve.subList(0, to)) {
          double fall = earlier.separation() - later.separation();
          if (fall > DIP * Math.hypot(earlier.error(), later.error()) + 1e-9) {
            return Optional.of(
                "it dips from %s to %s trials".formatted(earlier.size(), later.size()));
          }
        }
      }
      return scale.separation(last.estimate().mean())
              > scale.separationOf(last.estimate(), last.margin(scale)) + 1e-9
          ? Optional.empty()
          : Optional.of("it is not clearly better than chance at " + last.size() + " trials");
    }

    @Override
    public Optional<String> refusal(int size) {
      return size > (long) FARTHEST * largest
          ? Optional.of(
              "%s trials are more than ten times the largest measured size, %s"
                  .formatted(size, largest))
          : Optional.empty();
    }

    @Override
    public Estimate at(int size) {
      if (refusal(size).isPresent()) {
        return Estimate.of(new double[0]);
      }
      CurveForecast.Predicted predicted = forecast.at(size);
      double one = scale.score(predicted.separation() - Z * predicted.error());
      double other = scale.score(predicted.separation() + Z * predicted.error());
      return new Estimate(
          scale.score(predicted.separation()),
          Double.NaN,
          Math.min(one, other),
          Math.max(one, other));
    }

    /** Where the continued curve and its band reach a score, up to the farthest size. */
    public Crossing crossing(double target) {
      int[] sizes =
          IntStream.rangeClosed(0, STEPS_TO_TARGET)
              .map(
                  step ->
                      (int)
                          Math.round(largest * Math.pow(FARTHEST, (double) step / STEPS_TO_TARGET)))
              .distinct()
              .toArray();
      List<Estimate> rising =
          Arrays.stream(sizes)
              .mapToObj(this::at)
              .map(
                  e -> scale.falls() ? new Estimate(-e.mean(), Double.NaN, -e.high(), -e.low()) : e)
              .toList();
      return Crossing.of(sizes, rising, scale.falls() ? -target : target, false);
    }
  }
}
