package discern.model.logistic;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.LinearRule;
import java.util.Arrays;
import java.util.Optional;

/**
 * A few long rows in the coordinates of their principal axes. Weights under the penalty ½‖w‖² lie
 * in the span of the rows, so they can be sought there, among far fewer variables.
 *
 * @param vectors the Gram matrix's eigenvectors, as rows
 * @param lengths the roots of their eigenvalues
 */
record RowSpace(Matrix rows, Matrix vectors, double[] lengths) {
  private static final int FEATURES_PER_ROW = 4;

  /** For more rows, finding the axes costs more than it saves. */
  private static final int MOST_ROWS = 400;

  /**
   * The dot products blur an eigenvalue by 10⁻¹⁶ of their trace, which must vanish beside the
   * penalty's 1.
   */
  private static final double LARGEST_TRACE = 1e7;

  private static final double ROUNDING = 1e-15;

  /** Nothing where that would not be quicker, or would cost accuracy. */
  static Optional<RowSpace> of(Matrix rows) {
    int size = rows.rows();
    double trace = rows.squaredNorm();
    if (size > Math.min(MOST_ROWS, rows.cols() / FEATURES_PER_ROW)
        || !(trace > 0 && trace < LARGEST_TRACE)) {
      return Optional.empty();
    }
    Eigen gram = Eigen.of(rows.gram());
    double floor = ROUNDING * Vectors.sum(gram.values());
    double[] lengths =
        Arrays.stream(gram.values()).filter(value -> value > floor).map(Math::sqrt).toArray();
    Matrix vectors = gram.vectors().block(size - lengths.length, size, 0, size);
    return Optional.of(new RowSpace(rows, vectors, lengths));
  }

  Matrix coordinates() {
    return vectors.transpose().scaleColumns(lengths);
  }

  /** The rule on the rows that equals one on their {@link #coordinates}. */
  LinearRule pullBack(LinearRule rule) {
    double[] inverses = Arrays.stream(lengths).map(length -> 1 / length).toArray();
    return new LinearRule(
        rule.weights().scaleColumns(inverses).times(vectors).times(rows), rule.offsets());
  }
}
