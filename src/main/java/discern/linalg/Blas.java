package discern.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The BLAS and LAPACK routines that matrices need, in Fortran's column-major terms, on packed
 * arrays.
 */
interface Blas {
  String name();

  /** C = op(A) op(B), where op(A) is m × k and op(B) is k × n. */
  void gemm(
      boolean transA, boolean transB, int m, int n, int k, double[] a, double[] b, double[] c);

  /** At least the upper triangle of C = op(A) op(A)ᵀ, where op(A) is n × k. */
  void syrk(boolean trans, int n, int k, double[] a, double[] c);

  /** As {@link #syrk}, for the scatter of so many of a matrix's columns from one on. */
  default void syrkOfColumns(Matrix rows, int from, int n, double[] c) {
    syrk(false, n, rows.rows(), rows.columns(from, from + n).data(), c);
  }

  /**
   * Writes U, with UᵀU = A − diag(shift), to the columns u, each down to the diagonal; false unless
   * positive definite.
   */
  boolean potrf(double[] a, double[] shift, double[][] u);

  /**
   * As {@link #potrf} for RRᵀ − shift·I, where R is a matrix's first columns times their factors.
   */
  default boolean potrfOfGram(Matrix rows, double[] factors, double shift, double[][] u) {
    int n = rows.rows();
    double[] gram = new double[n * n];
    double[] shifts = new double[n];
    Arrays.fill(shifts, shift);
    syrk(
        true,
        n,
        factors.length,
        rows.columns(0, factors.length).scaleColumns(factors).data(),
        gram);
    return potrf(gram, shifts, u);
  }

  /**
   * Overwrites vectors b by about (scale·(A + ridge·I))⁻¹b, in single precision, until this thread
   * calls another routine. Nothing if that is no quicker here, or the matrix not positive definite.
   */
  default Optional<Consumer<float[]>> roughInverse(int n, double[] a, double ridge, double scale) {
    return Optional.empty();
  }

  /** Overwrites the m columns of B by op(U)⁻¹B. */
  void trsm(boolean trans, double[][] u, int m, double[] b);

  /**
   * Finds A's eigenvalues, and if vectors are wanted overwrites A by them, in columns; false if the
   * iteration did not converge.
   */
  boolean syevd(boolean vectors, int n, double[] a, double[] ascendingValues);

  /** As {@link #gemm}, for n × n matrices in single precision. */
  void sgemm(boolean transA, boolean transB, int n, float[] a, float[] b, float[] c);

  /** C = op(U) A op(U)ᵀ, for n × n matrices in single precision. A may be C. */
  default void congruence(boolean trans, int n, float[] u, float[] a, float[] c) {
    float[] half = new float[a.length];
    sgemm(trans, false, n, u, a, half);
    sgemm(false, !trans, n, half, u, c);
  }
}
