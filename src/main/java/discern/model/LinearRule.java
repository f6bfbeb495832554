package discern.model;

import discern.api.Supported;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.io.Serializable;
import java.util.function.UnaryOperator;

/**
 * The scores Wx + b.
 *
 * @param weights a row per score; a column per feature and then, if the rule uses them, covariate
 */
@Supported
public record LinearRule(Matrix weights, double[] offsets) implements Rule, Serializable {
  @Override
  public Matrix scores(Epochs epochs) {
    boolean usesCovariates = weights.cols() > epochs.features().cols();
    Matrix scores = (usesCovariates ? epochs.joint() : epochs.features()).timesTransposed(weights);
    for (int row = 0; row < scores.rows(); row++) {
      Vectors.addScaled(1, offsets, 0, scores.data(), row * offsets.length, offsets.length);
    }
    return scores;
  }

  @Override
  public Rule after(Transform transform) {
    return transform instanceof Affine affine ? affine.pullBack(this) : Rule.super.after(transform);
  }

  /** The weights with zeros for the covariates that the rule does not use. */
  public Matrix weights(int width) {
    return weights.beside(Matrix.zeros(weights.rows(), width - weights.cols()));
  }

  /**
   * The Bayes rule for Gaussian classes with a common covariance Σ.
   *
   * @param solver gives Σ⁻¹v for each row v
   */
  public static LinearRule gaussian(Matrix means, double[] priors, UnaryOperator<Matrix> solver) {
    int classes = means.rows();
    // Differences from a point among the means keep the offsets accurate far from the origin.
    double[] centre = classes == 2 ? means.row(0) : Matrix.ofRows(priors).times(means).data();
    int first = classes == 2 ? 1 : 0;
    Matrix differences = means.block(first, classes, 0, means.cols()).minusRow(centre);
    Matrix weights = solver.apply(differences);
    double[] offsets = new double[weights.rows()];
    for (int k = 0; k < offsets.length; k++) {
      double[] w = weights.row(k);
      double logPrior = Math.log(classes == 2 ? priors[1] / priors[0] : priors[k]);
      offsets[k] = logPrior - Vectors.dot(w, centre) - Vectors.dot(w, differences.row(k)) / 2;
    }
    return new LinearRule(weights, offsets);
  }
}
