package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.internal.Groups;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.CurveExtrapolation;
import discern.results.internal.inference.Extrapolation;
import discern.results.internal.inference.Inferences;
import discern.stats.Crossing;
import discern.stats.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the continued curves of the first cell foretell, and the trials that a target would need.
 */
final class ExtrapolationFinding {
  private static final int MOST_NAMED = 5;

  private ExtrapolationFinding() {}

  static List<String> sentences(Inferences inferences) {
    List<Extrapolation> all = inferences.extrapolations();
    if (all.isEmpty()) {
      return List.of();
    }
    Extrapolation first = all.get(0);
    List<Extrapolation> curves =
        all.stream().filter(own -> own.point().equals(first.point())).toList();
    String where =
        (first.point().isPooled() ? " in the mean over subjects" : "")
            + (inferences.tables().axes().isEmpty()
                ? ""
                : ", for example at " + Words.cell(inferences.tables(), first.point()));
    List<String> sentences = new ArrayList<>();
    sentences.add(
        "Extrapolated %s%s: %s."
            .formatted(
                Words.measure(inferences.plan(), first.measure()),
                where,
                Listing.withSemicolons(
                    curves.stream()
                        .filter(own -> own.measure().equals(first.measure()))
                        .map(ExtrapolationFinding::score)
                        .toList(),
                    MOST_NAMED)));
    List<Calibration> unreached =
        inferences.calibrations().stream()
            .filter(cost -> cost.point().equals(first.point()) && !cost.atChance())
            .filter(cost -> Double.isInfinite(cost.own().size()))
            .toList();
    for (List<Calibration> costs : Groups.by(unreached, Calibration::target)) {
      List<String> parts = costs.stream().flatMap(cost -> trials(cost, curves).stream()).toList();
      if (!parts.isEmpty()) {
        sentences.add(
            "By extrapolation, to reach %s %s%s: %s."
                .formatted(
                    Words.measure(inferences.plan(), costs.get(0).measure()),
                    Words.plain(costs.get(0).target()),
                    where,
                    Listing.withSemicolons(parts, MOST_NAMED)));
      }
    }
    return sentences;
  }

  /** For the methods paragraph; empty if nothing was extrapolated. */
  static String method(Inferences inferences) {
    return inferences.extrapolations().isEmpty()
        ? ""
        : "Learning curves were extrapolated by 1/d² = a + b / (n + n₀), where d is the separation of the classes that a score implies and n the training size.";
  }

  /** The score at the largest size that is not declined. */
  private static String score(Extrapolation own) {
    int size =
        own.sizes().stream()
            .filter(asked -> own.curve().refusal(asked).isEmpty())
            .reduce(own.sizes().get(0), Math::max);
    Estimate score = own.curve().at(size);
    return own.curve()
        .refusal(size)
        .map(why -> own.pipeline() + " is not extrapolated, as " + why)
        .orElseGet(
            () ->
                "%s would have %s at %s trials (95 %% interval %s to %s)"
                    .formatted(
                        own.pipeline(),
                        Words.score(score.mean()),
                        Words.whole(size),
                        Words.score(score.low()),
                        Words.score(score.high())));
  }

  private static Optional<String> trials(Calibration cost, List<Extrapolation> curves) {
    return curves.stream()
        .filter(
            own -> own.pipeline().equals(cost.pipeline()) && own.measure().equals(cost.measure()))
        .map(Extrapolation::curve)
        .filter(CurveExtrapolation.Continued.class::isInstance)
        .map(CurveExtrapolation.Continued.class::cast)
        .findFirst()
        .map(curve -> trials(cost.pipeline(), curve.crossing(cost.target())));
  }

  private static String trials(String pipeline, Crossing crossing) {
    String farthest = Words.whole(crossing.largest());
    if (Double.isInfinite(crossing.low())) {
      return "for %s it looks out of reach, even with %s trials".formatted(pipeline, farthest);
    }
    String fewest = Words.whole(Math.max(crossing.low(), crossing.smallest()));
    if (Double.isInfinite(crossing.size())) {
      return "for %s it is probably out of reach with up to %s trials, though %s might do"
          .formatted(pipeline, farthest, fewest);
    }
    return "%s would need about %s trials (95 %% interval %s to %s)"
        .formatted(
            pipeline,
            Words.whole(Math.max(crossing.size(), crossing.smallest())),
            fewest,
            Double.isInfinite(crossing.high())
                ? "over " + farthest
                : Words.whole(Math.max(crossing.high(), crossing.smallest())));
  }
}
