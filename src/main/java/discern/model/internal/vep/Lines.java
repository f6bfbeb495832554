package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The spectral lines at which a response to frequencies is looked for: each frequency's harmonics,
 * but for those at the mains or beyond half the sample rate. A whitened epoch has a complex
 * coefficient at each line and channel, in which the noise has a variance near 1.
 *
 * @param frequency each line's index among the distinct frequencies
 * @param order each line's harmonic, from 1
 */
record Lines(Harmonics harmonics, Cleaning cleaning, int[] frequency, int[] order) {
  static final int HARMONICS = 4;

  /** The order of the autoregression that whitens the epochs. */
  static final int LAGS = 8;

  private static final double LEAST_RATE = 240;

  /** The prior variance of the fundamental in a second of one channel; harmonic h has 1/h of it. */
  private static final double PRIOR_PER_SECOND = 0.5;

  static Lines of(Harmonics harmonics, Layout layout) {
    double[] hertz = harmonics.distinct();
    Cleaning cleaning =
        Cleaning.of(layout, Math.max(LEAST_RATE, 4 * hertz[hertz.length - 1]), hertz);
    double limit = cleaning.layout(layout).sampleRate() / 2;
    int[] kept =
        IntStream.range(0, hertz.length * HARMONICS)
            .filter(
                line -> {
                  double at = hertz[line / HARMONICS] * (line % HARMONICS + 1);
                  return at < limit
                      && Arrays.stream(cleaning.mains())
                          .allMatch(hum -> Math.abs(at - hum) >= Cleaning.NEAR_HERTZ);
                })
            .toArray();
    return new Lines(
        harmonics,
        cleaning,
        Arrays.stream(kept).map(line -> line / HARMONICS).toArray(),
        Arrays.stream(kept).map(line -> line % HARMONICS + 1).toArray());
  }

  int count() {
    return order.length;
  }

  double[] hertz() {
    double[] distinct = harmonics.distinct();
    return IntStream.range(0, count())
        .mapToDouble(l -> order[l] * distinct[frequency[l]])
        .toArray();
  }

  /** The lines of each class. */
  int[][] byClass() {
    return Arrays.stream(harmonics.indices())
        .mapToObj(own -> IntStream.range(0, count()).filter(l -> frequency[l] == own).toArray())
        .toArray(int[][]::new);
  }

  static double prior(int order, Layout white) {
    return PRIOR_PER_SECOND * white.length() / white.sampleRate() / order;
  }

  /**
   * From a whitened epoch to each line's coefficients: a row of real parts, and one of imaginary.
   */
  Function<Matrix, List<Matrix>> coefficients(Layout white) {
    Matrix waves = Harmonics.waves(hertz(), white).times(1 / Math.sqrt(white.length()));
    return epoch -> {
      Matrix all = waves.times(epoch);
      return IntStream.range(0, count())
          .mapToObj(l -> all.block(2 * l, 2 * l + 2, 0, all.cols()))
          .toList();
    };
  }

  /** Coefficients times exp(i · angle). */
  static Matrix turned(Matrix coefficients, double angle) {
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    return Matrix.ofRows(new double[] {cos, -sin}, new double[] {sin, cos}).times(coefficients);
  }
}
