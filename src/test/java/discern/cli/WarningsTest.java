package discern.cli;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.io.Storage;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.Subjects;
import discern.testing.Cli;
import discern.testing.Csv;
import discern.testing.Fixtures;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Warnings, permutation tests and shrinking studies, through the commands. */
class WarningsTest {
  @TempDir Path folder;

  private Cli run(Path study, String out, String... assignments) {
    List<Object> words = new ArrayList<>(List.of("run", study, "--out", folder.resolve(out)));
    Arrays.stream(assignments).forEach(assignment -> words.addAll(List.of("--set", assignment)));
    return Cli.run(words.toArray()).succeeded();
  }

  private List<Map<String, Object>> rows(String out, String table) {
    return Rows.read(folder.resolve(out), table);
  }

  @Test
  void aWarningIsPrintedStoredShownAndAccepted() throws IOException {
    Csv.write(folder.resolve("s1.csv"), Fixtures.normal(40, 3, 1), row -> row % 2);
    Files.copy(folder.resolve("s1.csv"), folder.resolve("s<b>.csv"));
    Path study =
        Cli.study(folder, Subjects.TABLES + "protocol: k-fold\npipelines: {p: {knn: 1}}\n");
    assertThat(Cli.run("check", study).succeeded().err())
        .startsWith("Warning: subject <b>: ")
        .endsWith("[duplicate-subjects]\n");
    assertThat(run(study, "out").err()).startsWith("Warning: subject <b>: ");
    assertThat(rows("out", "warnings"))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsOnlyKeys("code", "subject", "message")
                    .containsEntry("code", "duplicate-subjects")
                    .containsEntry("subject", "<b>"));
    assertThat(folder.resolve("out/report.html"))
        .content()
        .containsSubsequence("<h2>Warnings</h2>", "subject &lt;b&gt;: ", "<h2>Findings</h2>");

    assertThat(run(study, "out", "accept=[duplicate-subjects]").err()).doesNotContain("Warning");
    assertThat(rows("out", "warnings")).hasSize(1);
    assertThat(folder.resolve("out/report.html"))
        .content()
        .contains("The study accepts the warning duplicate-subjects");
    assertThat(Cli.run("check", study, "--set", "accept=duplicate-subject").refusal())
        .contains("Did you mean 'duplicate-subjects'?");
  }

  @Test
  void aTestFileThatCopiesTheTrainingFileIsRefused() throws IOException {
    Csv.write(folder.resolve("a.csv"), Fixtures.normal(40, 3, 1), row -> row % 2);
    Files.copy(folder.resolve("a.csv"), folder.resolve("b.csv"));
    Path study =
        Cli.study(
            folder,
            "{data: {files: a.csv, label: y, test: {files: b.csv}}, protocol: holdout, pipelines: {p: lda}}");
    assertThat(Cli.run("check", study).refusal())
        .contains("study.yaml:1: 100 % of the test epochs of subject 1 are exact copies");
  }

  @Test
  void aStudyThatShrinksHasTheAnswersOfAFreshFolder() {
    Subjects.writeTables(folder, 3, 60);
    Path study =
        Cli.study(
            folder,
            Subjects.TABLES
                + Subjects.PIPELINES
                + "  third: [knn]\nprotocol: {type: learning-curve, order: random, train-sizes: [10, 20, 40], repetitions: 4}");
    String[] less = {
      "data.subjects=[1, 2]",
      "pipelines.third=null",
      "protocol.train-sizes=[10, 40]",
      "protocol.repetitions=3"
    };
    run(study, "shrunk");
    run(study, "shrunk", less);
    run(study, "fresh", less);
    assertThat(rows("shrunk", "scores")).hasSize(108);
    for (String table :
        List.of(
            "summary",
            "summary_across_subjects",
            "comparisons",
            "comparisons_by_subject",
            "calibration")) {
      assertThat(rows("shrunk", table)).as(table).isNotEmpty().isEqualTo(rows("fresh", table));
    }
    assertThat(outline("shrunk"))
        .usingRecursiveComparison()
        .ignoringFields("storedFits")
        .isEqualTo(outline("fresh"));
    assertThat(folder.resolve("shrunk/report.html"))
        .content()
        .doesNotContain("A later run has not finished");
    assertThat(folder.resolve("fresh/warnings/part-0.parquet")).exists();
    assertThat(rows("fresh", "warnings")).isEmpty();
  }

  private Outline outline(String out) {
    return Outline.read(
        new ResultFolder(Storage.fromEnvironment().local(folder.resolve(out).toString())));
  }

  @Test
  void shufflesTellSignalFromNoiseWhateverTheCoresAndTheStops() {
    for (int s = 1; s <= 2; s++) {
      Csv.write(
          folder.resolve("s" + s + ".csv"), Csv.shifted(60, 3, s == 1 ? 2 : 0, s), row -> row % 2);
    }
    Path study =
        Cli.study(
            folder,
            Subjects.TABLES
                + "protocol: k-fold\npipelines: {p: lda}\nmetrics: [error, auc]\npermutations: 39");
    assertThat(run(study, "whole").out()).contains("39 shuffles");
    List<Map<String, Object>> tests = rows("whole", "permutation_tests");
    assertThat(tests)
        .hasSize(4)
        .allSatisfy(
            row -> {
              assertThat(real(row, "null_mean")).isCloseTo(0.5, within(0.05));
              assertThat(40 * real(row, "p_value"))
                  .isCloseTo(Math.rint(40 * real(row, "p_value")), within(1e-9));
              assertThat(real(row, "p_value") == 0.025).isEqualTo(row.get("subject").equals("1"));
            });
    assertThat(rows("whole", "permutation_tests_across_subjects")).hasSize(2);

    Cli.run(
            "run",
            study,
            "--out",
            folder.resolve("grown"),
            "--master",
            "local[1]",
            "--set",
            "permutations=7")
        .succeeded();
    run(study, "grown");
    assertThat(rows("grown", "permutation_tests")).isEqualTo(tests);
    run(study, "grown", "permutations=null");
    assertThat(folder.resolve("grown/permutation_tests")).doesNotExist();
  }
}
