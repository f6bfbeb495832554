package discern.model;

import discern.api.Internal;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;

/**
 * A pooled scatter LLᵀ whose factor was had without forming it.
 *
 * @param floor no eigenvalue of the scatter is lower
 */
@Internal
public record FactoredScatter(Cholesky factor, double floor) {
  double[] diagonal() {
    double[] diagonal = new double[factor.lower().rows()];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = element(i, i);
    }
    return diagonal;
  }

  /** The scatter's rows from one on. */
  Matrix rows(int from) {
    int size = factor.lower().rows();
    Matrix rows = Matrix.zeros(size - from, size);
    for (int i = from; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rows.set(i - from, j, element(i, j));
      }
    }
    return rows;
  }

  private double element(int i, int j) {
    Matrix lower = factor.lower();
    return Vectors.dot(
        lower.data(), i * lower.cols(), lower.data(), j * lower.cols(), Math.min(i, j) + 1);
  }
}
