package discern.model;

import discern.api.Internal;
import discern.linalg.Matrix;
import discern.linalg.Vectors;

/**
 * The class means about the mean of all rows.
 *
 * @param deviations μₖ − μ, a row per class
 */
@Internal
public record ClassMeans(double[] frequencies, double[] total, Matrix deviations) {
  /** Those of the features. */
  public static ClassMeans of(Training training) {
    return of(training.means(), training.frequencies());
  }

  public static ClassMeans of(Matrix means, double[] shares) {
    // Averaging the differences from one class keeps a constant's mean exact.
    double[] total = means.row(0);
    Matrix offsets = means.minusRow(total);
    double[] shift = Matrix.ofRows(shares).times(offsets).data();
    Vectors.addScaled(1, shift, total);
    return new ClassMeans(shares, total, offsets.minusRow(shift));
  }

  /** Rows whose scatter is the between-class covariance Σ πₖ(μₖ − μ)(μₖ − μ)ᵀ. */
  public Matrix weighted() {
    int width = deviations.cols();
    Matrix weighted = Matrix.zeros(deviations.rows(), width);
    for (int k = 0; k < weighted.rows(); k++) {
      Vectors.addScaled(
          Math.sqrt(frequencies[k]),
          deviations.data(),
          k * width,
          weighted.data(),
          k * width,
          width);
    }
    return weighted;
  }
}
