package discern.linalg;

import discern.api.Internal;
import discern.api.Supported;
import java.util.Arrays;
import java.util.Optional;

/** The factorization A = LLᵀ of a symmetric positive definite matrix. */
@Supported
public final class Cholesky {
  private static final int LARGEST_IN_JAVA = 16;
  static final int FEW_ROWS = 4;

  /** Up to this size, a few rows are solved for sooner in Java than through a native call. */
  private static final int LARGEST_SOLVED_IN_JAVA = 30;

  private final Matrix lower;

  private Cholesky(Matrix lower) {
    this.lower = lower;
  }

  /** The factorization, or nothing if A is not positive definite. */
  public static Optional<Cholesky> of(Matrix a) {
    return ofShifted(a, 0);
  }

  /** The factorization of A − shift·I. It exists exactly when A's eigenvalues all exceed shift. */
  public static Optional<Cholesky> ofShifted(Matrix a, double shift) {
    double[] shifts = new double[a.rows()];
    Arrays.fill(shifts, shift);
    return ofShifted(a, shifts);
  }

  /** The factorization of A − diag(shift). */
  public static Optional<Cholesky> ofShifted(Matrix a, double[] shift) {
    int n = a.rows();
    Matrix lower = Matrix.zeros(n, n);
    boolean definite =
        n <= LARGEST_IN_JAVA
            ? factor(n, a.data(), shift, lower.data())
            : Backend.blas().potrf(n, a.data(), shift, lower.data());
    return checked(definite, lower);
  }

  /** The factorization of RRᵀ − shift·I, without keeping the dot products of R's rows. */
  public static Optional<Cholesky> ofShiftedGram(Matrix root, double shift) {
    double[] ones = new double[root.cols()];
    Arrays.fill(ones, 1);
    return ofShiftedGram(root, ones, shift);
  }

  /** The same where R is a matrix's first columns, each times its factor. */
  @Internal
  public static Optional<Cholesky> ofShiftedGram(Matrix rows, double[] factors, double shift) {
    int n = rows.rows();
    if (n <= LARGEST_IN_JAVA || factors.length == 0) {
      return ofShifted(rows.columns(0, factors.length).scaleColumns(factors).gram(), shift);
    }
    Matrix lower = Matrix.zeros(n, n);
    return checked(Backend.blas().potrfOfGram(rows, factors, shift, lower.data()), lower);
  }

  private static Optional<Cholesky> checked(boolean definite, Matrix lower) {
    int n = lower.rows();
    // OpenBLAS lets NaN through; any NaN reaches the last pivot.
    return definite && (n == 0 || lower.get(n - 1, n - 1) > 0)
        ? Optional.of(new Cholesky(lower))
        : Optional.empty();
  }

  /** As {@link Blas#potrf}, in plain Java. */
  static boolean factor(int n, double[] a, double[] shift, double[] l) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        l[i * n + j] = (a[i * n + j] - Vectors.dot(l, i * n, l, j * n, j)) / l[j * n + j];
      }
      double pivot = a[i * n + i] - shift[i] - Vectors.dot(l, i * n, l, i * n, i);
      if (!(pivot > 0)) {
        return false;
      }
      l[i * n + i] = Math.sqrt(pivot);
    }
    return true;
  }

  public Matrix lower() {
    return lower;
  }

  /** The factorization of A + BᵀB, by a plane rotation per variable and row of B. */
  public Cholesky plusScatterOf(Matrix rows) {
    double[] l = lower.data().clone();
    for (int row = 0; row < fitting(rows).rows(); row++) {
      GivensRotations.addColumn(l, rows.row(row));
    }
    return new Cholesky(Matrix.of(lower.rows(), lower.cols(), l));
  }

  /**
   * The factorization of MMᵀ for M = (L 0) + vuᵀ, in time quadratic in its size. The lower
   * triangular L is overwritten, and u has one element more than L has columns.
   */
  @Internal
  public static Optional<Cholesky> ofRankOneChange(Matrix lower, double[] v, double[] u) {
    GivensRotations.addColumn(lower.data(), GivensRotations.gather(lower.data(), v, u));
    return checked(true, lower);
  }

  /** A⁻¹b for each row b. */
  public Matrix solve(Matrix rows) {
    return substitute(false, whiten(rows));
  }

  /** L⁻ᵀb for each row b: the half of {@link #solve} that comes after {@link #whiten}. */
  public Matrix solveWhitened(Matrix rows) {
    return substitute(false, fitting(rows).copy());
  }

  private Matrix fitting(Matrix rows) {
    if (rows.cols() != lower.rows()) {
      throw new IllegalArgumentException(
          "rows of " + rows.cols() + " for a matrix of " + lower.rows());
    }
    return rows;
  }

  /** Takes two rows of L at a time, which halves the loads and stores of x. */
  private static void substituteBackward(double[] l, int n, double[] x, int at) {
    for (int i = n - 1; i > 0; i -= 2) {
      int last = i * n;
      int before = last - n;
      double a = x[at + i] / l[last + i];
      double b = (x[at + i - 1] - a * l[last + i - 1]) / l[before + i - 1];
      x[at + i] = a;
      x[at + i - 1] = b;
      for (int j = 0; j < i - 1; j++) {
        x[at + j] -= a * l[last + j] + b * l[before + j];
      }
    }
    if (n % 2 == 1) {
      x[at] /= l[0];
    }
  }

  /** L⁻¹b for each row b. Its squared length is the squared Mahalanobis distance bᵀA⁻¹b. */
  public Matrix whiten(Matrix rows) {
    return substitute(true, fitting(rows).copy());
  }

  /** Overwrites each row b by L⁻¹b, going forward, or else by L⁻ᵀb. */
  private Matrix substitute(boolean forward, Matrix rows) {
    int n = lower.rows();
    boolean isLarge = rows.rows() > FEW_ROWS || n > LARGEST_SOLVED_IN_JAVA;
    if (isLarge && (long) rows.data().length * n > Matrix.TINY) {
      Backend.blas().trsm(forward, n, rows.rows(), lower.data(), rows.data());
    } else {
      substitute(forward, n, lower.data(), rows.data());
    }
    return rows;
  }

  /** As {@link Blas#trsm}, in plain Java. */
  static void substitute(boolean forward, int n, double[] l, double[] x) {
    for (int at = 0; at < x.length; at += n) {
      if (forward) {
        for (int i = 0; i < n; i++) {
          x[at + i] = (x[at + i] - Vectors.dot(l, i * n, x, at, i)) / l[i * n + i];
        }
      } else {
        substituteBackward(l, n, x, at);
      }
    }
  }

  /** A⁻¹. */
  @Internal
  public Matrix inverse() {
    return solve(Matrix.identity(lower.rows()));
  }

  public double logDeterminant() {
    return 2 * Arrays.stream(lower.diagonal()).map(Math::log).sum();
  }
}
