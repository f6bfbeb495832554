package discern.model;

import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The inverse of a covariance that may be singular: variables are standardized, constant ones are
 * dropped, and so are the correlation matrix's eigenvalues up to {@link #TOLERANCE}.
 *
 * <p>Where a Cholesky factorization proves that no eigenvalue is that small, the plain inverse is
 * the same thing and no eigendecomposition is made.
 */
public final class PseudoInverse {
  public static final double TOLERANCE = 1e-8;

  /** A spread this small next to the mean is rounding error of an earlier step, not signal. */
  private static final double ROUNDING = 1e-14;

  private PseudoInverse() {}

  /** Gives Σ⁺v for each row v, where Σ is the pooled within-class covariance. */
  public static UnaryOperator<Matrix> ofPooled(Training training) {
    double[] scales = scales(training);
    double size = (double) training.size();
    if (!training.isWide()) {
      return ofScaled(training.moments().scatter(), scales, size, training::note);
    }
    // With RᵀR the correlation matrix, its pseudo-inverse is Rᵀ(RRᵀ)⁺(RRᵀ)⁺R.
    double[] factors = Arrays.stream(scales).map(scale -> scale / Math.sqrt(size)).toArray();
    Matrix root = training.contrasts().scaleColumns(factors);
    UnaryOperator<Matrix> dual = truncated(root.gram(), training::note);
    return rows ->
        dual.apply(dual.apply(rows.scaleColumns(scales).timesTransposed(root)))
            .times(root)
            .scaleColumns(scales);
  }

  /** Gives Σ⁺v for each row v. */
  public static UnaryOperator<Matrix> of(Matrix covariance) {
    double[] scales =
        Arrays.stream(covariance.diagonal()).map(v -> v > 0 ? 1 / Math.sqrt(v) : 0).toArray();
    return ofScaled(covariance, scales, 1, (name, value) -> {});
  }

  /** One over each feature's pooled SD, and 0 for a feature that is constant within the classes. */
  public static double[] scales(Training training) {
    double[] scales = training.variances();
    Matrix means = training.means();
    for (int j = 0; j < scales.length; j++) {
      if (!Double.isFinite(scales[j])) {
        throw new FitException("the variance of feature " + (j + 1) + " is not finite");
      }
      double deviation = Math.sqrt(scales[j]);
      scales[j] = deviation > ROUNDING * Math.abs(means.get(0, j)) ? 1 / deviation : 0;
    }
    return scales;
  }

  private static UnaryOperator<Matrix> ofScaled(
      Matrix scatter, double[] scales, double size, BiConsumer<String, Supplier<Object>> notes) {
    int n = scales.length;
    Matrix correlation = Matrix.zeros(n, n);
    double[] from = scatter.data();
    double[] to = correlation.data();
    for (int i = 0; i < n; i++) {
      double factor = scales[i] / size;
      for (int j = 0; j < n; j++) {
        to[i * n + j] = from[i * n + j] * factor * scales[j];
      }
      // A constant variable is set apart with unit variance; its scale of 0 gives it no weight.
      to[i * n + i] = 1;
    }
    long constant = Arrays.stream(scales).filter(scale -> scale == 0).count();
    UnaryOperator<Matrix> inverse = truncated(correlation, constant, notes);
    return rows -> inverse.apply(rows.scaleColumns(scales)).scaleColumns(scales);
  }

  private static UnaryOperator<Matrix> truncated(
      Matrix matrix, BiConsumer<String, Supplier<Object>> notes) {
    return truncated(matrix, 0, notes);
  }

  private static UnaryOperator<Matrix> truncated(
      Matrix matrix, long constant, BiConsumer<String, Supplier<Object>> notes) {
    Supplier<Eigen> eigen = new Lazy<>(() -> Eigen.of(matrix));
    Supplier<double[]> kept =
        () -> Arrays.stream(eigen.get().values()).filter(value -> value > TOLERANCE).toArray();
    notes.accept("rank", () -> kept.get().length - constant);
    notes.accept("condition number", () -> condition(kept.get()));
    Optional<Cholesky> regular =
        Cholesky.ofShifted(matrix, TOLERANCE).flatMap(proof -> Cholesky.of(matrix));
    if (regular.isPresent()) {
      return regular.get()::solve;
    }
    return rows -> eigen.get().apply(value -> value > TOLERANCE ? 1 / value : 0, rows);
  }

  private static double condition(double[] ascending) {
    return ascending.length == 0 ? Double.NaN : ascending[ascending.length - 1] / ascending[0];
  }
}
