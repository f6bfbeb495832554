package discern.model.spatial;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Type;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Centred;
import discern.model.FourthPowers;
import discern.model.gaussian.Shrinkage;

/** Estimates (1 − γ)S + γνI of a covariance, where S is the sample's and ν its mean variance. */
@Internal
public enum CovarianceEstimator {
  /** γ = 0. */
  SAMPLE,
  /** Ledoit and Wolf's (2004) γ. */
  LEDOIT_WOLF,
  /** Chen et al.'s (2010) oracle approximating γ, without its 2/p terms as in scikit-learn. */
  OAS;

  static final Parameter<CovarianceEstimator> PARAMETER =
      Parameter.withDefault(
          "estimator",
          Type.choice(CovarianceEstimator.class),
          "oas",
          "How each epoch's covariance is estimated. `sample` needs more samples than channels.");

  /** For a phrase whose first sources are Ledoit and Wolf, and Chen et al. */
  static final String PHRASE =
      "{estimator|sample: without shrinkage|ledoit-wolf: with Ledoit–Wolf shrinkage [1]|oas: with oracle approximating shrinkage [2]}";

  /** The covariance of the columns about their means. */
  Matrix aboutMean(Matrix rows) {
    double[] mean = Centred.of(rows, new int[rows.rows()], 1).means().data();
    return aboutZero(rows.minusRow(mean));
  }

  /** The covariance of columns whose means are taken to be zero. */
  public Matrix aboutZero(Matrix rows) {
    Matrix scatter = rows.scatter();
    double gamma =
        switch (this) {
          case SAMPLE -> 0;
          case LEDOIT_WOLF -> ledoitWolfShrinkage(rows, scatter);
          case OAS -> oracleShrinkage(scatter, rows.rows());
        };
    double meanVariance = Vectors.sum(scatter.diagonal()) / rows.rows() / rows.cols();
    return scatter.times((1 - gamma) / rows.rows()).plusDiagonal(gamma * meanVariance);
  }

  /** Ledoit and Wolf's γ for columns whose means are taken to be zero. */
  public static double ledoitWolfShrinkage(Matrix rows) {
    return ledoitWolfShrinkage(rows, rows.rows() < rows.cols() ? rows.gram() : rows.scatter());
  }

  private static double ledoitWolfShrinkage(Matrix rows, Matrix scatter) {
    return Shrinkage.ledoitWolf(scatter, rows.rows(), rows.cols(), FourthPowers.of(rows));
  }

  private static double oracleShrinkage(Matrix scatter, int count) {
    double squares = scatter.squaredNorm();
    double trace = Vectors.sum(scatter.diagonal());
    double denominator = (count + 1) * (squares - trace * trace / scatter.rows());
    return denominator > 0 ? Math.min(1, (squares + trace * trace) / denominator) : 1;
  }
}
