package discern.model.gaussian;

import discern.api.Internal;
import discern.model.Classifier;
import discern.model.LinearRule;
import discern.model.NeedsOnlyMoments;
import discern.model.Projection;
import discern.model.Training;
import java.util.List;

/**
 * Two-step and multi-step LDA, as configured.
 *
 * @param laterSizes for each step between the first and the last, how many groups of the step
 *     before it one of its groups joins; empty for two-step LDA
 */
@Internal
public record GroupedLda(Grouping grouping, List<Integer> laterSizes, Priors priors)
    implements Classifier, NeedsOnlyMoments {
  @Override
  public LinearRule fit(Training training) {
    return fit(training, grouping.of(training.layout()), laterSizes);
  }

  private LinearRule fit(Training training, List<int[]> groups, List<Integer> sizes) {
    if (sizes.isEmpty()) {
      return TwoStepLda.fit(training, groups, priors);
    }
    Projection groupScores = TwoStepLda.groupScores(training, groups);
    Training scores = training.map(groupScores);
    // With more than two classes a group has a score per class, and those stay together.
    long scoresPerGroup = scores.features() / groups.size();
    List<int[]> joined = Grouping.consecutive(scores.features(), scoresPerGroup * sizes.get(0));
    return groupScores.pullBack(fit(scores, joined, sizes.subList(1, sizes.size())));
  }
}
