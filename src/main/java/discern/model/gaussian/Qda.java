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
import java.util.Arrays;
import java.util.List;

/** Quadratic discriminant analysis: log πₖ − (log det Σₖ + (x − μₖ)ᵀΣₖ⁻¹(x − μₖ)) / 2. */
@AutoService(Plugin.class)
@Internal
public final class Qda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "qda",
            "Quadratic discriminant analysis: a Gaussian with its own covariance for each class.",
            CovarianceForm.PARAMETER,
            ClassCovariances.SHRINKAGE,
            Priors.PARAMETER)
        .phrased(
            "quadratic discriminant analysis" + ClassCovariances.PHRASE + Priors.PHRASE,
            Works.LEDOIT_2004);
  }

  @Override
  public Classifier configure(Settings settings) {
    ClassCovariances covariances = ClassCovariances.from(settings);
    Priors priors = Priors.from(settings);
    return training -> fit(training, covariances, priors);
  }

  public static QuadraticRule fit(Training training, ClassCovariances covariances, Priors priors) {
    double[] probabilities = priors.of(training);
    List<ClassCovariances.Fitted> classes = covariances.fit(training);
    double[] offsets = new double[classes.size()];
    Arrays.setAll(offsets, k -> Math.log(probabilities[k]) - classes.get(k).logDeterminant() / 2);
    List<Precision> precisions = classes.stream().map(ClassCovariances.Fitted::precision).toList();
    return new QuadraticRule(training.means(), precisions, offsets, true);
  }
}
