package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.io.parquet.Footer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;

/** The columns by which predictions are joined to the user's trials. */
class PredictionsTest extends OnSession {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  private final Random random = new Random(1);

  private void write(String file, String header, int rows, IntFunction<String> row)
      throws IOException {
    Files.writeString(
        folder.resolve(file),
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private List<Map<String, Object>> predictions(String data, String protocol, String... more) {
    String study = "{data: {%s}, protocol: %s, pipelines: {p: nearest-mean}, predictions: true}";
    run(job(study.formatted(data, protocol), more).data(folder.toString()), "out");
    return rows("out", "predictions");
  }

  private static List<Object> column(List<Map<String, Object>> rows, String name) {
    return rows.stream().map(row -> row.get(name)).toList();
  }

  @Test
  void aRecordingsTrialsAreCountedThroughItsFilesBeforeAnyIsDropped() throws IOException {
    // Ten trials in each file, each followed by a response. Both files lose their last trial.
    for (int file = 1; file <= 2; file++) {
      int artefact = file == 1 ? 25 : -1;
      write(
          "run" + file + ".csv",
          "C3,code",
          97,
          t ->
              (t == artefact ? 1000 : random.nextGaussian())
                  + ","
                  + (t % 10 == 4 ? 1 + t / 10 % 2 : t % 10 == 6 ? 9 : 0));
    }
    List<Map<String, Object>> rows =
        predictions(
            "files: run*.csv, events: code, classes: {left: 1, right: 2}, sample-rate: 10, epoch: [0, 0.5], reject: {peak-to-peak: 100}",
            "{type: k-fold, folds: 2}");
    assertThat(column(rows, "input_index"))
        .containsExactlyInAnyOrder(0, 1, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 14, 15, 16, 17, 18);
    for (Map<String, Object> row : rows) {
      int index = (Integer) row.get("input_index");
      assertThat(row)
          .containsEntry("file", "run" + (1 + index / 10) + ".csv")
          .containsEntry("label_name", index % 2 == 0 ? "left" : "right")
          .containsEntry("predicted_name", (Double) row.get("score") > 0 ? "right" : "left")
          .doesNotContainKey("score_left");
      assertThat((Double) row.get("onset")).isCloseTo(index % 10 + 0.4, within(1e-9));
    }
  }

  @Test
  void windowsShareTheirStretchsIndex() throws IOException {
    write("a.csv", "C3,state", 240, t -> random.nextGaussian() + "," + (1 + t / 30 % 2));
    assertThat(
            predictions(
                "files: a.csv, label: state, sample-rate: 10, windows: {seconds: 1}",
                "{type: k-fold, folds: 2}"))
        .hasSize(24)
        .allSatisfy(
            row ->
                assertThat(row.get("input_index"))
                    .isEqualTo((int) ((Double) row.get("onset") / 3)));
  }

  @Test
  void aTablesRowsAreCountedForEachSubjectWhateverTheirLabel() throws IOException {
    List<String> labels = List.of("a", "b", "c", "unused");
    write(
        "a.csv",
        "who,y,x",
        48,
        row -> "s" + row % 2 + "," + labels.get(row / 2 % 4) + "," + random.nextGaussian());
    List<Map<String, Object>> rows =
        predictions(
            "files: a.csv, subject: who, label: y, classes: [c, a, b]",
            "{type: leave-one-out, by: subject}");
    assertThat(rows).hasSize(36);
    for (Map<String, Object> row : rows) {
      int epoch = (Integer) row.get("epoch");
      assertThat(row)
          .containsEntry("input_index", epoch + epoch / 3)
          .containsEntry("label_name", labels.get(epoch % 3))
          .containsEntry("file", "a.csv")
          .containsEntry("onset", null)
          .containsEntry("score_" + row.get("predicted_name"), row.get("score"));
      assertThat(List.of("score_a", "score_b", "score_c"))
          .allMatch(name -> (Double) row.get(name) <= (Double) row.get("score"));
    }
  }

  @Test
  void allFilesGainTheScoresOfNewClassesAndKeepThem() {
    String study =
        """
        grid: {kinds: [2], file: [1]}
        data: {simulate: gaussian, variables: 4, classes: $kinds, distance: $file, epochs: 24}
        protocol: {type: k-fold, folds: 2}
        pipelines: {p: nearest-mean}
        predictions: true
        """;
    for (String counts : List.of("[2]", "[4]", "[3]")) {
      run(job(study, "grid.kinds=" + counts), "out");
    }
    run(job(study, "grid.kinds=[4, 3, 2]"), "fresh");
    assertSameTables("out", "fresh", "predictions");
    assertThat(results("out").files("predictions").stream().map(Footer::columns).distinct())
        .hasSize(1);
    assertThat(rows("out", "predictions"))
        .allMatch(row -> row.get("input_index").equals(row.get("epoch")))
        .allMatch(row -> row.containsKey("file_") && row.get("file_") == null);
    assertThatThrownBy(() -> run(job(study, "grid.onset=[24]", "data.epochs=$onset"), "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the stored predictions have a column 'onset'");
  }

  @Test
  void rowsOfAReleaseGainTheColumnsWithoutBeingFittedAgain() throws IOException {
    FileUtils.copyDirectory(
        RELEASED.resolve("results/recorded").toFile(), folder.resolve("out").toFile());
    StudyJob job =
        StudyJob.fromFile(RELEASED.resolve("studies/recorded.yaml").toString())
            .set("defaults=0.1.0");
    List<Object> scores = column(rows("out", "predictions"), "score");

    assertThat(run(job.set("data.subjects=[1]"), "out").computedRows()).isZero();
    assertThat(rows("out", "predictions"))
        .allMatch(row -> (row.get("input_index") != null) == row.get("subject").equals("1"));
    assertThat(run(job, "out").computedRows()).isZero();
    assertThat(column(rows("out", "predictions"), "score")).isEqualTo(scores);
    Map<Path, Long> completed = files("out/predictions");
    run(job, "out");
    assertThat(files("out/predictions")).isEqualTo(completed);

    StudyJob grown = job.set("protocol.repetitions=3");
    run(grown, "out");
    run(grown, "fresh");
    for (String name : List.of("input_index", "file", "onset", "label_name", "predicted_name")) {
      assertThat(column(rows("out", "predictions"), name))
          .doesNotContainNull()
          .isEqualTo(column(rows("fresh", "predictions"), name));
    }
  }
}
