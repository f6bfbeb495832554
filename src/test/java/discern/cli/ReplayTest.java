package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.Footer;
import discern.io.parquet.TableWriter;
import discern.results.ResultFolder;
import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.LongBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final String SIMULATED =
      """
      grid: {noise: [0.50, 2]}
      data: {simulate: covariate, variables: 12, covariate-noise: $noise}
      protocol: {type: monte-carlo, train-sizes: [8, 60], repetitions: 2}
      pipelines: {iLDA: [regress-out-covariates, lda], shrunk: [shrinkage-lda], quadratic: [qda]}
      """;
  private static final String RECORDED =
      """
      data: {files: t.csv, label: y}
      protocol: {type: holdout, train: 4}
      pipelines: {plain: [lda]}
      """;
  private static final String TABLE = "x,y\n0,a\n2,a\n5,b\n7,b\n1,a\n3,b\n";

  @TempDir static Path folder;

  @BeforeAll
  static void runStudies() throws IOException {
    Path study = Cli.study(folder, SIMULATED);
    Cli.run("run", study, "--out", folder.resolve("simulated")).succeeded();
    Cli.run(
            "run",
            study,
            "--out",
            folder.resolve("simulated"),
            "--set",
            "grid.noise=[3]",
            "--set",
            "pipelines={near: knn}")
        .succeeded();
    Files.writeString(folder.resolve("t.csv"), TABLE);
    Cli.run("run", Cli.study(folder, RECORDED), "--out", folder.resolve("recorded")).succeeded();
  }

  @Test
  void aNoteThatIsAnArrayIsShownAsNumbers() throws IOException {
    Path study =
        Cli.study(
            folder,
            "{data: {simulate: separable-erp, channels: 2, times: 4, epochs: 60}, protocol: {type: holdout, train: 40}, pipelines: {a: auto-erp}}");
    Cli.run("run", study, "--out", folder.resolve("erp")).succeeded();
    assertThat(Cli.run("replay", folder.resolve("erp")).succeeded().out())
        .containsPattern("weight of each class: [0-9.]+, [0-9.]+\\R");
  }

  @Test
  void everyRowComesOutAsStoredEvenOfAnEarlierFormOfTheStudy() {
    List<Map<String, Object>> rows = Rows.read(folder.resolve("simulated"), "scores");
    assertThat(rows).hasSize(28);
    for (Map<String, Object> row : rows) {
      String[] keys =
          Stream.of("noise", "train_size", "repetition", "pipeline")
              .map(key -> key + "=" + row.get(key))
              .toArray(String[]::new);
      assertThat(replay("simulated", keys).succeeded().out())
          .containsPattern(
              row.get("auc") == null
                  ? Pattern.quote("fails now: " + row.get("message"))
                  : "auc +" + row.get("auc") + " +" + row.get("auc"));
    }
  }

  @Test
  void diagnosticsShowRankShrinkageAndWeights() {
    // Eight rows in two classes leave six degrees of freedom.
    assertThat(
            replay("simulated", "noise=2", "train-size=8", "repetition=1", "pipeline=shrunk")
                .succeeded()
                .out())
        .contains("8 rows", "rank: 6", "condition number: ", "shrinkage: 0.", "offset");
  }

  @Test
  void theExportHasTheSplitAndTheRule() throws IOException {
    Path file = folder.resolve("row.npz");
    replay("recorded", "--out", file.toString()).succeeded();
    assertThat(array(file, "X", "(4, 1,)").asDoubleBuffer())
        .isEqualTo(DoubleBuffer.wrap(new double[] {0, 2, 5, 7}));
    assertThat(array(file, "y", "(4,)").asLongBuffer())
        .isEqualTo(LongBuffer.wrap(new long[] {0, 0, 1, 1}));
    assertThat(array(file, "epoch_test", "(2,)").getLong()).isEqualTo(4);
    // The means are 1 and 6, and the pooled variance is 1.
    assertThat(array(file, "weights", "(1, 1,)").getDouble()).isCloseTo(5, within(1e-9));
    assertThat(array(file, "offsets", "(1,)").getDouble()).isCloseTo(-17.5, within(1e-9));
  }

  @Test
  void aRequestThatLeavesNoRowOrSeveralListsTheChoices() {
    assertThat(replay("simulated", "noise=0.5", "status=failed").refusal())
        .contains("2 rows fit", "repetition: 0, 1")
        .doesNotContain("pipeline:");
    assertThat(replay("simulated", "noise=7").refusal()).contains("no row", "noise: 0.5, 2.0, 3.0");
    assertThat(replay("simulated", "pipline=near").refusal()).contains("'pipeline'");
    assertThat(replay("simulated", "near").refusal()).contains("COLUMN=VALUE");
    assertThat(replay("nowhere").refusal()).contains("no results here");
    assertThat(replay("recorded", "--out", folder.resolve("t.csv").toString()).refusal())
        .contains(".npz");
  }

  @Test
  void movedDataIsAcceptedAndChangedDataRefused(@TempDir Path moved) throws IOException {
    Files.writeString(moved.resolve("t.csv"), TABLE);
    replay("recorded", "--data", moved.toString()).succeeded();
    Files.writeString(moved.resolve("t.csv"), TABLE.replace('7', '8'));
    assertThat(replay("recorded", "--data", moved.toString()).refusal())
        .contains("t.csv: this data file has changed");
  }

  @Test
  void aRowThatDiffersGivesStatusOne(@TempDir Path copy) throws IOException {
    FileUtils.copyDirectory(folder.resolve("recorded").toFile(), copy.toFile());
    Location part =
        new ResultFolder(Storage.fromEnvironment().local(copy.toString())).files("scores").get(0);
    Map<String, Object> row = Rows.read(copy, "scores").get(0);
    row.put("accuracy", 0.501);
    TableWriter.write(part, Footer.columns(part), List.of(new ArrayList<>(row.values())));
    Cli replay = Cli.run("replay", copy);
    assertThat(replay.status()).isEqualTo(1);
    assertThat(replay.out()).containsPattern("accuracy +0.501 +0.5\\s").contains("DIFFERS");
  }

  private static Cli replay(String results, String... args) {
    return Cli.run(
        Stream.concat(Stream.of("replay", folder.resolve(results)), Stream.of(args)).toArray());
  }

  /** The values of an array, whose header must state this shape. */
  private static ByteBuffer array(Path file, String name, String shape) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      ByteBuffer bytes =
          ByteBuffer.wrap(zip.getInputStream(zip.getEntry(name + ".npy")).readAllBytes())
              .order(ByteOrder.LITTLE_ENDIAN);
      int start = 10 + bytes.getShort(8);
      assertThat(new String(bytes.array(), 0, start, StandardCharsets.ISO_8859_1))
          .contains("'shape': " + shape);
      return bytes.position(start);
    }
  }
}
