package discern.results.internal.prose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.linalg.Matrix;
import discern.results.Derived;
import discern.results.Outline;
import discern.study.CellDefinition;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answer, and the tables of verdicts and winners that it must agree with. */
class VerdictTextTest {
  /** The two differ in the sixth decimal, but nearly always in one direction. */
  private static final String TRIFLE =
      """
      data: {simulate: gaussian, variables: 20}
      protocol: {type: monte-carlo, train-sizes: 100, repetitions: 30}
      pipelines: {plain: [lda], shrunk: [{shrinkage-lda: {gamma: 0.0001}}]}
      metrics: [auc, kappa]
      """;

  private static final String HALVES =
      "pipelines: {one: [{pick-channels: [1]}, lda], all: [lda]}\n";

  @TempDir Path folder;

  private int runs;

  private Derived run(String yaml) throws IOException {
    return Derived.of(yaml, Files.createDirectory(folder.resolve("run" + runs++)));
  }

  private static List<String> answer(Derived results) {
    List<String> answer = Outline.read(results.folder()).answer();
    assertThat(answer).hasSizeBetween(1, 3);
    return answer;
  }

  @Test
  void aSignificantTrifleIsEquivalentAndWinsNothing() throws IOException {
    Derived results = run(TRIFLE);

    assertThat(results.row("comparisons", "metric", "auc"))
        .containsEntry("better", "shrunk")
        .containsEntry("verdict", "equivalent")
        .containsEntry("smallest_difference", 0.01)
        .containsEntry("count_needed", null);
    assertThat(results.row("comparisons", "metric", "kappa"))
        .containsEntry("smallest_difference", 0.02);
    assertThat(results.row("winners", "metric", "auc"))
        .containsEntry("verdict", "equivalent")
        .containsEntry("runner_up", "plain")
        .containsEntry("contenders", 1);
    assertThat(answer(results).get(0)).endsWith("is equivalent, within 0.01, to plain.");
  }

  /** With classes of one size, the two kinds of LDA are one rule, computed in two ways. */
  @Test
  void ofTwoEqualPipelinesTheSameIsAlwaysTheRunnerUp() throws IOException {
    Derived results =
        run(
"""
grid: {variables: [3, 4, 5, 6, 7, 8, 9, 10]}
data: {simulate: gaussian, variables: $variables, distance: 3, variances: [1, 4]}
protocol: {type: monte-carlo, train-sizes: [1000], repetitions: 2}
pipelines: {total: [total-covariance-lda], plain: [lda], QDA: [qda]}
metrics: [error]
""");
    assertThat(results.rows("winners", "pipeline", "QDA"))
        .hasSize(8)
        .allMatch(row -> row.get("runner_up").equals("total"));
  }

  @Test
  void theStudySaysWhatMattersAndNoScoreChanges() throws IOException {
    Derived results = run(TRIFLE + "smallest-difference: {auc: 0}");

    assertThat(results.row("comparisons", "metric", "auc")).containsEntry("verdict", "different");
    assertThat(results.row("comparisons", "metric", "kappa"))
        .containsEntry("verdict", "equivalent");
    assertThat(answer(results).get(0)).contains("shrunk", "is clearly best");
    assertThat(CellDefinition.of(results.plan().study().cell(0)))
        .isEqualTo(CellDefinition.of(Studies.parse(TRIFLE).cell(0)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 | write 0.02",
        "-0.1 | smallest-difference",
        "[0.1] | smallest-difference",
        "{acu: 0.1} | Did you mean 'auc'",
        "{auc: much} | smallest-difference.auc"
      })
  void aSenselessValueIsRefused(String value, String told) {
    assertThatThrownBy(() -> run(TRIFLE + "smallest-difference: " + value))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.yaml:5", told);
  }

  @Test
  void theLowestErrorWinsAndNoiseHasNoWinner() throws IOException {
    Derived results =
        run(
            HALVES
                + """
        grid: {lead: [0, 1]}
        data: {simulate: gaussian, means: [[0, 0, 0], [$lead, $lead, $lead]]}
        protocol: {type: monte-carlo, train-sizes: [40, 80], repetitions: 10, test-size: 100}
        metrics: [error]
        """);

    assertThat(results.rows("winners", "lead", 0L))
        .hasSize(2)
        .allMatch(row -> row.get("verdict").equals("at chance"));
    assertThat(results.rows("winners", "lead", 1L))
        .hasSize(2)
        .allSatisfy(
            row -> {
              assertThat(row).containsEntry("pipeline", "all").containsEntry("verdict", "best");
              assertThat(Derived.real(row, "lead_")).isGreaterThan(0.05);
            });
    assertThat(answer(results))
        .hasSize(2)
        .containsExactly(
            "In error over whole curves, all is clearly best in 1 of 2 cells; none surely beats chance in 1.",
            "Size by size, all is clearly best in 2 of 4 settings; none surely beats chance in 2.");
  }

  @Test
  void tooFewSubjectsAreToldHowManyItTakes() throws IOException {
    Derived results =
        run(
            HALVES
                + "data: {simulate: gaussian, means: [[0, 0, 0], [1, 1, 1]], subjects: 3, epochs: 200}\nprotocol: k-fold\nmetrics: [auc]");

    int needed = (Integer) results.row("comparisons").get("count_needed");
    assertThat(needed).isGreaterThanOrEqualTo(6);
    assertThat(results.row("winners"))
        .containsEntry("verdict", "open")
        .containsEntry("count_needed", needed);
    assertThat(results.rows("comparisons_by_subject"))
        .hasSize(3)
        .allMatch(row -> row.get("count_needed") == null);
    assertThat(results.rows("winners_by_subject")).hasSize(3);
    assertThat(String.join("\n", answer(results)))
        .containsSubsequence(
            "none is clearly best: all",
            "This rests on 3 subjects",
            "About %s subjects in all (%s more) would probably settle it."
                .formatted(needed, needed - 3));
  }

  /** QDA fails on the hard subjects, so its mean is the higher one though it does not lead. */
  @Test
  void failedFitsAreNamedAndMakeNoMeanTheHighest() throws IOException {
    Path data = Files.createDirectory(folder.resolve("data"));
    for (int subject = 1; subject <= 12; subject++) {
      Matrix noise = Fixtures.normal(60, 2, subject);
      StringBuilder table = new StringBuilder("a,b,y\n");
      for (int row = 0; row < noise.rows(); row++) {
        boolean easy = subject <= 4;
        table.append(
            "%s,%s,%s\n"
                .formatted(
                    noise.get(row, 0) + (easy ? 2.5 : 0.3) * (row % 2),
                    easy ? noise.get(row, 1) : 1,
                    row % 2));
      }
      Files.writeString(data.resolve(subject + ".csv"), table);
    }
    Derived results =
        run(
            """
      data: {files: "%s/{subject}.csv", label: y}
      protocol: {type: learning-curve, order: random, train-sizes: [8, 10], test-size: 0.5}
      pipelines: {LDA: [lda], QDA: [qda]}
      metrics: [accuracy]
      calibration: 0.99
      """
                .formatted(data));
    assertThat(results.rows("winners")).allMatch(row -> row.get("pipeline").equals("LDA"));
    assertThat(
            Derived.real(
                results.row("summary_across_subjects", "pipeline", "QDA", "train_size", 10),
                "mean"))
        .isGreaterThan(Derived.real(results.row("winners", "train_size", 10), "mean"));
    assertThat(String.join("\n", answer(results)))
        .contains("Some fits failed", "LDA has accuracy", "on which both pipelines fit")
        .doesNotContain("highest");
  }

  @Test
  void aScoreThatMayBeLuckIsGivenWithItsInterval() throws IOException {
    Derived results =
        run(
            "{data: {simulate: gaussian, means: [[0], [0]], epochs: 40}, protocol: k-fold, pipelines: {p: lda}, metrics: [auc]}");
    assertThat(answer(results).get(2))
        .matches("p has AUC 0.* from luck: its 95 % interval is 0\\.\\d+ to 0\\.\\d+\\.");
  }

  @Test
  void onePipelineHasNoRival() throws IOException {
    Derived results =
        run(
            "{data: {simulate: gaussian}, protocol: {type: monte-carlo, train-sizes: 40, repetitions: 3}, pipelines: {p: lda}}");

    assertThat(results.row("winners", "metric", "auc"))
        .containsEntry("verdict", "alone")
        .containsEntry("lead", null);
    assertThat(answer(results).get(0)).startsWith("p has accuracy 0.");
  }

  @Test
  void dataSetsAreAnsweredTogether() throws IOException {
    String data = "{simulate: gaussian, means: [[0, 0, 0], [1, 1, %s]], subjects: 5, epochs: 100}";
    Derived results =
        run(
            HALVES
                + "datasets: {a: %s, b: %s}\nprotocol: k-fold\nmetrics: [auc]"
                    .formatted(data.formatted(1), data.formatted(1.2)));

    assertThat(
            results.rows("winners").stream()
                .map(row -> row.get("dataset") + " " + row.get("verdict")))
        .containsExactlyInAnyOrder("null best", "a open", "b open");
    assertThat(answer(results).get(0))
        .startsWith("Over all data sets, in AUC, all is clearly best");
  }
}
