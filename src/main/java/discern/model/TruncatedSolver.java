package discern.model;

import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.linalg.internal.InverseRoot;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Solves with a symmetric A, leaving out the eigenvalues of DAD up to τ = {@link
 * PseudoInverse#TOLERANCE} for a diagonal D of scales.
 *
 * <p>F = A − τD⁻² has a Cholesky factor exactly when there are no such eigenvalues. Then the plain
 * inverse is the answer, and it is the series F⁻¹ − F⁻¹(τD⁻²)F⁻¹ + …, so that one factorization
 * both proves and solves.
 */
final class TruncatedSolver {
  private static final int MOST_TERMS = 6;

  /** For matrices smaller than this per right-hand side, a second factorization is cheaper. */
  private static final int SIZE_PER_ROW = 16;

  /**
   * The error after a term is about τ/λ times that term. Stopping at a relative size of 1e-6 leaves
   * 1e-14/λ, which is what rounding leaves of any solve with a smallest eigenvalue λ.
   */
  private static final double SQUARED_LAST_TERM = 1e-12;

  private final Supplier<Matrix> matrix;
  private final double[] scales;
  private final double[] shift;
  private final Optional<InverseRoot> shifted;
  private final Supplier<Optional<Cholesky>> plain;
  private final Supplier<Eigen> eigen;

  private TruncatedSolver(
      Supplier<Matrix> matrix, double[] scales, double[] shift, Optional<InverseRoot> shifted) {
    this.matrix = matrix;
    this.scales = scales;
    this.shift = shift;
    this.shifted = shifted;
    this.plain = Lazy.of(() -> Cholesky.of(matrix.get()));
    this.eigen =
        Lazy.of(() -> Eigen.of(matrix.get().scaleColumns(scales).transpose().scaleColumns(scales)));
  }

  /** A variable whose scale is 0 is left out. */
  static TruncatedSolver of(Matrix full, double[] scales) {
    Matrix isolated = full;
    double[] margins = new double[scales.length];
    for (int i = 0; i < scales.length; i++) {
      if (scales[i] > 0) {
        margins[i] = PseudoInverse.TOLERANCE / scales[i] / scales[i];
      } else {
        isolated = isolate(isolated == full ? full.copy() : isolated, i);
      }
    }
    Matrix a = isolated;
    return new TruncatedSolver(
        () -> a, scales, margins, Cholesky.ofShifted(a, margins).map(InverseRoot::of));
  }

  /** That of the rows' dot products in the first columns, each of which is taken times a factor. */
  static TruncatedSolver ofGram(Matrix rows, double[] factors) {
    double[] ones = new double[rows.rows()];
    double[] margins = new double[rows.rows()];
    Arrays.fill(ones, 1);
    Arrays.fill(margins, PseudoInverse.TOLERANCE);
    return new TruncatedSolver(
        Lazy.of(() -> rows.columns(0, factors.length).scaleColumns(factors).gram()),
        ones,
        margins,
        Cholesky.ofShiftedGram(rows, factors, PseudoInverse.TOLERANCE).map(InverseRoot::of));
  }

  /** That of A + BᵀB with the same scales, none of them 0. Adding lowers no eigenvalue. */
  TruncatedSolver plusScatterOf(Matrix rows) {
    Supplier<Matrix> sum = Lazy.of(() -> matrix.get().plus(1, rows.scatter()));
    if (shifted.isEmpty()) {
      return of(sum.get(), scales);
    }
    InverseRoot root = shifted.get();
    for (int i = 0; i < rows.rows(); i++) {
      root = root.plusOuterProduct(rows.row(i));
    }
    return new TruncatedSolver(sum, scales, shift, Optional.of(root));
  }

  /**
   * Gives a variable unit variance and no covariance, so that it does not stop the factorization.
   */
  private static Matrix isolate(Matrix matrix, int variable) {
    for (int j = 0; j < matrix.rows(); j++) {
      matrix.set(variable, j, 0);
      matrix.set(j, variable, 0);
    }
    matrix.set(variable, variable, 1);
    return matrix;
  }

  /** Reports the number of eigenvalues kept, and the ratio of the largest to the smallest. */
  static void note(Training training, Supplier<TruncatedSolver> solver) {
    if (training.context.observer() == null) {
      return;
    }
    training.note("rank", () -> (long) solver.get().kept().length);
    training.note(
        "condition number",
        () -> {
          double[] values = solver.get().kept();
          return values.length == 0 ? Double.NaN : values[values.length - 1] / values[0];
        });
  }

  private double[] kept() {
    return Arrays.stream(eigen.get().values()).filter(v -> v > PseudoInverse.TOLERANCE).toArray();
  }

  /** A⁺b for each row b. */
  Matrix solve(Matrix rows) {
    if (shifted.isEmpty()) {
      return eigen
          .get()
          .apply(v -> v > PseudoInverse.TOLERANCE ? 1 / v : 0, rows.scaleColumns(scales))
          .scaleColumns(scales);
    }
    Matrix given = rows.copy();
    for (int j = 0; j < scales.length; j++) {
      for (int i = 0; scales[j] == 0 && i < given.rows(); i++) {
        given.set(i, j, 0);
      }
    }
    Optional<Matrix> sum =
        suitsSeries(rows.rows(), scales.length)
            ? series(shifted.get()::solve, shift, given)
            : Optional.empty();
    return sum.orElseGet(() -> plain.get().orElseThrow().solve(given));
  }

  /**
   * A⁺A⁺b for each row b, for an A from {@link #ofGram}. Its series is F⁻² − 2τF⁻³ + 3τ²F⁻⁴ − ….
   */
  Matrix solveTwice(Matrix rows) {
    Optional<Matrix> sum =
        shifted
            .filter(factor -> suitsSeries(rows.rows(), scales.length))
            .flatMap(factor -> series(factor::solve, shift, factor.solve(rows), 2));
    return sum.orElseGet(() -> solve(solve(rows)));
  }

  static boolean suitsSeries(int rows, int size) {
    return rows * SIZE_PER_ROW < size;
  }

  /**
   * The solution, unless an eigenvalue is so near τ that the series is slow or diverges.
   *
   * @param shifted solves with the matrix less the shift
   */
  static Optional<Matrix> series(UnaryOperator<Matrix> shifted, double[] shift, Matrix rows) {
    return series(shifted, shift, rows, 1);
  }

  /** The terms get the binomial weights of (1 + x) to the power of −1 or −2. */
  private static Optional<Matrix> series(
      UnaryOperator<Matrix> shifted, double[] shift, Matrix rows, int power) {
    Matrix term = shifted.apply(rows);
    Matrix sum = term;
    Matrix moved = term.scaleColumns(shift);
    // These products are squared lengths in standardized units, up to a constant.
    double negligible = SQUARED_LAST_TERM * Vectors.dot(moved.data(), term.data());
    for (int count = 1; count < MOST_TERMS; count++) {
      term = shifted.apply(moved);
      double weight = power == 1 ? 1 : count + 1;
      sum = sum.plus(count % 2 == 0 ? weight : -weight, term);
      moved = term.scaleColumns(shift);
      if (Vectors.dot(moved.data(), term.data()) <= negligible) {
        return Optional.of(sum);
      }
    }
    return Optional.empty();
  }
}
