package discern.spark.ml;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Moments;
import discern.model.gaussian.Shrinkage;
import java.io.Serializable;

/**
 * Sums over the residuals r = x − mean of one class's rows. They merge without loss at any offset,
 * since no sum is ever taken about the origin. The third and fourth powers give Ledoit and Wolf's
 * shrinkage without a second pass. It is no record, because Spark 3.5's Kryo cannot write those.
 */
final class ClassSums implements Serializable {
  private static final long serialVersionUID = 1;

  final long count;
  final double[] mean;

  /** Σ rrᵀ. */
  final Matrix scatter;

  /** Σ ‖r‖²r. */
  private final double[] thirdPowers;

  /** Σ ‖r‖⁴. */
  final double fourthPowers;

  private ClassSums(
      long count, double[] mean, Matrix scatter, double[] thirdPowers, double fourthPowers) {
    this.count = count;
    this.mean = mean;
    this.scatter = scatter;
    this.thirdPowers = thirdPowers;
    this.fourthPowers = fourthPowers;
  }

  static ClassSums of(Matrix rows) {
    Moments moments = Moments.of(rows, new int[rows.rows()], 1);
    double[] mean = moments.means().row(0);
    double[] third = new double[mean.length];
    double fourth = 0;
    for (int i = 0; i < rows.rows(); i++) {
      double[] residual = Vectors.minus(rows.row(i), mean);
      double square = Vectors.dot(residual, residual);
      Vectors.addScaled(square, residual, third);
      fourth += square * square;
    }
    return new ClassSums(rows.rows(), mean, moments.scatter(), third, fourth);
  }

  ClassSums merge(ClassSums other) {
    Moments both = moments(0, 1).merge(other.moments(0, 1));
    double[] centre = both.means().row(0);
    double[] third = new double[centre.length];
    double fourth = addPowersAbout(centre, third) + other.addPowersAbout(centre, third);
    return new ClassSums(both.size(), centre, both.scatter(), third, fourth);
  }

  /** Expands ‖r + d‖², with d = mean − centre: adds the third powers, and returns the fourth. */
  private double addPowersAbout(double[] centre, double[] third) {
    double[] d = Vectors.minus(mean, centre);
    double[] scattered = scatter.times(d);
    double square = Vectors.dot(d, d);
    double trace = Vectors.sum(scatter.diagonal());
    Vectors.addScaled(1, thirdPowers, third);
    Vectors.addScaled(2, scattered, third);
    Vectors.addScaled(trace + count * square, d, third);
    return fourthPowers
        + 4 * (Vectors.dot(thirdPowers, d) + Vectors.dot(scattered, d))
        + square * (2 * trace + count * square);
  }

  /** These rows' moments as those of one class among several, of which the others are empty. */
  Moments moments(int label, int classes) {
    long[] counts = new long[classes];
    counts[label] = count;
    Matrix means = Matrix.zeros(classes, mean.length);
    means.setRow(label, mean);
    return new Moments(counts, means, scatter);
  }

  /** Ledoit and Wolf's γ for this class alone. */
  double ledoitWolf() {
    return Shrinkage.ledoitWolf(scatter, count, mean.length, fourthPowers);
  }
}
