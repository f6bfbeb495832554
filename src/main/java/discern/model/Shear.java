package discern.model;

import discern.api.Internal;
import discern.linalg.Matrix;

/**
 * An affine map that only takes multiples of the covariates from the features, or makes features of
 * them. Features and covariates together then span what they did, so the training sets before and
 * after it can share one factorization.
 */
@Internal
public interface Shear extends Affine {
  /** What each feature loses: a row for each covariate that remains one, a column per feature. */
  Matrix slopes();

  /** The means and contrasts of the output's features and covariates, from those of the input's. */
  Centred apply(Centred joint);

  /** The class means that {@link #apply(Moments)} gives. */
  Matrix meansAfter(Matrix joint);

  /**
   * The diagonal of the scatter that {@link #apply(Moments)} gives, from the input's and its
   * covariates' rows.
   */
  double[] sumsOfSquares(double[] joint, Matrix covariateRows);
}
