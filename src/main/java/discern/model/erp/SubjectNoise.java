package discern.model.erp;

import discern.linalg.Matrix;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A subject's noise, in the forms that a rule needs.
 *
 * @param whiteners for each cosine, what aligns and whitens its channels
 * @param power as in {@link HeavyTailedRule}
 */
record SubjectNoise(
    ChannelWhitening space,
    double[] spectrum,
    BackgroundNoise.Whitening white,
    List<Matrix> whiteners,
    double power) {

  static SubjectNoise of(ChannelWhitening space, BackgroundNoise background) {
    return of(space, background, 0);
  }

  /** What the sources say about a subject without epochs, whose unit is unknown. */
  static SubjectNoise assumed(SourcePool sources) {
    ChannelWhitening space = ChannelWhitening.of(sources.covariance());
    BackgroundNoise background = sources.background().assumed(space);
    return of(space, background, background.power() * space.power());
  }

  private static SubjectNoise of(ChannelWhitening space, BackgroundNoise background, double power) {
    BackgroundNoise.Whitening white = background.whitening();
    List<Matrix> whiteners = white.inverses().stream().map(space.whitener()::times).toList();
    return new SubjectNoise(space, background.spectrum(), white, whiteners, power);
  }

  /** Whitens an aligned response, within the directions that have variance. */
  Matrix whiten(Matrix aligned) {
    return white.whiten(aligned.times(space.span()));
  }

  Matrix colour(Matrix whitened) {
    return white.colour(whitened).times(space.span());
  }

  /**
   * The rule for aligned class means.
   *
   * @param jitters by how much of an epoch each class's response may be early or late
   * @param frequencies the classes', by which the commonest is the origin
   */
  HeavyTailedRule rule(
      List<Matrix> means, double[] jitters, double[] frequencies, double[] priors) {
    Matrix origin =
        means.get(
            IntStream.range(0, frequencies.length)
                .reduce((a, b) -> frequencies[b] > frequencies[a] + 1e-9 ? b : a)
                .orElseThrow());
    return new HeavyTailedRule(
        whiteners,
        power,
        white.whiten(origin),
        IntStream.range(0, means.size())
            .mapToObj(k -> jittered(means.get(k).plus(-1, origin), jitters[k]))
            .toList(),
        priors);
  }

  private List<Matrix> jittered(Matrix response, double jitter) {
    DoubleStream delays =
        jitter > 0 && response.squaredNorm() > 0
            ? DoubleStream.of(-jitter, 0, jitter)
            : DoubleStream.of(0);
    return delays.mapToObj(delay -> white.whiten(CosineBasis.delayed(response, delay))).toList();
  }
}
