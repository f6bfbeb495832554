package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Storage;
import discern.study.Study;
import discern.study.StudyFile;
import discern.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code run} settles before Spark starts. */
class WithoutSparkTest {
  /** Spark refuses this master, so a run that starts it ends with status 1. */
  private static final String NO_SPARK = "--master=local-cluster[none]";

  private static final String STUDY =
      """
      data: {files: "{subject}/{run}.csv", label: y}
      protocol: {type: k-fold, folds: 2}
      pipelines: {plain: [lda]}
      """;

  /** The column {@code leak} gives the label away, which is warned of. */
  private static final String TABLE =
      IntStream.range(0, 40)
          .mapToObj(row -> Math.sin(row) + "," + row % 2 + "," + "ab".charAt(row % 2) + "\n")
          .collect(Collectors.joining("", "x,leak,y\n", ""));

  @TempDir Path folder;

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private Cli run(String... more) {
    Stream<Object> words =
        Stream.of("run", Cli.study(folder, STUDY), "--out", folder.resolve("out"));
    return Cli.run(Stream.concat(words, Stream.of(more)).toArray());
  }

  private boolean isRecalled(String yaml) {
    Storage storage = Storage.fromEnvironment();
    Study study = Study.of(StudyFile.parse(yaml, "study.yaml", storage.local(folder.toString())));
    return new FinishedRun(study, storage.local(folder + "/out")).recall().isPresent();
  }

  @Test
  void aFinishedStudyIsPrintedAgainUntilAnythingChanges() throws IOException {
    write("ann/1.csv", TABLE);
    write("bo/1.csv", TABLE);
    Cli first = run().succeeded();
    write("ann/notes.txt", "no reader opens this");
    Cli again = run(NO_SPARK).succeeded();
    assertThat(again.out().replace("This run computed 0 of them; 4 were already stored.\n", ""))
        .isEqualTo(first.out())
        .isNotEqualTo(again.out());
    assertThat(again.err()).contains("Warning:");
    assertThat(first.err()).contains(again.err());

    assertThat(isRecalled("# A comment.\n" + STUDY)).isTrue();
    assertThat(isRecalled(STUDY + "metrics: [auc]")).isFalse();
    for (String added :
        List.of(
            "ann/2.csv",
            "cy/1.csv",
            "ann/1_events.tsv",
            "out/scores/x.parquet",
            "out/_state/claims/1")) {
      write(added, TABLE);
      assertThat(isRecalled(STUDY)).as(added).isFalse();
      Files.delete(folder.resolve(added));
    }
    try (Stream<Path> all =
        Stream.concat(Files.walk(folder.resolve("out")), Files.walk(folder.resolve("bo")))) {
      for (Path file : all.filter(path -> path.toFile().isFile()).toList()) {
        byte[] bytes = Files.readAllBytes(file);
        FileTime time = Files.getLastModifiedTime(file);
        byte[] flipped = bytes.length == 0 ? new byte[1] : bytes.clone();
        flipped[flipped.length / 2] ^= 1;
        Files.setLastModifiedTime(Files.write(file, flipped), time);
        assertThat(isRecalled(STUDY)).as(file.toString()).isFalse();
        Files.write(file, bytes);
      }
    }
    assertThat(isRecalled(STUDY)).isTrue();
    assertThat(run(NO_SPARK, "--set", "metrics=[auc]").status()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "data.label=z|protocol.folds=2|ann/1.csv",
        "data.label=z|protocol={type: leave-one-out, by: subject}|ann/1.csv",
        "data.label=y|protocol.folds=50|folds",
        "data.label=y|pipelines.plain=[ldaa]|ldaa"
      })
  void aFaultInTheStudyOrTheFirstFileIsFoundFirst(String data, String other, String named)
      throws IOException {
    write("ann/1.csv", TABLE);
    write("bo/1.csv", TABLE);
    assertThat(run(NO_SPARK, "--set", data, "--set", other).refusal()).contains(named);
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
