package discern.linalg;

import discern.api.Supported;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The eigendecomposition of a symmetric matrix.
 *
 * @param values in ascending order
 * @param vectors one per row, of length 1
 */
@Supported
public record Eigen(double[] values, Matrix vectors) {
  /** Decomposes A, or throws an ArithmeticException if it holds values that are not finite. */
  public static Eigen of(Matrix a) {
    Matrix vectors = a.copy();
    return new Eigen(decompose(vectors, true), vectors);
  }

  /** A's eigenvalues in ascending order, at less than half the cost of {@link #of}. */
  public static double[] valuesOf(Matrix a) {
    return decompose(a, false);
  }

  private static double[] decompose(Matrix a, boolean vectors) {
    double[] values = new double[a.rows()];
    if (a.rows() > 0
        && !(a.isFinite() && Backend.blas().syevd(vectors, a.rows(), a.data(), values))) {
      throw new ArithmeticException("the eigendecomposition did not converge");
    }
    return values;
  }

  /** The matrix f(A), which has A's eigenvectors and the eigenvalues f(λ). */
  public Matrix map(DoubleUnaryOperator f) {
    return vectors.transpose().scaleColumns(mapped(f)).times(vectors);
  }

  /** f(A)b for each row b, without forming f(A). */
  public Matrix apply(DoubleUnaryOperator f, Matrix rows) {
    return rows.timesTransposed(vectors).scaleColumns(mapped(f)).times(vectors);
  }

  private double[] mapped(DoubleUnaryOperator f) {
    return Arrays.stream(values).map(f).toArray();
  }
}
