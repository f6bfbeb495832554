package discern.cli;

import discern.config.internal.Listing;
import discern.linalg.Backend;
import discern.study.Cell;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.study.run.Survey;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Fits a study's pipelines until one fit succeeds, so that {@code check} does not call a study
 * valid that can give no score.
 */
final class TrialFit {
  /** The multiplications from which a fit takes longer than loading OpenBLAS. */
  private static final double LARGE = 2e8;

  private TrialFit() {}

  /**
   * Refuses a study that fails for every cell, subject and pipeline, in the first and last split of
   * the smallest and largest size.
   */
  static void requireOneSuccess(Plan plan, SubjectCache cache) {
    Map<String, String> reasons = new LinkedHashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Evaluator evaluator = new Evaluator(cell, survey.classes());
      List<Integer> sizes = survey.design().sizes();
      try (SplitSeries splits = cache.open(cell, survey.subject())) {
        for (int size : new TreeSet<>(List.of(Collections.min(sizes), Collections.max(sizes)))) {
          if (Math.pow(survey.layout().features(), 2) * size > LARGE) {
            Backend.choose(Backend.Choice.AUTO);
          }
          for (int repetition : new TreeSet<>(List.of(0, survey.design().repetitions() - 1))) {
            SplitData split = splits.at(size, repetition);
            for (String name : cell.pipelines().keySet()) {
              if (!(evaluator.evaluate(split, List.of(name)).get(0)
                  instanceof Outcome.Failed failed)) {
                return;
              }
              reasons.put(name, "'" + name + "': " + failed.reason());
            }
          }
        }
      }
    }
    throw plan.study()
        .file()
        .root()
        .get("pipelines")
        .orElseThrow()
        .place()
        .refuse(
            "every fit that was tried has failed, so a run would give no score. "
                + Listing.withSemicolons(List.copyOf(reasons.values()), 3));
  }
}
