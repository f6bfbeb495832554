package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.io.Storage;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.Subjects;
import discern.results.Tables;
import discern.testing.Cli;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatasetsTest {
  private static final String LAB = "{files: 'lab/s{subject}.csv', label: y}";
  private static final String DRAWN = "{simulate: gaussian, variables: 6, subjects: 4, epochs: 40}";
  private static final String LONE = "{simulate: gaussian, variables: 7, epochs: 90}";
  private static final String BOTH = "datasets: {lab: " + LAB + ", drawn: " + DRAWN + "}\n";
  private static final String CURVE = "protocol: {type: learning-curve, train-sizes: [12, 24]}\n";

  @TempDir Path folder;

  @BeforeEach
  void writeSubjects() throws IOException {
    Subjects.writeTables(Files.createDirectory(folder.resolve("lab")), 3, 60);
  }

  private Derived run(String yaml) throws IOException {
    Derived results = Derived.of(yaml + Subjects.PIPELINES, folder);
    Path kept = Files.move(results.path(), Files.createTempDirectory(folder, "run").resolve("out"));
    return new Derived(
        kept,
        new ResultFolder(Storage.fromEnvironment().local(kept.toString())),
        results.plan(),
        results.reducer());
  }

  private Cli command(String name, String yaml, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(name, Cli.study(folder, yaml + Subjects.PIPELINES)), Arrays.stream(more))
            .toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: learning-curve, order: random, train-sizes: [12, 24], repetitions: 2}",
        "{type: k-fold, folds: 3}"
      })
  void aDataSetHasTheRowsThatItHasAlone(String protocol) throws IOException {
    String rest = "grid: {s: [1, 2]}\nseed: $s\npredictions: true\nprotocol: " + protocol + "\n";
    Derived all =
        run("datasets: {lab: %s, drawn: %s, 1.0: %s}\n".formatted(LAB, DRAWN, LONE) + rest);

    for (Map.Entry<String, String> block :
        Map.of("lab", LAB, "drawn", DRAWN, "1.0", LONE).entrySet()) {
      Derived alone = run("data: " + block.getValue() + "\n" + rest);
      assertThat(alone.rows("comparisons")).isNotEmpty();
      assertThat(alone.path().resolve("meta_analysis")).doesNotExist();
      for (String table :
          Stream.concat(Stream.of("scores", "predictions", "influence"), Tables.DERIVED.stream())
              .filter(t -> !List.of("meta_analysis", "line_axes").contains(t))
              .toList()) {
        List<Map<String, Object>> own = all.rows(table, "dataset", block.getKey());
        own.forEach(row -> row.remove("dataset"));
        assertThat(own).as(block.getKey() + " " + table).isEqualTo(alone.rows(table));
      }
    }
    // Under k-fold the data sets differ in size, and are combined all the same.
    assertThat(all.rows("meta_analysis").stream().filter(row -> row.get("dataset") == null))
        .isNotEmpty()
        .allMatch(row -> row.get("count").equals(8));
  }

  @Test
  void theMetaAnalysisRepeatsTheComparisonsOverSubjectsAndCombinesThem() throws IOException {
    Derived results =
        run("datasets: {lab: %s, drawn: %s, lone: %s}\n".formatted(LAB, DRAWN, LONE) + CURVE);
    List<Map<String, Object>> rows =
        results.rows("meta_analysis", "train_size", 24, "metric", "auc");
    Map<String, Object> combined =
        rows.stream().filter(row -> row.get("dataset") == null).findFirst().orElseThrow();

    assertThat(rows).hasSize(4);
    assertThat(combined.keySet())
        .containsExactly(
            "dataset",
            "train_size",
            "metric",
            "pipeline_a",
            "pipeline_b",
            "count",
            "difference",
            "ci_low",
            "ci_high",
            "effect_size",
            "p_value");
    double effect = 0;
    for (String name : List.of("lab", "drawn")) {
      Object[] key = {"dataset", name, "train_size", 24, "metric", "auc"};
      Map<String, Object> own = results.row("meta_analysis", key);
      assertThat(results.row("comparisons", key)).containsAllEntriesOf(own);
      effect += Math.sqrt((Integer) own.get("count")) * Derived.real(own, "effect_size");
    }
    assertThat(Derived.real(combined, "effect_size"))
        .isCloseTo(effect / (Math.sqrt(3) + 2), within(1e-12));
    Object[] lone = {"dataset", "lone", "train_size", 24, "metric", "auc"};
    assertThat(results.row("meta_analysis", lone))
        .containsEntry("count", 1)
        .containsEntry("p_value", null)
        .containsEntry("ci_low", null)
        .containsEntry("difference", results.row("comparisons", lone).get("difference"));
  }

  @Test
  void theFindingsSpeakOfAllDataSetsAndThenOfEach() {
    Derived results =
        Derived.of(
            """
        datasets:
          a: {simulate: gaussian, variables: 8, subjects: 5, epochs: 200}
          b: {simulate: gaussian, variables: 9, subjects: 5, epochs: 200}
        protocol: {type: holdout, train: 100}
        pipelines: {one: [{pick-channels: [1]}, knn], all: [shrinkage-lda]}
        """,
            folder);
    Outline outline = Outline.read(results.folder());

    assertThat(outline.datasets()).containsExactly("a", "b");
    assertThat(String.join("\n", outline.findings()))
        .containsSubsequence(
            "With the data sets combined, all ranks first",
            "ahead of every other",
            "10 subjects of 2 data sets",
            "In a (5 subjects)",
            "no lead over all the rest is clear",
            "In b");
    assertThat(outline.methods())
        .contains("In “b”, the data were simulated", "Stouffer")
        .doesNotContain("dataset =");
  }

  @Test
  void underMonteCarloTheRepetitionsAreTheUnits() throws IOException {
    Derived results =
        run(
            """
        datasets: {a: {simulate: gaussian, variables: 6}, b: {simulate: gaussian, variables: 7}}
        protocol: {type: monte-carlo, train-sizes: [20], repetitions: 9}
        """);

    assertThat(results.rows("meta_analysis", "metric", "auc"))
        .allMatch(row -> row.get("p_value") != null)
        .map(row -> row.get("count"))
        .containsExactly(9, 9, 18);
  }

  @Test
  void aDataSetStopsAtTheLargestSizeThatAllItsSubjectsGive() throws IOException {
    Subjects.writeTables(folder.resolve("lab"), 1, 30);
    String sizes = "protocol: {type: learning-curve, train-sizes: [50, 12, 32]}\n";
    Derived results = run("datasets: {lab: %s, lone: %s}\n".formatted(LAB, LONE) + sizes);

    assertThat(results.rows("scores", "dataset", "lab"))
        .hasSize(6)
        .allMatch(row -> row.get("train_size").equals(12));
    assertThat(results.rows("meta_analysis", "metric", "auc", "train_size", 50))
        .map(row -> row.get("count"))
        .containsExactly(1, 1);
    assertThat(results.row("warnings", "code", "sizes-left-out"))
        .containsEntry("dataset", "lab")
        .containsEntry("subject", "1")
        .extractingByKey("message")
        .asString()
        .contains("32 or 50", "stops at 12");
    assertThat(command("check", "data: " + LAB + "\n" + sizes).refusal())
        .contains("cannot train on 50");
    assertThat(command("check", BOTH + sizes, "--set", "protocol.train-sizes=[32, 50]").refusal())
        .contains("cannot train on 32", "data set 'lab'");
  }

  @Test
  void oneRecordingInTwoDataSetsIsWarnedOf() throws IOException {
    String other =
        "{files: 'lab/s{subject}.csv', label: y, subjects: [2], channels: [f, e, d, c, b, a]}";
    Derived results =
        run("datasets: {lab: %s, again: %s, a: %s, b: %3$s}\n".formatted(LAB, other, LONE) + CURVE);

    assertThat(results.rows("warnings", "code", "duplicate-subjects"))
        .map(row -> row.get("dataset") + " " + row.get("subject"))
        .containsExactly("again 2", "b 1");
  }

  @Test
  void aCellFindsTheOtherDataSetsAtItsPointOfTheGrid() {
    Study study =
        Studies.parse(
            BOTH + "grid: {s: [5, 6, 7]}\nseed: $s\n" + CURVE + Subjects.PIPELINES, folder);

    assertThat(study.cell(1).otherDatasets())
        .map(Cell::coordinates)
        .containsExactly(List.of("drawn", 6L));
    assertThat(study.cell(5).otherDatasets())
        .map(Cell::subjects)
        .containsExactly(List.of("1", "2", "3"));
  }

  @Test
  void mistakesAreRefusedAtTheirPlace() {
    Map.of(
            BOTH + "data: " + LAB,
            "study.yaml:2: a study has 'data' or 'datasets', not both",
            "datasets: {}",
            "study.yaml:1: 'datasets' must be {name: a data block}",
            "datasets: [" + LAB + "]",
            "'datasets' must be {name: a data block}",
            "datasets: " + LAB,
            "the data set 'files' must be a block",
            "datasets: {'': " + LAB + "}",
            "a data set needs a name",
            "datasets: {a: {file: x}}",
            "Did you mean 'files'?",
            BOTH + "grid: {Dataset: [1]}\nseed: $Dataset",
            "study.yaml:2: 'datasets' gives the results a column")
        .forEach(
            (yaml, message) ->
                assertThat(command("check", yaml + "\n" + CURVE).refusal()).contains(message));
  }

  @Test
  void theCommandsTakeDataSets() {
    String study = "datasets: {v1.2: %s, drawn: %s}\n".formatted(LAB, DRAWN) + CURVE;
    Path file = folder.resolve("epochs.npz");

    assertThat(command("check", study, "--set", "datasets.v1.2.subjects=[3]").succeeded().out())
        .containsSubsequence(
            "fits:   20", "data set v1.2:\n  subject 3", "data set drawn:\n  subject 1");
    assertThat(command("epochs", study, "--out", file).refusal())
        .contains("v1.2, drawn", "--dataset");
    assertThat(command("epochs", study, "--out", file, "--dataset", "drwn").refusal())
        .contains("Did you mean 'drawn'?");
    assertThat(command("epochs", study, "--out", file, "--dataset", "drawn").succeeded().out())
        .contains("subject 4");
  }
}
