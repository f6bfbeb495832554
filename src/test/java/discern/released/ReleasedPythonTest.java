package discern.released;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Location;
import discern.io.Storage;
import discern.results.ResultFolder;
import discern.results.SpellerTables;
import discern.results.internal.verify.RowSummary;
import discern.results.state.Axes;
import discern.results.state.Manifest;
import discern.results.state.RowKey;
import discern.testing.Cli;
import discern.testing.Interpreter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A folder of release 0.2.0 with a speller and a Python method. */
class ReleasedPythonTest {
  @TempDir Path folder;

  @BeforeEach
  void copy() throws IOException {
    FileUtils.copyDirectory(
        ReleasedResultsTest.STUDIES.resolveSibling("0.2.0/studies").toFile(), folder.toFile());
    ReleasedResultsTest.copy("0.2.0/combined", folder.resolve("out"));
  }

  private Cli run(String name) throws IOException {
    Path study = folder.resolve(name + ".yaml");
    Files.writeString(
        study, Files.readString(folder.resolve("combined.yaml")).replace("means:", name + ":"));
    return Cli.run(
        "run", study, "--out", folder.resolve("out"), "--python", Interpreter.standard());
  }

  @Test
  @Tag("slow")
  void editedCodeRunsUnderANewNameAndNeverUnderTheOldOne() throws IOException {
    Path file = folder.resolve("means.py");
    String first = Files.readString(file);
    Files.writeString(file, first + "\nMeans.version = 2\n");
    run("second").succeeded();
    assertThat(run("means").refusal()).startsWith("means.py: this file has changed");

    Files.writeString(file, first);
    assertThat(run("means").succeeded().out()).contains("computed 0 of them");
    assertThat(run("second").refusal()).contains("give the pipeline 'second' a new name");
  }

  @Test
  void aRowWithOtherSelectionsIsNotConfirmedThoughItsScoresAre() {
    ResultFolder results =
        new ResultFolder(Storage.fromEnvironment().local(folder.resolve("out").toString()));
    String part = results.parts(SpellerTables.SELECTIONS).keySet().iterator().next();
    Axes axes = Axes.of(Manifest.read(results).orElseThrow());
    Function<Function<String, Location>, Map<RowKey, RowSummary>> read =
        fileOf -> RowSummary.read(part, fileOf, axes, List.of("auc"), key -> true).rows();

    Map<RowKey, RowSummary> stored = read.apply(table -> results.part(table, part));
    Map<RowKey, RowSummary> same = read.apply(table -> results.part(table, part));
    Map<RowKey, RowSummary> other =
        read.apply(
            table -> results.part(table, table.equals(SpellerTables.SELECTIONS) ? "none" : part));
    assertThat(stored.keySet())
        .allMatch(key -> stored.get(key).isConfirmedBy(same.get(key)))
        .anyMatch(key -> !stored.get(key).isConfirmedBy(other.get(key)));
  }
}
