package discern.results.internal.prose;

import discern.results.SpellerTables;
import discern.results.internal.inference.Inferences;
import discern.study.metric.Measure;
import discern.study.run.Plan;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.Map;

/** Chooses the measure that the answer leads with. */
final class Headline {
  /** Classes are unequal from three to two on. */
  private static final double UNEQUAL = 2.0 / 3 + 1e-9;

  private static final String AUC = "auc";

  private Headline() {}

  /**
   * The study's measures, the headline first. That is the first one listed. If none is listed, it
   * is the AUC for unequal classes, where accuracy mostly rewards answering the commonest.
   */
  static Map<String, Measure.Goal> measures(Inferences inferences) {
    Plan plan = inferences.plan();
    Map<String, Measure.Goal> measures = new LinkedHashMap<>();
    if (isFree(plan) && (hasUnequalClasses(plan) || isSpeller(plan)) && mostHaveAuc(inferences)) {
      measures.put(AUC, Measure.Goal.HIGHER);
    }
    measures.putAll(plan.measures());
    return measures;
  }

  /** Whether the selections that a speller gets right come before any measure. */
  static boolean isSpeller(Plan plan) {
    return isFree(plan) && SpellerTables.areOf(plan.study());
  }

  private static boolean isFree(Plan plan) {
    return plan.study().file().root().get("metrics").isEmpty();
  }

  /** Small folds may lack the rare class, and so have no AUC. */
  private static boolean mostHaveAuc(Inferences inferences) {
    return inferences.summaries().stream().mapToLong(s -> 2L * s.count(AUC) - s.count()).sum() > 0;
  }

  /**
   * By the rarest class over the commonest, in the mean over the test sets. A test set that lacks a
   * class has no AUC.
   */
  private static boolean hasUnequalClasses(Plan plan) {
    DoubleSummaryStatistics ratios =
        plan.surveys().stream()
            .flatMap(survey -> survey.audit().testShares().values().stream())
            .map(shares -> Arrays.stream(shares).summaryStatistics())
            .mapToDouble(shares -> shares.getMin() > 0 ? shares.getMin() / shares.getMax() : 1)
            .summaryStatistics();
    return ratios.getCount() > 0 && ratios.getAverage() <= UNEQUAL;
  }
}
