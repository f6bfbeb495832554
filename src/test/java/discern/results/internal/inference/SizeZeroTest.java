package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.results.Derived;
import discern.results.Outline;
import discern.results.Subjects;
import discern.stats.SampleMean;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SizeZeroTest {
  @TempDir Path folder;

  private Derived run(String sizes, String more) throws IOException {
    Path own = Files.createTempDirectory(folder, "run");
    Subjects.writeTables(own, 5, 200);
    return Derived.of(
        Subjects.TABLES
            + """
        protocol: {type: learning-curve, train-sizes: %s, sources: others}
        pipelines: {own: [shrinkage-lda], near: [knn], pooled: [pool-subjects, lda]}
        metrics: [auc]
        """
                .formatted(sizes)
            + more,
        own);
  }

  private static Map<String, Object> cost(Derived results, String pipeline, double score) {
    return results.rows("calibration", "pipeline", pipeline, "target_score", score).stream()
        .filter(row -> row.get("subject") == null)
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aPipelineThatNeedsNoTrialsSavesAllThatTheBaselineNeeds() throws IOException {
    String goal = "calibration: {score: [0.6, 0.88]}";
    Derived with = run("[0, 6, 100]", goal);
    Derived without = run("[6, 100]", goal);

    assertThat(cost(with, "own", 0.88))
        .containsEntry("status", "reached")
        .isEqualTo(cost(without, "own", 0.88));
    assertThat(cost(with, "own", 0.6))
        .containsEntry("status", "at smallest size")
        .isEqualTo(cost(without, "own", 0.6));
    assertThat(cost(with, "pooled", 0.88))
        .containsEntry("status", "reached")
        .containsEntry("trials_needed", 0.0)
        .containsEntry("trials_saved", cost(with, "own", 0.88).get("trials_needed"));
    Outline outline = Outline.read(with.folder());
    assertThat(outline.failures()).isEmpty();
    assertThat(String.join(" ", outline.findings()))
        .contains("no score for own and near", "pooled needs none");
  }

  @Test
  void onlyPipelinesThatLearnFromTheOtherSubjectsAreTreatedAsFolds() throws IOException {
    Derived results = run("[20]", "");

    assertThat(results.rows("comparisons"))
        .map(row -> row.get("pipeline_a") + " " + row.get("test_name"))
        .containsExactly("near sign-flip", "pooled corrected-t", "pooled corrected-t");
    Map.of("own", 1.0 / 5, "pooled", 1.2 * (1.0 / 5 + 1.0 / 4))
        .forEach(
            (pipeline, factor) -> {
              double[] means =
                  results.rows("summary", "pipeline", pipeline).stream()
                      .mapToDouble(row -> Derived.real(row, "mean"))
                      .toArray();
              assertThat(
                      Derived.real(
                          results.row("summary_across_subjects", "pipeline", pipeline), "mcse"))
                  .isCloseTo(Math.sqrt(factor * SampleMean.variance(means)), within(1e-12));
            });
  }
}
