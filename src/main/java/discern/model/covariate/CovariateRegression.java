package discern.model.covariate;

import discern.api.Internal;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Affine;
import discern.model.Centred;
import discern.model.ClassMeans;
import discern.model.LinearRule;
import discern.model.Moments;
import discern.model.PseudoInverse;
import discern.model.Shear;
import discern.model.Training;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The map x − (a·z + b), fitted by least squares on all training rows, whatever their class.
 *
 * @param slopes a row per covariate, a column per feature
 * @param explained the features that the covariates explain in full. What remains of those is
 *     rounding error, which standardizing would blow up, so they become exactly zero.
 */
@Internal
public record CovariateRegression(Matrix slopes, double[] intercepts, int[] explained)
    implements Affine, Shear, Serializable {

  private static final double UNEXPLAINED_SHARE = 1e-13;

  public static CovariateRegression fit(Training training) {
    int p = training.features();
    ClassMeans means = ClassMeans.of(training.jointMeans(), training.frequencies());
    Matrix between = means.weighted();
    int width = between.cols();
    Matrix total =
        between
            .columns(p, width)
            .transpose()
            .times(between)
            .plus(1.0 / training.size(), training.covariateScatter());
    Matrix cross = total.columns(0, p);
    Matrix slopes = slopes(total.columns(p, width), cross);

    double[] intercepts = new double[p];
    double[] variances = training.variances();
    IntStream.Builder explained = IntStream.builder();
    for (int j = 0; j < p; j++) {
      intercepts[j] = means.total()[j];
      double fitted = 0;
      for (int c = 0; c < slopes.rows(); c++) {
        intercepts[j] -= slopes.get(c, j) * means.total()[p + c];
        fitted += slopes.get(c, j) * cross.get(c, j);
      }
      double variance = variances[j];
      for (int k = 0; k < between.rows(); k++) {
        variance += between.get(k, j) * between.get(k, j);
      }
      if (variance - fitted <= UNEXPLAINED_SHARE * variance) {
        explained.add(j);
      }
    }
    return new CovariateRegression(slopes, intercepts, explained.build().toArray());
  }

  /**
   * The least-squares slopes, from the covariates' covariances with themselves and with the
   * features.
   */
  private static Matrix slopes(Matrix own, Matrix cross) {
    if (own.rows() == 1) {
      return own.get(0, 0) > 0 ? cross.times(1 / own.get(0, 0)) : Matrix.zeros(1, cross.cols());
    }
    return PseudoInverse.of(own).apply(cross.transpose()).transpose();
  }

  @Override
  public Epochs apply(Epochs epochs) {
    return epochs.withFeatures(
        residuals(epochs.features(), epochs.covariates().values()), epochs.layout());
  }

  /** The features less their fit, for rows of features and of covariates. */
  public Matrix residuals(Matrix features, Matrix covariates) {
    Matrix residuals = Matrix.zeros(features.rows(), features.cols());
    double[][] perCovariate = new double[slopes.rows()][];
    Arrays.setAll(perCovariate, slopes::row);
    double[] row = new double[features.cols()];
    for (int i = 0; i < residuals.rows(); i++) {
      System.arraycopy(features.data(), i * row.length, row, 0, row.length);
      Vectors.addScaled(-1, intercepts, row);
      for (int c = 0; c < perCovariate.length; c++) {
        Vectors.addScaled(-covariates.get(i, c), perCovariate[c], row);
      }
      for (int feature : explained) {
        row[feature] = 0;
      }
      residuals.setRow(i, row);
    }
    return residuals;
  }

  @Override
  public Centred apply(Centred joint) {
    return new Centred(joint.counts(), meansAfter(joint.means()), lessSlopes(joint.contrasts()));
  }

  @Override
  public Matrix meansAfter(Matrix joint) {
    Matrix covariates = joint.columns(intercepts.length, joint.cols());
    return residuals(joint.columns(0, intercepts.length), covariates).beside(covariates);
  }

  /** The map of differences between rows of features and covariates, in which b cancels. */
  private Matrix lessSlopes(Matrix joint) {
    Matrix mapped = Matrix.zeros(joint.rows(), joint.cols());
    double[][] perCovariate = new double[slopes.rows()][];
    Arrays.setAll(perCovariate, slopes::row);
    double[] row = new double[joint.cols()];
    for (int i = 0; i < mapped.rows(); i++) {
      System.arraycopy(joint.data(), i * row.length, row, 0, row.length);
      for (int c = 0; c < perCovariate.length; c++) {
        Vectors.addScaled(-row[intercepts.length + c], perCovariate[c], row);
      }
      for (int feature : explained) {
        row[feature] = 0;
      }
      mapped.setRow(i, row);
    }
    return mapped;
  }

  /** With A the slopes and Z the covariates' rows of S: S − AᵀH − HᵀA, where H = Z − Z_z A / 2. */
  @Override
  public Moments apply(Moments joint) {
    int width = joint.scatter().cols();
    Matrix covariateRows = joint.scatter().block(intercepts.length, width, 0, width);
    Matrix scatter = joint.scatter().minusSymmetricProduct(paddedSlopes(), half(covariateRows));
    for (int feature : explained) {
      for (int i = 0; i < scatter.rows(); i++) {
        scatter.set(feature, i, 0);
        scatter.set(i, feature, 0);
      }
    }
    return new Moments(joint.counts(), meansAfter(joint.means()), scatter);
  }

  @Override
  public double[] sumsOfSquares(double[] joint, Matrix covariateRows) {
    double[] squares = joint.clone();
    Matrix half = half(covariateRows);
    for (int c = 0; c < slopes.rows(); c++) {
      for (int j = 0; j < slopes.cols(); j++) {
        squares[j] -= 2 * slopes.get(c, j) * half.get(c, j);
      }
    }
    for (int feature : explained) {
      squares[feature] = 0;
    }
    return squares;
  }

  private Matrix paddedSlopes() {
    return slopes.beside(Matrix.zeros(slopes.rows(), slopes.rows()));
  }

  private Matrix half(Matrix covariateRows) {
    Matrix own = covariateRows.columns(intercepts.length, covariateRows.cols());
    return covariateRows.plus(-0.5, own.times(paddedSlopes()));
  }

  @Override
  public LinearRule pullBack(LinearRule rule) {
    int p = intercepts.length;
    Matrix outer = rule.weights(p + slopes.rows());
    Matrix onFeatures = outer.columns(0, p).copy();
    for (int feature : explained) {
      for (int row = 0; row < onFeatures.rows(); row++) {
        onFeatures.set(row, feature, 0);
      }
    }
    Matrix onCovariates =
        outer.columns(p, outer.cols()).plus(-1, onFeatures.timesTransposed(slopes));
    return new LinearRule(
        onFeatures.beside(onCovariates),
        Vectors.minus(rule.offsets(), onFeatures.times(intercepts)));
  }
}
