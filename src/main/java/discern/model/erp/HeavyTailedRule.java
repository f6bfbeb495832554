package discern.model.erp;

import discern.data.Epochs;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.model.Rule;
import java.io.Serializable;
import java.util.List;

/**
 * Log odds under matrix-t noise: each epoch has a covariance of its own, near the usual one. An
 * artefact then counts less in the direction that it takes, and the rest of its epoch still counts.
 * Every epoch is scored by itself.
 *
 * @param whiteners for each of the {@link CosineBasis}, what aligns and whitens its channels
 * @param power if above 0, each whitened epoch is scaled to this mean square, for want of a unit
 * @param origin the whitened mean of the commonest class
 * @param responses for each class, its equally likely whitened differences from the origin
 */
record HeavyTailedRule(
    List<Matrix> whiteners,
    double power,
    Matrix origin,
    List<List<Matrix>> responses,
    double[] priors)
    implements Rule, Serializable {
  /** The usual covariance counts as this many samples per time point and channel. */
  private static final double FREEDOM = 2;

  @Override
  public Matrix scores(Epochs epochs) {
    Matrix basis = CosineBasis.basis(origin.rows());
    Matrix discriminants = Matrix.zeros(epochs.size(), priors.length);
    for (int row = 0; row < epochs.size(); row++) {
      Matrix epoch = Matrix.of(origin.rows(), origin.cols(), epochs.features().row(row));
      discriminants.setRow(
          row, discriminants(BackgroundNoise.rowByRow(basis.times(epoch), whiteners)));
    }
    return Rule.fromDiscriminants(discriminants);
  }

  /** The log odds of each class, up to a constant, for a whitened epoch. */
  double[] discriminants(Matrix white) {
    int values = white.data().length;
    double own = white.squaredNorm() / values;
    Matrix centred =
        white.times(power > 0 && own > 0 ? Math.sqrt(power / own) : 1).plus(-1, origin);
    int sides = origin.rows() + origin.cols();
    double ridge = FREEDOM * sides * (1 + centred.squaredNorm() / values) / 2;
    double base = logDeterminant(centred, ridge);
    double[] discriminants = new double[priors.length];
    for (int k = 0; k < priors.length; k++) {
      double[] fits = new double[responses.get(k).size()];
      for (int r = 0; r < fits.length; r++) {
        Matrix response = responses.get(k).get(r);
        double misfit =
            response.squaredNorm() == 0 ? base : logDeterminant(centred.plus(-1, response), ridge);
        fits[r] = (FREEDOM + 1) * sides / 2 * (base - misfit);
      }
      discriminants[k] = Math.log(priors[k]) + ResponseEvidence.logMeanExp(fits);
    }
    return discriminants;
  }

  /** Of RᵀR + ridge · I. RRᵀ gives the same but for a constant, so the smaller one is used. */
  private static double logDeterminant(Matrix residual, double ridge) {
    Matrix products = residual.cols() <= residual.rows() ? residual.scatter() : residual.gram();
    return Cholesky.ofShifted(products, -ridge).map(Cholesky::logDeterminant).orElse(Double.NaN);
  }
}
