package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.linalg.Matrix;
import discern.model.ClassMeans;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.PseudoInverse;
import discern.model.Training;

/**
 * LDA as in Schlögl's (2001) equations 1.1 to 3.3: D(x) = (x − μ)ᵀC⁺(μ₁ − μ₀), with μ and C the
 * mean and covariance of all rows. With more classes, each is scored so against all the others.
 */
@AutoService(Plugin.class)
@Internal
public final class TotalCovarianceLda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "total-covariance-lda",
            "LDA with the covariance of all rows, and its threshold at their mean.")
        .phrased(
            "linear discriminant analysis with the covariance of all training trials and the threshold at their mean [1]",
            Works.SCHLOEGL_2001);
  }

  @Override
  public Classifier configure(Settings settings) {
    return (Classifier & NeedsOnlyMoments) TotalCovarianceLda::fit;
  }

  public static LinearRule fit(Training training) {
    Training all = SingleClassTraining.merged(training);
    Lda.requireSpread(all);
    ClassMeans means = ClassMeans.of(training);
    int classes = training.classes().size();
    int first = classes == 2 ? 1 : 0;
    // A class's mean less that of the other rows is (μₖ − μ) / (1 − πₖ).
    Matrix differences =
        Matrix.of(
            classes - first,
            training.features(),
            (k, j) -> means.deviations().get(k + first, j) / (1 - means.frequencies()[k + first]));
    Matrix weights = PseudoInverse.ofPooled(all).apply(differences);
    return new LinearRule(weights, weights.times(-1).times(means.total()));
  }
}
