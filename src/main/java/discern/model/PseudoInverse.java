package discern.model;

import discern.api.Internal;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * The inverse of a covariance that may be singular: variables are standardized, constant ones are
 * dropped, and so are the correlation matrix's eigenvalues up to {@link #TOLERANCE}.
 */
@Internal
public final class PseudoInverse {
  public static final double TOLERANCE = 1e-8;

  /** A spread this small next to the mean is rounding error of an earlier step, not signal. */
  private static final double ROUNDING = 1e-14;

  private PseudoInverse() {}

  /** Gives Σ⁺v for each row v, where Σ is the pooled within-class covariance. */
  public static UnaryOperator<Matrix> ofPooled(Training training) {
    double[] scales = sharedScales(training);
    double[] factors = factors(training, scales);
    if (!training.isWide()) {
      Supplier<TruncatedSolver> own =
          Lazy.of(() -> TruncatedSolver.of(training.moments().scatter(), factors));
      TruncatedSolver.note(training, own);
      double size = (double) training.size();
      return rows ->
          JointScatter.solve(training, factors, rows)
              .orElseGet(() -> own.get().solve(rows))
              .times(size);
    }
    // With RᵀR the correlation matrix, its pseudo-inverse is Rᵀ(RRᵀ)⁺(RRᵀ)⁺R.
    Matrix contrasts = training.data.centred().contrasts();
    TruncatedSolver dual = dual(training, factors);
    TruncatedSolver.note(training, () -> dual);
    return rows -> {
      Matrix given = rows.scaleColumns(scales).scaleColumns(factors);
      Matrix padded = given.beside(Matrix.zeros(rows.rows(), contrasts.cols() - rows.cols()));
      Matrix back = dual.solveTwice(padded.timesTransposed(contrasts)).times(contrasts);
      return back.columns(0, rows.cols()).scaleColumns(factors).scaleColumns(scales);
    };
  }

  /** What gives the features' scatter a diagonal of ones. */
  private static double[] factors(Training training, double[] scales) {
    double[] factors = new double[scales.length];
    Vectors.addScaled(1 / Math.sqrt((double) training.size()), scales, factors);
    return factors;
  }

  /** Solves with RRᵀ. Covariates that have become features only add to that of the others. */
  private static TruncatedSolver dual(Training training, double[] factors) {
    Matrix contrasts = training.data.centred().contrasts();
    Training base = training.data instanceof ShearedData sheared ? sheared.before : training;
    if (base.isWide() && base.features() < training.features()) {
      Matrix added =
          contrasts
              .columns(base.features(), factors.length)
              .scaleColumns(Arrays.copyOfRange(factors, base.features(), factors.length));
      return dual(base, factors(base, sharedScales(base))).plusScatterOf(added.transpose());
    }
    return training.covariateNames().isEmpty()
        ? TruncatedSolver.ofGram(contrasts, factors)
        : training.shared(
            "dual", TruncatedSolver.class, () -> TruncatedSolver.ofGram(contrasts, factors));
  }

  /** Gives Σ⁺v for each row v. */
  public static UnaryOperator<Matrix> of(Matrix covariance) {
    double[] scales = covariance.diagonal();
    for (int j = 0; j < scales.length; j++) {
      scales[j] = scales[j] > 0 ? 1 / Math.sqrt(scales[j]) : 0;
    }
    return TruncatedSolver.of(covariance, scales)::solve;
  }

  /** One over each feature's pooled SD, and 0 for a feature that is constant within the classes. */
  public static double[] scales(Training training) {
    return sharedScales(training).clone();
  }

  private static double[] sharedScales(Training training) {
    return training.shared("scales", double[].class, () -> findScales(training));
  }

  private static double[] findScales(Training training) {
    double[] scales = training.variances();
    Matrix means = training.jointMeans();
    for (int j = 0; j < scales.length; j++) {
      if (!Double.isFinite(scales[j])) {
        throw new FitException("the variance of feature " + (j + 1) + " is not finite");
      }
      double deviation = Math.sqrt(scales[j]);
      scales[j] = deviation > ROUNDING * Math.abs(means.get(0, j)) ? 1 / deviation : 0;
    }
    return scales;
  }
}
