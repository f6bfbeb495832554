package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.Training;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One subject's epochs, weighted as in {@link WeightedClasses} but by their distance from the mean
 * of all. That also works if a class is missing, or if its only epoch is an artefact.
 *
 * @param sizes the sum of the weights in each class
 * @param means a row per class; that of a missing class means nothing
 * @param residuals a row per epoch, scaled so that their scatter is the pooled covariance
 * @param freedom the number of epochs less that of the classes which occur
 * @param covariance of the residuals' channels
 */
record RobustEpochs(
    EpochShape shape,
    double[] sizes,
    Matrix means,
    Matrix residuals,
    int freedom,
    Matrix covariance) {
  /** The number of epochs less that of the classes which occur. */
  static long freedom(Training training) {
    return training.size()
        - IntStream.range(0, training.classes().size()).filter(k -> training.count(k) > 0).count();
  }

  /** Nothing, if no feature varies within the classes. */
  static Optional<RobustEpochs> of(Training training, EpochShape shape) {
    if (freedom(training) == 0) {
      return Optional.empty();
    }
    Matrix features = training.epochs().features();
    int[] labels = training.epochs().labels();
    if (!Double.isFinite(features.squaredNorm())) {
      throw new FitException("the features are too large, or not finite");
    }
    // Differences from one epoch keep a constant channel at exactly zero.
    double[] origin = features.row(0);
    Matrix rows = Matrix.of(labels.length, origin.length, (i, j) -> features.get(i, j) - origin[j]);
    if (!variesWithinAClass(rows, labels)) {
      return Optional.empty();
    }
    double[] weights = weigh(rows, shape);
    double[] sizes = new double[training.classes().size()];
    for (int i = 0; i < labels.length; i++) {
      sizes[labels[i]] += weights[i];
    }
    Matrix means =
        Matrix.of(sizes.length, labels.length, (k, i) -> labels[i] == k ? weights[i] / sizes[k] : 0)
            .times(rows);
    int freedom = (int) freedom(training);
    double unbiased = labels.length / Vectors.sum(sizes) / freedom;
    double[] roots = Arrays.stream(weights).map(w -> Math.sqrt(w * unbiased)).toArray();
    Matrix residuals =
        Matrix.of(
            labels.length,
            origin.length,
            (i, j) -> roots[i] * (rows.get(i, j) - means.get(labels[i], j)));
    return Optional.of(
        new RobustEpochs(
            shape,
            sizes,
            Matrix.of(sizes.length, origin.length, (k, j) -> means.get(k, j) + origin[j]),
            residuals,
            freedom,
            shape.samples(residuals).scatter().times(1.0 / shape.points())));
  }

  private static boolean variesWithinAClass(Matrix rows, int[] labels) {
    Map<Integer, double[]> firsts = new HashMap<>();
    for (int i = 0; i < labels.length; i++) {
      double[] row = rows.row(i);
      double[] step = Vectors.minus(row, firsts.computeIfAbsent(labels[i], k -> row));
      if (Vectors.dot(step, step) > 0) {
        return true;
      }
    }
    return false;
  }

  private static double[] weigh(Matrix rows, EpochShape shape) {
    double[] weights = new double[rows.rows()];
    Arrays.fill(weights, 1);
    for (int round = 0; round < WeightedClasses.MOST_ROUNDS; round++) {
      double[] next = reweigh(rows, shape, weights);
      if (WeightedClasses.isSettled(weights, next)) {
        break;
      }
      weights = next;
    }
    return weights;
  }

  private static double[] reweigh(Matrix rows, EpochShape shape, double[] weights) {
    double[] centre = average(rows, weights);
    double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
    Matrix samples =
        shape.samples(
            Matrix.of(rows.rows(), rows.cols(), (i, j) -> roots[i] * (rows.get(i, j) - centre[j])));
    return WeightedClasses.huber(
        samples.times(ChannelWhitening.of(samples.scatter()).whitener()).data(), weights);
  }

  private static double[] average(Matrix rows, double[] weights) {
    return Matrix.ofRows(weights).times(1 / Vectors.sum(weights)).times(rows).data();
  }

  /** The sum of all weights. */
  double size() {
    return Vectors.sum(sizes);
  }

  /** The mean of all epochs. */
  Matrix centre() {
    return Matrix.of(shape.points(), shape.channels(), average(means, sizes));
  }

  /** The mean of a class less that of the rest. */
  Matrix difference(int label) {
    double[] rest = sizes.clone();
    rest[label] = 0;
    return Matrix.of(
        shape.points(), shape.channels(), Vectors.minus(means.row(label), average(means, rest)));
  }

  /** The variance of that difference, where one epoch's is 1. */
  double noise(int label) {
    double[] rest = sizes.clone();
    rest[label] = 0;
    return 1 / sizes[label] + 1 / Vectors.sum(rest);
  }
}
