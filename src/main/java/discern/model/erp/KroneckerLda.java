package discern.model.erp;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.PseudoInverse;
import discern.model.Training;
import discern.model.gaussian.Lda;
import discern.model.gaussian.Priors;
import discern.model.spatial.CovarianceEstimator;
import java.util.function.UnaryOperator;

/**
 * LDA with the covariance U ⊗ V / ν. U and V are Ledoit and Wolf's covariances of the pooled
 * residuals over time and over channels, and ν is the mean variance, which each of them carries.
 */
@AutoService(Plugin.class)
@Internal
public final class KroneckerLda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "kronecker-lda",
            "LDA whose covariance is the Kronecker product of a temporal and a spatial one.",
            EpochShape.CHANNELS,
            Priors.PARAMETER)
        .phrased(
            "linear discriminant analysis whose covariance is the Kronecker product of a temporal and a spatial Ledoit–Wolf estimate [1]"
                + EpochShape.PHRASE
                + Priors.PHRASE,
            Works.LEDOIT_2004);
  }

  @Override
  public Classifier configure(Settings settings) {
    Priors priors = Priors.from(settings);
    return training ->
        fit(training, EpochShape.of(training.layout(), settings), priors.of(training));
  }

  private static LinearRule fit(Training training, EpochShape shape, double[] priors) {
    Lda.requireSpread(training);
    UnaryOperator<Matrix> spatial = inverse(shape.samples(training.residuals()));
    UnaryOperator<Matrix> temporal = inverse(shape.courses(training.residuals()));
    double variance = Vectors.sum(training.variances()) / training.features();
    UnaryOperator<Matrix> both =
        epoch -> temporal.apply(spatial.apply(epoch).transpose()).transpose().times(variance);
    return LinearRule.gaussian(training.means(), priors, rows -> shape.map(rows, both));
  }

  private static UnaryOperator<Matrix> inverse(Matrix residuals) {
    return PseudoInverse.of(CovarianceEstimator.LEDOIT_WOLF.aboutZero(residuals));
  }
}
