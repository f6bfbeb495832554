package discern.model.gaussian;

import discern.api.Internal;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Refinement;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.FourthPowers;
import discern.model.PseudoInverse;
import discern.model.Training;
import java.util.function.UnaryOperator;

/** The covariance (1 − γ)Σ + γνI with ν = tr Σ / p, and Ledoit and Wolf's choice of γ. */
@Internal
public final class Shrinkage {
  /** Up to so many rows per feature, factoring a known Gram matrix beats making the scatter. */
  private static final double MOST_ROWS_IN_DUAL = 1.4;

  /** With more rows than features, Woodbury's formula cancels the digits by which γ is small. */
  private static final double LEAST_GAMMA_IN_DUAL = 1e-3;

  private Shrinkage() {}

  /** Ledoit and Wolf's (2004) γ for the pooled residuals. */
  public static double ledoitWolf(Training training) {
    Matrix scatter = prefersDual(training) ? training.gram() : training.moments().scatter();
    return ledoitWolf(scatter, training.size(), training.features(), FourthPowers.of(training));
  }

  /**
   * Ledoit and Wolf's γ from sums over n centred rows r of p variables.
   *
   * @param scatter Σ rrᵀ, or any symmetric matrix with the same non-zero eigenvalues
   * @param fourthPowers Σ ‖r‖⁴
   */
  public static double ledoitWolf(Matrix scatter, long n, int p, double fourthPowers) {
    double squaredNorm = scatter.squaredNorm() / n / n;
    double trace = Vectors.sum(scatter.diagonal()) / n;
    double distanceToTarget = squaredNorm - trace * trace / p;
    double samplingError = (fourthPowers / n - squaredNorm) / n;
    return distanceToTarget > 0 ? Math.max(0, Math.min(1, samplingError / distanceToTarget)) : 0;
  }

  /** Gives the shrunk pooled covariance's inverse times each row. */
  public static UnaryOperator<Matrix> solver(Training training, double gamma) {
    if (gamma == 0) {
      return PseudoInverse.ofPooled(training);
    }
    boolean isDual = training.isWide() || (gamma >= LEAST_GAMMA_IN_DUAL && prefersDual(training));
    Matrix scatter = isDual ? training.gram() : training.moments().scatter();
    double n = (double) training.size();
    double ridge = gamma * Vectors.sum(scatter.diagonal()) / n / training.features();
    if (gamma == 1) {
      return rows -> rows.times(1 / ridge);
    }
    // The shrunk covariance is weight · (scatter + shift · I).
    double weight = (1 - gamma) / n;
    UnaryOperator<Matrix> inverse = inverse(scatter, ridge / weight);
    if (!isDual) {
      return rows -> inverse.apply(rows).times(1 / weight);
    }
    // Woodbury: (RᵀR + sI)⁻¹ = (I − Rᵀ(RRᵀ + sI)⁻¹R) / s.
    Matrix root = training.contrasts();
    return rows ->
        rows.plus(-1, inverse.apply(rows.timesTransposed(root)).times(root)).times(1 / ridge);
  }

  private static UnaryOperator<Matrix> inverse(Matrix scatter, double shift) {
    return rows ->
        Refinement.solve(scatter, shift, rows)
            .orElseGet(
                () ->
                    Cholesky.ofShifted(scatter, -shift)
                        .orElseThrow(
                            () ->
                                new FitException("the shrunk covariance is singular; raise gamma"))
                        .solve(rows));
  }

  private static boolean prefersDual(Training training) {
    return training.isWide()
        || (training.size() <= MOST_ROWS_IN_DUAL * training.features() && training.knowsGram());
  }

  /** The pooled scatter RᵀR, or RRᵀ if that is smaller. */
  static Matrix smallerScatter(Training training) {
    return training.isWide() ? training.gram() : training.moments().scatter();
  }
}
