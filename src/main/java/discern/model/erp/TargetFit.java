package discern.model.erp;

import discern.linalg.Matrix;
import discern.model.Rule;
import discern.model.Training;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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

  private final SubjectNoise noise;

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

  TargetFit(SourcePool sources, Training training, Optional<RobustEpochs> own) {
    this.sources = sources;
    this.training = training;
    this.own = own.orElse(null);
    noise =
        own.map(epochs -> noiseOf(epochs, sources)).orElseGet(() -> SubjectNoise.assumed(sources));
  }

  private static SubjectNoise noiseOf(RobustEpochs own, SourcePool sources) {
    ChannelWhitening space = ChannelWhitening.of(own.covariance(), own.freedom(), sources);
    List<Matrix> covariances =
        space.components(own.residuals(), own.shape()).stream().map(Matrix::scatter).toList();
    return SubjectNoise.of(
        space,
        sources.background().updated(covariances, own.residuals().rows(), own.freedom(), space));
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
    double[] jitters = contrasts.stream().mapToDouble(Contrast::jitter).toArray();
    return noise.rule(means(contrasts, shares), jitters, frequencies, priors.orElse(frequencies));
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
    double[] spectrum = noise.spectrum();
    ChannelWhitening space = noise.space();
    BackgroundNoise.Whitening white = noise.white();
    Matrix start = CosineBasis.carried(consensus.mean(), theirs, spectrum).times(space.span());
    if (own == null || members == 0 || members == training.size()) {
      return new Contrast(start.times(swapped > 0.5 ? -1 : 1), consensus.jitter(), share, 1);
    }
    ResponsePosterior.Expectation expected =
        new ResponsePosterior.Expectation(
            delay -> white.whiten(CosineBasis.delayed(start, delay)),
            consensus.spread().forSpectrum(theirs, spectrum),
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
        noise.colour(posterior.mean()),
        consensus.jitter() * Math.sqrt(posterior.related()),
        share,
        posterior.related());
  }

  /** The aligned class means, around the own mean of all epochs shrunk toward the sources'. */
  private List<Matrix> means(List<Contrast> contrasts, double[] theirShares) {
    Matrix centre = sources.centre().times(noise.space().span());
    double[] shares = theirShares.clone();
    if (own != null) {
      Matrix mine = noise.space().apply(own.centre());
      double borrowed =
          ResponseEvidence.stein(
              mine.data().length / own.size(), noise.white().whiten(centre.plus(-1, mine)));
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
}
