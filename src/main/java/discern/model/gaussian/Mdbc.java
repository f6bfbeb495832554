package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.Training;
import java.util.List;

/**
 * Schlögl's (2001) Mahalanobis distance based classifier: the nearest class by its own distance dₖ
 * = √((x − μₖ)ᵀΣₖ⁻¹(x − μₖ)), without determinant or prior. Two classes score d₀ − d₁.
 */
@AutoService(Plugin.class)
@Internal
public final class Mdbc implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "mdbc",
            "The nearest class by its own Mahalanobis distance, without determinant or prior.",
            CovarianceForm.PARAMETER,
            ClassCovariances.SHRINKAGE)
        .phrased(
            "the Mahalanobis distance based classifier [2]" + ClassCovariances.PHRASE,
            Works.LEDOIT_2004,
            Works.SCHLOEGL_2001);
  }

  @Override
  public Classifier configure(Settings settings) {
    ClassCovariances covariances = ClassCovariances.from(settings);
    return training -> fit(training, covariances);
  }

  public static QuadraticRule fit(Training training, ClassCovariances covariances) {
    List<Precision> precisions =
        covariances.fit(training).stream().map(ClassCovariances.Fitted::precision).toList();
    return new QuadraticRule(training.means(), precisions, new double[precisions.size()], false);
  }
}
