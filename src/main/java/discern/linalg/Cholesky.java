package discern.linalg;

import discern.api.Internal;
import discern.api.Supported;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The factorization A = LLᵀ of a symmetric positive definite matrix. */
@Supported
public final class Cholesky {
  private static final int LARGEST_IN_JAVA = 16;
  static final int FEW_ROWS = 4;

  /** Up to this size, a few rows are solved for sooner in Java than through a native call. */
  private static final int LARGEST_SOLVED_IN_JAVA = 128;

  /**
   * L's rows, each up to the diagonal. Loops over them share one index, and so can be vectorized.
   */
  private final double[][] l;

  private @Nullable Matrix lower;

  private Cholesky(double[][] l) {
    this.l = l;
  }

  private static double[][] triangle(int n) {
    double[][] l = new double[n][];
    for (int i = 0; i < n; i++) {
      l[i] = new double[i + 1];
    }
    return l;
  }

  private static double[][] triangle(int n, double[] square) {
    double[][] l = new double[n][];
    Arrays.setAll(l, i -> Arrays.copyOfRange(square, i * n, i * n + i + 1));
    return l;
  }

  static double[] square(double[][] l) {
    double[] square = new double[Math.multiplyExact(l.length, l.length)];
    for (int i = 0; i < l.length; i++) {
      System.arraycopy(l[i], 0, square, i * l.length, i + 1);
    }
    return square;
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
    double[][] l = triangle(n);
    return checked(
        n <= LARGEST_IN_JAVA
            ? factor(a.data(), shift, l)
            : Backend.blas().potrf(a.data(), shift, l),
        l);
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
    double[][] l = triangle(n);
    return checked(Backend.blas().potrfOfGram(rows, factors, shift, l), l);
  }

  /** The factorization whose L is known by its rows, each up to its positive diagonal element. */
  @Internal
  public static Cholesky ofRows(double[][] l) {
    return new Cholesky(l);
  }

  private static Optional<Cholesky> checked(boolean definite, double[][] l) {
    int n = l.length;
    // OpenBLAS lets NaN through; any NaN reaches the last pivot.
    return definite && (n == 0 || l[n - 1][n - 1] > 0)
        ? Optional.of(new Cholesky(l))
        : Optional.empty();
  }

  /** As {@link Blas#potrf}, in plain Java. */
  static boolean factor(double[] a, double[] shift, double[][] l) {
    int n = l.length;
    for (int i = 0; i < n; i++) {
      double[] row = l[i];
      for (int j = 0; j < i; j++) {
        row[j] = (a[i * n + j] - Vectors.dot(row, 0, l[j], 0, j)) / l[j][j];
      }
      double pivot = a[i * n + i] - shift[i] - Vectors.dot(row, 0, row, 0, i);
      if (!(pivot > 0)) {
        return false;
      }
      row[i] = Math.sqrt(pivot);
    }
    return true;
  }

  public Matrix lower() {
    Matrix known = lower;
    if (known == null) {
      known = Matrix.of(l.length, l.length, square(l));
      lower = known;
    }
    return known;
  }

  /** The factorization of A + BᵀB, by a plane rotation per variable and row of B. */
  public Cholesky plusScatterOf(Matrix rows) {
    double[] square = square(l);
    for (int row = 0; row < fitting(rows).rows(); row++) {
      GivensRotations.addColumn(square, rows.row(row));
    }
    return new Cholesky(triangle(l.length, square));
  }

  /**
   * The factorization of MMᵀ for M = (L 0) + vuᵀ, in time quadratic in its size. The lower
   * triangular L is overwritten, and u has one element more than L has columns.
   *
   * @deprecated No built-in method needs it.
   */
  @Deprecated
  @Internal
  public static Optional<Cholesky> ofRankOneChange(Matrix lower, double[] v, double[] u) {
    GivensRotations.addColumn(lower.data(), GivensRotations.gather(lower.data(), v, u));
    return checked(true, triangle(lower.rows(), lower.data()));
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
    if (rows.cols() != l.length) {
      throw new IllegalArgumentException("rows of " + rows.cols() + " for a matrix of " + l.length);
    }
    return rows;
  }

  /** L⁻¹b for each row b. Its squared length is the squared Mahalanobis distance bᵀA⁻¹b. */
  public Matrix whiten(Matrix rows) {
    return substitute(true, fitting(rows).copy());
  }

  /** Overwrites each row b by L⁻¹b, going forward, or else by L⁻ᵀb. */
  private Matrix substitute(boolean forward, Matrix rows) {
    int n = l.length;
    boolean isLarge = rows.rows() > FEW_ROWS || n > LARGEST_SOLVED_IN_JAVA;
    if (isLarge && (long) rows.data().length * n > Matrix.TINY) {
      Backend.blas().trsm(forward, l, rows.rows(), rows.data());
    } else {
      Substitution.solve(forward, l, rows.data());
    }
    return rows;
  }

  /** A⁻¹. */
  @Internal
  public Matrix inverse() {
    return solve(Matrix.identity(l.length));
  }

  public double logDeterminant() {
    return 2 * Arrays.stream(l).mapToDouble(row -> Math.log(row[row.length - 1])).sum();
  }
}
