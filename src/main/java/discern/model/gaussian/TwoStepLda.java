package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.citations.Works;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.Projection;
import discern.model.Training;
import java.util.List;

/**
 * Nguyen, Frenzel and Bandt's (2012) two-step LDA: δ(δ(x₁), …, δ(x_q)) for groups xⱼ of features.
 */
@AutoService(Plugin.class)
@Internal
public final class TwoStepLda implements ClassifierPlugin {
  @Override
  public Declaration declaration() {
    return new Declaration(
            "two-step-lda",
            "LDA within each group of features, then LDA on the groups' scores.",
            Grouping.PARAMETERS)
        .plus(List.of(Priors.PARAMETER))
        .phrased(
            "two-step linear discriminant analysis [1] on " + Grouping.PHRASE + Priors.PHRASE,
            Works.NGUYEN_2012);
  }

  @Override
  public Classifier configure(Settings settings) {
    return new GroupedLda(Grouping.from(settings), List.of(), Priors.from(settings));
  }

  /** Fisher's rule within each group, then once more on the groups' scores. */
  public static LinearRule fit(Training training, List<int[]> groups, Priors priors) {
    Projection groupScores = groupScores(training, groups);
    return groupScores.pullBack(Lda.fit(training.map(groupScores), CovarianceForm.FULL, priors));
  }

  static Projection groupScores(Training training, List<int[]> groups) {
    return Projection.blockwise(
        training.features(), groups, group -> Lda.weights(training.select(group)));
  }
}
