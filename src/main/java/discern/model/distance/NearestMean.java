package discern.model.distance;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.Training;
import discern.model.gaussian.CovarianceForm;
import discern.model.gaussian.Lda;
import java.util.Arrays;

/**
 * The class whose mean is nearest. Two classes score (d₀² − d₁²) / 2, which is linear in the
 * features.
 */
@AutoService(Plugin.class)
@Internal
public final class NearestMean implements ClassifierPlugin {
  private enum Distance {
    EUCLIDEAN,
    MAHALANOBIS
  }

  private static final Parameter<Distance> DISTANCE =
      Parameter.withDefault(
          "distance",
          Type.choice(Distance.class),
          "euclidean",
          "`mahalanobis` measures by the pooled covariance; `mdbc` has one per class.");

  @Override
  public Declaration declaration() {
    return Declaration.of("nearest-mean", "The class whose mean is nearest.", DISTANCE)
        .phrased(
            "classification by the nearest class mean in {distance|euclidean:Euclidean distance|Mahalanobis distance under the pooled covariance}");
  }

  @Override
  public Classifier configure(Settings settings) {
    return switch (settings.get(DISTANCE)) {
      case EUCLIDEAN ->
          (Classifier & NeedsOnlyMoments)
              training ->
                  LinearRule.gaussian(training.means(), equalPriors(training), rows -> rows);
      case MAHALANOBIS ->
          (Classifier & NeedsOnlyMoments)
              training -> Lda.fit(training, CovarianceForm.FULL, NearestMean::equalPriors);
    };
  }

  private static double[] equalPriors(Training training) {
    double[] priors = new double[training.classes().size()];
    Arrays.fill(priors, 1.0 / priors.length);
    return priors;
  }
}
