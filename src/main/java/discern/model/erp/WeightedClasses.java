package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Training;
import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Class means and residuals in which artefacts count less. An epoch whose spatially whitened
 * residual has k > 1 times the median power gets the weight 1/k, as in Huber's estimate of scatter.
 *
 * @param sizes the sum of the weights in each class
 * @param residuals each epoch less its class's mean, times the root of its weight
 */
record WeightedClasses(double[] sizes, Matrix means, Matrix residuals) {
  static final int MOST_ROUNDS = 30;
  private static final double SETTLED = 0.02;

  static WeightedClasses of(Training training, EpochShape shape) {
    double[] weights = new double[training.epochs().size()];
    Arrays.fill(weights, 1);
    for (int round = 1; ; round++) {
      WeightedClasses classes = weighted(training, weights);
      double[] next = classes.reweigh(shape, weights);
      if (round == MOST_ROUNDS || isSettled(weights, next)) {
        return classes;
      }
      weights = next;
    }
  }

  /** The weighted mean of all epochs. */
  double[] grandMean() {
    return Matrix.ofRows(sizes).times(1 / Vectors.sum(sizes)).times(means).data();
  }

  private static WeightedClasses weighted(Training training, double[] weights) {
    int[] labels = training.epochs().labels();
    double[] sizes = new double[training.classes().size()];
    for (int i = 0; i < labels.length; i++) {
      sizes[labels[i]] += weights[i];
    }
    Matrix shares =
        Matrix.of(
            sizes.length, labels.length, (k, i) -> labels[i] == k ? weights[i] / sizes[k] : 0);
    // Working from the plain residuals keeps those of a constant channel at exactly zero.
    Matrix plain = training.residuals();
    Matrix shifts = shares.times(plain);
    double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    Matrix residuals =
        Matrix.of(
            plain.rows(),
            plain.cols(),
            (i, j) -> roots[i] * (plain.get(i, j) - shifts.get(labels[i], j)));
    return new WeightedClasses(sizes, training.means().plus(1, shifts), residuals);
  }

  private double[] reweigh(EpochShape shape, double[] weights) {
    Matrix samples = shape.samples(residuals);
    return huber(samples.timesTransposed(NoiseAxis.spatial(samples).whitener()).data(), weights);
  }

  /** The next weights, from each epoch's whitened values times the root of its weight so far. */
  static double[] huber(double[] white, double[] weights) {
    int width = white.length / weights.length;
    double[] powers = new double[weights.length];
    Arrays.setAll(powers, i -> Vectors.dot(white, i * width, white, i * width, width) / weights[i]);
    double median = Median.upper(Arrays.stream(powers).filter(power -> power > 0));
    return Arrays.stream(powers).map(power -> Math.min(1, median / power)).toArray();
  }

  static boolean isSettled(double[] weights, double[] next) {
    return IntStream.range(0, next.length)
        .allMatch(i -> Math.abs(next[i] - weights[i]) <= SETTLED * weights[i]);
  }
}
