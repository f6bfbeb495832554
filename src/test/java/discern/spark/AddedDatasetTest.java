package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.results.Subjects;
import discern.testing.Cli;
import java.util.List;
import org.junit.jupiter.api.Test;

class AddedDatasetTest extends OnSession {
  private static final String NAME = "../o'b <i>";
  private static final String FIRST = "{files: 's{subject}.csv', label: y}";
  private static final String SECOND =
      "{simulate: gaussian, variables: 6, subjects: 2, epochs: 50}";
  private static final String REST =
      """
      protocol: {type: learning-curve, train-sizes: [32, 12, 20]}
      permutations: 2
      analyses: [{feature-tests: {sets: {raw: [{pick-channels: [1]}]}}}]
      """
          + Subjects.PIPELINES;

  private StudyResults run(String data, String out, String... assignments) {
    return run(job(data + "\n" + REST, assignments).data(folder.toString()), out);
  }

  @Test
  void aStudyGainsDataSetsAndComputesOnlyThose() {
    Subjects.writeTables(folder, 2, 50);
    Subjects.writeTables(folder, 1, 30);
    String both = "datasets: {\"%s\": %s, old: %s}".formatted(NAME, FIRST, SECOND);

    run("data: " + SECOND, "grown");
    assertThatThrownBy(() -> run("datasets: {a: " + FIRST + "}", "grown"))
        .hasMessageContaining("none of the data sets gives the study");
    assertThat(run("datasets: {old: " + SECOND + "}", "grown").computedRows()).isZero();
    assertThat(run(both, "grown").computedRows()).isEqualTo(2 * 2 * 2);
    run(both, "fresh");

    assertSameTables(
        "grown",
        "fresh",
        "scores",
        "comparisons",
        "meta_analysis",
        "permutation_tests",
        "feature_tests",
        "warnings");
    for (String table : List.of("scores", "permutation_tests", "feature_tests")) {
      assertThat(
              rows("grown", table).stream()
                  .filter(row -> row.get("dataset").equals(NAME))
                  .map(row -> row.get("train_size")))
          .as(table)
          .containsOnly(12, 20);
    }
    assertThatThrownBy(() -> run(both, "grown", "datasets.old.epochs=60"))
        .hasMessageContainingAll("the data was", "data set 'old'");
    assertThatThrownBy(() -> run("datasets: {other: " + SECOND + "}", "grown", "seed=2"))
        .hasMessageContaining("the seed was 1");
    run("datasets: {old: " + SECOND + "}", "grown");
    for (String dataset : List.of(NAME, "old")) {
      Cli.run(
              "replay",
              folder.resolve("grown"),
              "dataset=" + dataset,
              "subject=1",
              "train_size=20",
              "pipeline=left")
          .succeeded();
    }
  }
}
