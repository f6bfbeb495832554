package discern.model.gaussian;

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
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.PseudoInverse;
import discern.model.Training;
import java.util.function.UnaryOperator;

/** Fisher's linear discriminant: w = Σ⁺(μ₁ − μ₀), with Σ the pooled within-class covariance. */
@AutoService(Plugin.class)
@Internal
public final class Lda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "lda",
            "Linear discriminant analysis; a singular covariance gets a pseudo-inverse.",
            CovarianceForm.PARAMETER,
            Priors.PARAMETER)
        .phrased(
            "linear discriminant analysis [1]{covariance|diagonal: with a diagonal covariance}"
                + Priors.PHRASE,
            Works.FISHER_1936);
  }

  @Override
  public Classifier configure(Settings settings) {
    CovarianceForm form = settings.get(CovarianceForm.PARAMETER);
    Priors priors = Priors.from(settings);
    return (Classifier & NeedsOnlyMoments) training -> fit(training, form, priors);
  }

  public static LinearRule fit(Training training, CovarianceForm form, Priors priors) {
    double[] probabilities = priors.of(training);
    double[] scales = requireSpread(training);
    UnaryOperator<Matrix> solver =
        form == CovarianceForm.FULL
            ? PseudoInverse.ofPooled(training)
            : rows -> rows.scaleColumns(scales).scaleColumns(scales);
    return LinearRule.gaussian(training.means(), probabilities, solver);
  }

  /** The weights of Fisher's scores, all zero if no feature varies. */
  public static Matrix weights(Training training) {
    return LinearRule.gaussian(
            training.means(), training.frequencies(), PseudoInverse.ofPooled(training))
        .weights();
  }

  /** The features' {@link PseudoInverse#scales}, or a failed fit if they are all constant. */
  public static double[] requireSpread(Training training) {
    double[] scales = PseudoInverse.scales(training);
    if (Vectors.sum(scales) == 0) {
      throw new FitException("no feature varies within the classes of the training set");
    }
    return scales;
  }
}
