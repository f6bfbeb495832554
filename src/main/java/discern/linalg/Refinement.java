package discern.linalg;

import discern.api.Internal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Solves a large positive definite system by a factorization in single precision, which takes half
 * the time. Residuals in double precision then correct the solution until it is as accurate as that
 * of {@link Cholesky} (Langou et al. 2006).
 */
@Internal
public final class Refinement {
  /** For a smaller matrix per right-hand side, the corrections cost more than is saved. */
  private static final int SIZE_PER_ROW = 400;

  /**
   * The trace over the ridge bounds the condition number, which single precision must cope with.
   */
  private static final double WORST_CONDITION = 1e7;

  /**
   * The ratio of the two precisions, twice. The error after a correction this small is about what
   * rounding leaves of a solve in double precision.
   */
  private static final double LAST_CORRECTION = 0x1p-28;

  private static final int MOST_STEPS = 7;

  private final Matrix matrix;
  private final double ridge;
  private final double scale;
  private final Consumer<float[]> rough;

  private Refinement(Matrix matrix, double ridge, double scale, Consumer<float[]> rough) {
    this.matrix = matrix;
    this.ridge = ridge;
    this.scale = scale;
    this.rough = rough;
  }

  /**
   * (A + ridge·I)⁻¹b for each row b, where A is positive semidefinite. Nothing if a plain
   * factorization would be quicker, or if the corrections do not converge.
   */
  public static Optional<Matrix> solve(Matrix a, double ridge, Matrix rows) {
    if (a.rows() < (long) SIZE_PER_ROW * Math.max(1, rows.rows())) {
      return Optional.empty();
    }
    double trace = Vectors.sum(a.diagonal());
    if (!(trace < WORST_CONDITION * ridge)) {
      return Optional.empty();
    }
    // Single precision has a short range, so the diagonal is brought near 1.
    double scale = 1 / (ridge + trace / a.rows());
    return Backend.blas()
        .roughInverse(a.rows(), a.data(), ridge, scale)
        .flatMap(rough -> new Refinement(a, ridge, scale, rough).solve(rows));
  }

  private Optional<Matrix> solve(Matrix rows) {
    Matrix solution = Matrix.zeros(rows.rows(), rows.cols());
    for (int row = 0; row < rows.rows(); row++) {
      Optional<double[]> own = solve(rows.row(row));
      if (own.isEmpty()) {
        return Optional.empty();
      }
      solution.setRow(row, own.get());
    }
    return Optional.of(solution);
  }

  private Optional<double[]> solve(double[] b) {
    double[] x = correction(b);
    for (int step = 1; step < MOST_STEPS; step++) {
      double[] correction = correction(residual(b, x));
      Vectors.addScaled(1, correction, x);
      if (length(correction) < LAST_CORRECTION * length(x)) {
        return Optional.of(x);
      }
    }
    return Optional.empty();
  }

  private double[] correction(double[] residual) {
    double length = Math.max(length(residual), Double.MIN_NORMAL);
    float[] unit = new float[residual.length];
    for (int i = 0; i < unit.length; i++) {
      unit[i] = (float) (residual[i] / length);
    }
    rough.accept(unit);
    double[] correction = new double[unit.length];
    Arrays.setAll(correction, i -> unit[i] * length * scale);
    return correction;
  }

  /** b − (A + ridge·I)x from A's lower triangle, since reading A is what takes the time. */
  private double[] residual(double[] b, double[] x) {
    double[] a = matrix.data();
    double[] residual = b.clone();
    for (int i = 0; i < x.length; i++) {
      int at = i * x.length;
      residual[i] -= Vectors.dot(a, at, x, 0, i + 1) + ridge * x[i];
      Vectors.addScaled(-x[i], a, at, residual, 0, i);
    }
    return residual;
  }

  private static double length(double[] values) {
    return Math.sqrt(Vectors.dot(values, values));
  }
}
