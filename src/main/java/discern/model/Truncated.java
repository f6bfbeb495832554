package discern.model;

import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Solves with a symmetric A, leaving out the eigenvalues of DAD up to τ = {@link
 * PseudoInverse#TOLERANCE} for a diagonal D of scales.
 *
 * <p>F = A − τD⁻² has a Cholesky factor exactly when there are no such eigenvalues. Then the plain
 * inverse is the answer, and it is the series F⁻¹ − F⁻¹(τD⁻²)F⁻¹ + …, so that one factorization
 * both proves and solves.
 */
final class Truncated {
  private static final int MOST_TERMS = 6;

  /** For matrices smaller than this per right-hand side, a second factorization is cheaper. */
  private static final int SIZE_PER_ROW = 16;

  /**
   * The error after a term is about τ/λ times that term. Stopping at a relative size of 1e-6 leaves
   * 1e-14/λ, which is what rounding leaves of any solve with a smallest eigenvalue λ.
   */
  private static final double SQUARED_LAST_TERM = 1e-12;

  private final Matrix matrix;
  private final double[] scales;
  private final double[] shift;
  private final Optional<Cholesky> shifted;
  private final Supplier<Optional<Cholesky>> plain;
  private final Supplier<Eigen> eigen;

  /** A variable whose scale is 0 is left out. */
  Truncated(Matrix full, double[] scales) {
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
    this.matrix = a;
    this.scales = scales;
    this.shift = margins;
    this.shifted = Cholesky.ofShifted(a, margins);
    this.plain = new Lazy<>(() -> Cholesky.of(a));
    this.eigen =
        new Lazy<>(() -> Eigen.of(a.scaleColumns(scales).transpose().scaleColumns(scales)));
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
  Truncated noting(Training training) {
    Supplier<double[]> kept =
        () ->
            Arrays.stream(eigen.get().values()).filter(v -> v > PseudoInverse.TOLERANCE).toArray();
    training.note("rank", () -> (long) kept.get().length);
    training.note(
        "condition number",
        () -> {
          double[] values = kept.get();
          return values.length == 0 ? Double.NaN : values[values.length - 1] / values[0];
        });
    return this;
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
        rows.rows() * SIZE_PER_ROW < matrix.rows() ? series(given) : Optional.empty();
    return sum.orElseGet(() -> plain.get().orElseThrow().solve(given));
  }

  /** The solution, unless an eigenvalue is so near τ that the series is slow or diverges. */
  private Optional<Matrix> series(Matrix rows) {
    Cholesky factor = shifted.orElseThrow();
    Matrix term = factor.solve(rows);
    Matrix sum = term;
    double negligible = SQUARED_LAST_TERM * squaredSize(sum);
    for (int count = 1; count < MOST_TERMS; count++) {
      term = factor.solve(term.scaleColumns(shift));
      sum = sum.plus(count % 2 == 0 ? 1 : -1, term);
      if (squaredSize(term) <= negligible) {
        return Optional.of(sum);
      }
    }
    return Optional.empty();
  }

  /** The squared length of a solution in standardized units, up to a constant. */
  private double squaredSize(Matrix solution) {
    return Vectors.dot(solution.scaleColumns(shift).data(), solution.data());
  }
}
