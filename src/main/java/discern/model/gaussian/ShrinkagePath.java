package discern.model.gaussian;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.CrossValidation;
import discern.model.LinearRule;
import discern.model.Training;
import java.util.List;

/**
 * Shrinkage LDA for any γ from one eigendecomposition: shrinking keeps the covariance's
 * eigenvectors, and turns each eigenvalue λ into (1 − γ)λ + γν.
 */
final class ShrinkagePath {
  /** Geometric where γ is small, since there its order of magnitude is what matters. */
  static final List<Double> GAMMAS =
      List.of(
          1e-6, 1e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7,
          0.8, 0.9, 0.95, 1.0);

  private final Training training;
  private final Eigen scatter;
  private final double meanVariance;

  ShrinkagePath(Training training) {
    Lda.requireSpread(training);
    Matrix smaller = Shrinkage.smallerScatter(training);
    this.training = training;
    this.scatter = Eigen.of(smaller);
    this.meanVariance =
        Vectors.sum(smaller.diagonal()) / (double) training.size() / training.features();
  }

  /** The γ with the best cross-validated AUC; of several, the middle one. */
  static double crossValidated(Training training) {
    int[] best =
        CrossValidation.DEFAULT.best(
            training,
            GAMMAS.size(),
            (fold, heldOut) -> {
              ShrinkagePath path = new ShrinkagePath(fold);
              return c -> path.at(GAMMAS.get(c)).score(heldOut);
            });
    return GAMMAS.get(best[best.length / 2]);
  }

  /** The rule for a γ above 0, with the training frequencies as priors. */
  LinearRule at(double gamma) {
    return LinearRule.gaussian(
        training.means(), training.frequencies(), rows -> solve(gamma, rows));
  }

  private Matrix solve(double gamma, Matrix rows) {
    double ridge = gamma * meanVariance;
    double weight = (1 - gamma) / (double) training.size();
    if (!training.isWide()) {
      return scatter.apply(value -> 1 / (weight * value + ridge), rows);
    }
    // Woodbury: (wRᵀR + rI)⁻¹ = (I − Rᵀ w(wRRᵀ + rI)⁻¹ R) / r.
    Matrix root = training.contrasts();
    Matrix dual =
        scatter.apply(value -> weight / (weight * value + ridge), rows.timesTransposed(root));
    return rows.plus(-1, dual.times(root)).times(1 / ridge);
  }
}
