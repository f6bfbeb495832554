package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
  private static final String TABLE_STUDY =
      """
      data: {files: t.csv, label: y}
      protocol: {type: learning-curve, train-sizes: [2, 6]}
      pipelines: {plain: [lda]}
      """;
  private static final String TABLE = "x,y\n1,a\n2,a\n7,b\n1.5,a\n8,b\n9,b\n0,a\n6,b\n";

  @TempDir Path folder;

  @Test
  void oneCoreAndTwoGiveTheSameRowsAndTheirSummary() {
    for (int cores = 1; cores <= 2; cores++) {
      Cli.run(
              "run",
              "jobs/ilda-vs-covlda.yaml",
              "--set",
              "protocol.repetitions=20",
              "--master",
              "local[" + cores + "]",
              "--out",
              folder.resolve("on" + cores))
          .succeeded();
    }
    List<Map<String, Object>> scores = Rows.read(folder.resolve("on1"), "scores");
    List<Map<String, Object>> summary = Rows.read(folder.resolve("on1"), "summary");
    assertThat(scores).hasSize(36 * 20 * 3).isEqualTo(Rows.read(folder.resolve("on2"), "scores"));
    assertThat(summary).hasSize(36 * 3 * 2).isEqualTo(Rows.read(folder.resolve("on2"), "summary"));
    for (Map<String, Object> row : summary) {
      double mean =
          scores.stream()
              .filter(
                  s ->
                      Stream.of("variables", "train_size", "pipeline")
                          .allMatch(key -> s.get(key).equals(row.get(key))))
              .mapToDouble(s -> (Double) s.get(row.get("metric")))
              .average()
              .orElseThrow();
      assertThat((Double) row.get("mean")).isCloseTo(mean, within(1e-12));
    }
  }

  @Test
  void aOneClassTrainingSetIsAFailedRow() throws IOException {
    Files.writeString(folder.resolve("t.csv"), TABLE);
    Cli run =
        Cli.run(
                "run",
                Cli.study(folder, TABLE_STUDY),
                "--out",
                folder.resolve("out"),
                "--blas",
                "netlib")
            .succeeded();

    List<Map<String, Object>> rows = Rows.read(folder.resolve("out"), "scores");
    assertThat(rows.get(0))
        .containsEntry("status", "failed")
        .containsEntry("auc", null)
        .containsEntry("message", "the training set has no epoch of class 'b'");
    assertThat(rows.get(1)).containsEntry("status", "ok").containsEntry("accuracy", 1.0);
    assertThat(run.out()).contains("no epoch of class 'b'");
    assertThat(folder.resolve("out/run.json")).content().contains("\"blas\" : \"netlib\"", "t.csv");
  }

  @Test
  void nanAndTooLargeASizeAreRefused() throws IOException {
    Path study = Cli.study(folder, TABLE_STUDY);
    Files.writeString(folder.resolve("t.csv"), TABLE);
    assertThat(
            Cli.run(
                    "run",
                    study,
                    "--set",
                    "protocol.train-sizes=[8]",
                    "--out",
                    folder.resolve("out"))
                .refusal())
        .contains("cannot train on 8 trials: subject 1 has 8");
    assertThat(folder.resolve("out/scores")).doesNotExist();
    Files.writeString(folder.resolve("t.csv"), TABLE.replace("1.5", "NaN"));
    assertThat(Cli.run("check", study).refusal())
        .contains("t.csv", "5", "'x'", "the value is missing");
  }

  @Test
  void aFolderThatHoldsSomethingElseIsLeftAlone() throws IOException {
    Files.writeString(folder.resolve("thesis.tex"), "mine");
    assertThat(Cli.run("run", "jobs/ilda-vs-covlda.yaml", "--out", folder).refusal())
        .contains("--out");
    assertThat(folder.toFile().list()).containsExactly("thesis.tex");
  }

  @Test
  void absentDataIsNamedWithWhereToGetIt() {
    assertThat(
            Cli.run(
                    "run",
                    "jobs/two-step-p300.yaml",
                    "--data",
                    folder,
                    "--out",
                    folder.resolve("out"))
                .refusal())
        .contains("BCI Competition II", "--data", folder.toString());
  }

  @Test
  void helpListsTheCommandsAndMethods() {
    assertThat(Cli.run("--help").succeeded().out())
        .contains("run", "check", "two-step-lda", "group-size");
  }
}
