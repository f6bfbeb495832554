package discern.model.gaussian;

import com.google.auto.service.AutoService;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.linalg.Vectors;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.model.LinearRule;
import discern.model.Projection;
import discern.model.Training;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Nguyen, Frenzel and Bandt's (2012) two-step LDA: δ(δ(x₁), …, δ(x_q)) for groups xⱼ of features.
 */
@AutoService(Plugin.class)
public final class TwoStepLda implements ClassifierPlugin {
  private static final Parameter<Optional<Integer>> GROUP_SIZE =
      Parameter.optional(
          "group-size",
          Type.integer(1),
          "Consecutive features per group. Default: one time point.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
        "two-step-lda",
        "LDA within each group of features, then LDA on the groups' scores.",
        GROUP_SIZE,
        Priors.PARAMETER);
  }

  @Override
  public Classifier configure(Settings settings) {
    Optional<Integer> groupSize = settings.get(GROUP_SIZE);
    Priors priors = Priors.from(settings);
    return training -> {
      if (groupSize.isEmpty() && training.layout().length() == 1) {
        throw settings.refuse(
            "these features have no time points, so two-step-lda needs 'group-size'.");
      }
      int size = groupSize.orElse(training.layout().channels());
      return fit(training, consecutive(training.features(), size), priors);
    };
  }

  /** Fisher's rule within each group, then once more on the groups' scores. */
  public static LinearRule fit(Training training, List<int[]> groups, Priors priors) {
    Projection groupScores =
        Projection.blockwise(
            training.features(), groups, group -> Lda.weights(training.select(group)));
    return groupScores.pullBack(Lda.fit(training.map(groupScores), CovarianceForm.FULL, priors));
  }

  /** Groups of {@code size} consecutive features; the last holds what remains. */
  public static List<int[]> consecutive(int features, int size) {
    List<int[]> groups = new ArrayList<>();
    for (long from = 0; from < features; from += size) {
      groups.add(Vectors.range((int) from, (int) Math.min(features, from + size)));
    }
    return groups;
  }
}
