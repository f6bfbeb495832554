package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Interval;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.citations.Works;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.Training;
import java.util.function.ToDoubleFunction;

/** LDA with the covariance shrunk toward a multiple of the identity (Blankertz et al. 2011). */
@AutoService(Plugin.class)
@Internal
public final class ShrinkageLda implements ClassifierPlugin {
  private enum Choice implements ToDoubleFunction<Training> {
    AUTO,
    CV;

    @Override
    public double applyAsDouble(Training training) {
      if (this == AUTO) {
        return Shrinkage.ledoitWolf(training);
      }
      double gamma = ShrinkagePath.crossValidated(training);
      training.chose("shrinkage-lda.gamma", Interval.plain(gamma));
      return gamma;
    }
  }

  private static final Parameter<ToDoubleFunction<Training>> GAMMA =
      Parameter.withDefault(
          "gamma",
          Type.fraction()
              .<ToDoubleFunction<Training>>map(gamma -> training -> gamma)
              .or(Type.choice(Choice.class).map(choice -> choice)),
          "auto",
          "The shrinkage; `auto` is Ledoit and Wolf's, from the pooled residuals; `cv` is"
              + " the one with the best AUC in 5-fold cross-validation on the training rows.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "shrinkage-lda",
            "LDA with the covariance shrunk toward a multiple of the identity.",
            GAMMA,
            Priors.PARAMETER)
        .phrased(
            "shrinkage linear discriminant analysis [1] with {gamma|auto:the Ledoit–Wolf shrinkage intensity [2]|cv:the shrinkage intensity that had the best AUC in cross-validation on the training trials (up to 5 folds)|a shrinkage intensity of {gamma}}"
                + Priors.PHRASE,
            Works.BLANKERTZ_2011,
            Works.LEDOIT_2004);
  }

  @Override
  public Classifier configure(Settings settings) {
    ToDoubleFunction<Training> gamma = settings.get(GAMMA);
    Priors priors = Priors.from(settings);
    Classifier lda = training -> fit(training, gamma.applyAsDouble(training), priors);
    return gamma == Choice.CV ? lda : (Classifier & NeedsOnlyMoments) lda::fit;
  }

  public static LinearRule fit(Training training, double gamma, Priors priors) {
    double[] probabilities = priors.of(training);
    Lda.requireSpread(training);
    training.note("shrinkage", () -> gamma);
    return LinearRule.gaussian(training.means(), probabilities, Shrinkage.solver(training, gamma));
  }
}
