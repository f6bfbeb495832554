package discern.model.erp;

import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fit of transfer-erp to one target's own epochs, of which there may be none. */
final class TargetFit {
  /** In the class frequencies, the sources count as this many epochs. */
  private static final double FREQUENCY_WEIGHT = 10;

  private final SourcePool sources;
  private final Training training;

  /** Null if there are too few epochs to tell the noise. */
  private final @Nullable RobustEpochs own;

  private final ChannelWhitening space;
  private final BackgroundNoise background;
  private final BackgroundNoise.Whitening white;

  /**
   * A class against the rest.
   *
   * @param difference aligned
   * @param share of the epochs that the class has, by the sources
   */
  private record Contrast(Matrix difference, double jitter, double share, double related) {
    Contrast opposite() {
      return new Contrast(difference.times(-1), jitter, 1 - share, related);
    }
  }

  TargetFit(SourcePool sources, Training training, EpochShape shape) {
    this.sources = sources;
    this.training = training;
    own = RobustEpochs.of(training, shape).orElse(null);
    if (own == null && RobustEpochs.freedom(training) > 0) {
      throw new FitException("no feature varies within the classes of the training set");
    }
    space =
        own == null ? ChannelWhitening.of(sources.covariance()) : ChannelWhitening.of(own, sources);
    background =
        own == null
            ? sources.background().assumed(space)
            : sources.background().updated(own, space);
    white = background.whitening();
  }

  /** The rule for some priors. Without them it takes the own and the sources' frequencies. */
  Rule rule(Optional<double[]> priors) {
    List<Contrast> contrasts = contrasts();
    training.note(
        "probability that the sources apply",
        () -> contrasts.stream().mapToDouble(Contrast::related).average().orElseThrow());
    double total = contrasts.stream().mapToDouble(Contrast::share).sum();
    double[] shares = contrasts.stream().mapToDouble(contrast -> contrast.share / total).toArray();
    double[] frequencies = new double[shares.length];
    Arrays.setAll(
        frequencies,
        k ->
            (training.count(k) + FREQUENCY_WEIGHT * shares[k])
                / (training.size() + FREQUENCY_WEIGHT));
    int common =
        IntStream.range(0, shares.length)
            .reduce((a, b) -> frequencies[b] > frequencies[a] + 1e-9 ? b : a)
            .orElseThrow();
    List<Matrix> means = means(contrasts, shares);
    return new HeavyTailedRule(
        white.inverses().stream().map(space.whitener()::times).toList(),
        own == null ? background.power() * space.power() : 0,
        white.whiten(means.get(common)),
        IntStream.range(0, shares.length)
            .mapToObj(
                k -> jittered(means.get(k).plus(-1, means.get(common)), contrasts.get(k).jitter))
            .toList(),
        priors.orElse(frequencies));
  }

  /** One for each class. */
  private List<Contrast> contrasts() {
    int[] labels = ErpSource.contrasted(training.classes().size());
    List<Contrast> found =
        IntStream.range(0, labels.length)
            .mapToObj(i -> contrast(labels[i], sources.responses().get(i)))
            .toList();
    return labels.length == 1 ? List.of(found.get(0).opposite(), found.get(0)) : found;
  }

  private Contrast contrast(int label, SourceConsensus consensus) {
    long members = training.count(label);
    double swapped = consensus.swapped(members, training.size() - members);
    double share = swapped > 0.5 ? 1 - consensus.share() : consensus.share();
    double[] theirs = sources.background().spectrum();
    double[] spectrum = background.spectrum();
    Matrix start =
        CosineBasis.scaled(CosineBasis.scaled(consensus.mean(), theirs, 0.25), spectrum, 0.25)
            .times(space.span());
    if (own == null || members == 0 || members == training.size()) {
      return new Contrast(start.times(swapped > 0.5 ? -1 : 1), consensus.jitter(), share, 1);
    }
    double[] gains = new double[spectrum.length];
    Arrays.setAll(gains, f -> Math.pow(theirs[f] / spectrum[f], 0.25));
    ResponsePosterior.Expectation expected =
        new ResponsePosterior.Expectation(
            delay -> white.whiten(CosineBasis.delayed(start, delay)),
            consensus.spread().amplified(gains),
            swapped * (1 - consensus.inverted()) + (1 - swapped) * consensus.inverted(),
            consensus.useful());
    ResponsePosterior posterior =
        ResponsePosterior.of(
            expected,
            white.whiten(space.apply(own.difference(label))),
            own.noise(label),
            spectrum,
            space.patterns());
    return new Contrast(
        white.colour(posterior.mean()).times(space.span()),
        consensus.jitter() * Math.sqrt(posterior.related()),
        share,
        posterior.related());
  }

  /** The aligned class means, around the own mean of all epochs shrunk toward the sources'. */
  private List<Matrix> means(List<Contrast> contrasts, double[] theirShares) {
    Matrix centre = sources.centre().times(space.span());
    double[] shares = theirShares.clone();
    if (own != null) {
      Matrix mine = space.apply(own.centre());
      double borrowed =
          ResponseEvidence.stein(
              mine.data().length / own.size(), white.whiten(centre.plus(-1, mine)));
      centre = mine.times(1 - borrowed).plus(borrowed, centre);
      for (int k = 0; k < shares.length; k++) {
        shares[k] = borrowed * shares[k] + (1 - borrowed) * own.sizes()[k] / own.size();
      }
    }
    List<Matrix> means = new ArrayList<>();
    for (int k = 0; k < shares.length; k++) {
      means.add(centre.plus(1 - shares[k], contrasts.get(k).difference));
    }
    return means;
  }

  private List<Matrix> jittered(Matrix response, double jitter) {
    DoubleStream delays =
        jitter > 0 && response.squaredNorm() > 0
            ? DoubleStream.of(-jitter, 0, jitter)
            : DoubleStream.of(0);
    return delays.mapToObj(delay -> white.whiten(CosineBasis.delayed(response, delay))).toList();
  }
}
