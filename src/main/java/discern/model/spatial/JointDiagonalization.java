package discern.model.spatial;

import discern.linalg.Matrix;
import discern.model.FitException;
import java.util.List;

/**
 * Pham's (2001) approximate joint diagonalization: the filters B that minimize Σₖ log det
 * diag(BCₖBᵀ) − log det(BCₖBᵀ), found by sweeps over the pairs of filters.
 */
record JointDiagonalization(Matrix filters, List<Matrix> matrices) {
  private static final int MOST_SWEEPS = 500;
  private static final double SETTLED = 1e-14;

  /** Two components whose powers keep one ratio in all classes can be mixed in many ways. */
  private static final double LEAST_DETERMINANT = 1e-9;

  /** The filters as rows, within the span of those to start from. */
  static Matrix of(List<Matrix> covariances, Matrix start) {
    List<Matrix> matrices =
        covariances.stream().map(c -> start.times(c).timesTransposed(start)).toList();
    JointDiagonalization state = new JointDiagonalization(start.copy(), matrices);
    for (Matrix matrix : matrices) {
      if (Subspace.of(matrix).rank() < start.rows()) {
        throw new FitException("a class has too few samples for the covariance of its channels");
      }
    }
    double gain = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS && gain > SETTLED; sweep++) {
      gain = 0;
      for (int i = 1; i < start.rows(); i++) {
        for (int j = 0; j < i; j++) {
          gain += state.improve(i, j);
        }
      }
    }
    return state.filters;
  }

  /** Takes a Newton step for two filters, and gives about how much the criterion fell. */
  private double improve(int i, int j) {
    double slopeI = meanRatio(i, j, i);
    double slopeJ = meanRatio(i, j, j);
    double curvatureI = meanRatio(j, j, i);
    double curvatureJ = meanRatio(i, i, j);
    double determinant = Math.max(curvatureI * curvatureJ - 1, 0) + LEAST_DETERMINANT;
    double widening = 1 + LEAST_DETERMINANT / 2;
    double stepI = (widening * curvatureJ * slopeI - slopeJ) / determinant;
    double stepJ = (widening * curvatureI * slopeJ - slopeI) / determinant;
    double length = 2 / (1 + Math.sqrt(Math.max(0, 1 - 4 * stepI * stepJ)));
    Mix mix = new Mix(length * stepI, length * stepJ);
    int channels = filters.cols();
    mix.apply(filters.data(), i * channels, j * channels, 1, channels);
    int size = filters.rows();
    for (Matrix matrix : matrices) {
      mix.apply(matrix.data(), i * size, j * size, 1, size);
      mix.apply(matrix.data(), i, j, size, size);
    }
    return slopeI * stepI + slopeJ * stepJ;
  }

  /** The mean over the matrices of an element divided by one on the diagonal. */
  private double meanRatio(int row, int column, int diagonal) {
    double sum = 0;
    for (Matrix matrix : matrices) {
      sum += matrix.get(row, column) / matrix.get(diagonal, diagonal);
    }
    return sum / matrices.size();
  }

  /** Takes from each of two rows, or columns, a multiple of the other. */
  private record Mix(double fromFirst, double fromSecond) {
    void apply(double[] values, int first, int second, int stride, int count) {
      for (int at = 0; at < count * stride; at += stride) {
        double old = values[first + at];
        values[first + at] -= fromFirst * values[second + at];
        values[second + at] -= fromSecond * old;
      }
    }
  }
}
