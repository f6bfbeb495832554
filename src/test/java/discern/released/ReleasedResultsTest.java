package discern.released;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Storage;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.testing.Cli;
import discern.testing.Interpreter;
import discern.testing.Rows;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** Result folders that the releases wrote, through {@code release.py}. */
@ParameterizedClass
@CsvSource(
    delimiter = '|',
    value = {
      "simulated       | train-sizes=[10, 20, 40] | dataset=3 train_size=40 pipeline=iLDA repetition=1",
      "recorded        | repetitions=3            | subject=2 pipeline=kNN repetition=1",
      "analysed        | repetitions=3            | pipeline=two-step repetition=1",
      "contrasts       | repetitions=3            | pipeline=hann repetition=1",
      "0.2.0/analysed  | repetitions=3            | pipeline=two-step repetition=1",
      "0.2.0/contrasts | repetitions=3            | pipeline=hann repetition=1",
      "0.2.0/folds     | repetitions=3            | subject=2 pipeline=kNN repetition=1",
      "0.2.0/combined  | train-sizes=[16, 24, 32] | dataset=south subject=2 train_size=32 repetition=0"
    })
class ReleasedResultsTest {
  static final Path STUDIES = Path.of("src/test/resources/released/studies");

  /** The study's name, after the folder of its release if that is not the first. */
  @Parameter(0)
  String fixture;

  @Parameter(1)
  String growth;

  @Parameter(2)
  String row;

  @TempDir Path folder;

  static void copy(String fixture, Path to) throws IOException {
    FileUtils.copyDirectory(beside(fixture, "results").toFile(), to.toFile());
  }

  private static Path beside(String fixture, String kind) {
    Path path = STUDIES.resolveSibling(fixture);
    return path.resolveSibling(kind).resolve(path.getFileName());
  }

  @BeforeEach
  void copy() throws IOException {
    copy(fixture, folder);
  }

  @Test
  void itsReportIsRebuilt() {
    Cli.run("report", folder).succeeded();
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("<h1>" + Path.of(fixture).getFileName() + "</h1>");
  }

  @Test
  void itsRowsAreReplayed() throws IOException {
    List<String> pipelines =
        row.contains("pipeline=")
            ? List.of("")
            : List.of(" pipeline=pooled", " pipeline=transfer", " pipeline=means");
    for (String pipeline : pipelines) {
      List<Object> words =
          new ArrayList<>(List.of("replay", folder, "--data", study().getParent()));
      words.addAll(List.of((row + pipeline).split(" ")));
      assertThat(command(words).out()).contains("matches");
    }
  }

  @Test
  void itResumesAndKeepsEveryColumn() throws IOException {
    Map<String, List<Column>> before = columns();
    List<Map<String, Object>> scores = Rows.read(folder, "scores");
    assertThat(run().out()).contains("computed 0 of them");
    assertThat(scores(scores)).isEqualTo(scores);
    Map<String, List<Column>> now = columns();
    assertThat(before).hasSizeGreaterThan(3);
    before.forEach((table, own) -> assertThat(now.get(table)).as(table).containsSubsequence(own));
    assertThat(now).containsKeys("overall_comparisons", "overall_winners");
    assertThat(now.get("summary")).extracting(Column::name).contains("p_chance");
    assertThat(now.get("comparisons")).extracting(Column::name).contains("p_adjusted");
  }

  @Test
  void itIsExtended() throws IOException {
    List<Map<String, Object>> before = Rows.read(folder, "scores");
    run("--set", "protocol." + growth);
    assertThat(scores(before)).hasSize(before.size() * 3 / 2).containsAll(before);
  }

  /** The scores as they are now, without any column that the earlier ones lack. */
  private List<Map<String, Object>> scores(List<Map<String, Object>> earlier) {
    return Rows.read(folder, "scores").stream()
        .<Map<String, Object>>map(HashMap::new)
        .peek(now -> now.keySet().retainAll(earlier.get(0).keySet()))
        .toList();
  }

  private Path study() {
    return beside(fixture + ".yaml", "studies");
  }

  private Cli run(Object... more) throws IOException {
    List<Object> words = new ArrayList<>(List.of("run", study(), "--out", folder));
    words.addAll(List.of(more));
    return command(words);
  }

  private Cli command(List<Object> words) throws IOException {
    if (Files.readString(study()).contains("python:")) {
      words.addAll(List.of("--python", Interpreter.standard()));
    }
    return Cli.run(words.toArray()).succeeded();
  }

  private Map<String, List<Column>> columns() {
    ResultFolder results = new ResultFolder(Storage.fromEnvironment().local(folder.toString()));
    Map<String, List<Column>> columns = new TreeMap<>();
    for (File table : folder.toFile().listFiles(File::isDirectory)) {
      results.files(table.getName()).forEach(f -> columns.put(table.getName(), Footer.columns(f)));
    }
    return columns;
  }
}
