package discern.results;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code format-1} was written by release 0.1.0 from the study that it holds. Users have such
 * folders, so it must never be made anew: a change that fails here needs code that reads it.
 */
class StoredFormatTest {
  @TempDir Path folder;

  @BeforeEach
  void copy() throws IOException {
    FileUtils.copyDirectory(new File("src/test/resources/format-1"), folder.toFile());
  }

  @Test
  void itsReportIsRebuilt() {
    Cli.run("report", folder).succeeded();
    assertThat(folder.resolve("report.html")).content().contains("format-1", "iLDA");
  }

  @Test
  void itsRowsAreReplayed() {
    assertThat(
            Cli.run(
                    "replay",
                    folder,
                    "variables=3",
                    "subject=2",
                    "train_size=16",
                    "repetition=1",
                    "pipeline=iLDA")
                .succeeded()
                .out())
        .contains("auc", "matches");
  }

  @Test
  void itIsExtended() {
    List<Map<String, Object>> before = Rows.read(folder, "scores");
    Cli.run("run", folder.resolve("study.yaml"), "--set", "protocol.repetitions=3", "--out", folder)
        .succeeded();
    assertThat(Rows.read(folder, "scores")).hasSize(before.size() * 3 / 2).containsAll(before);
    assertThat(Rows.read(folder, "summary"))
        .isNotEmpty()
        .allMatch(row -> row.get("count").equals(3));
  }

  @Test
  void aLaterFormatIsRefused() throws IOException {
    Path record = folder.resolve("run.json");
    Files.writeString(
        record,
        Files.readString(record).replace("\"format_version\" : 1", "\"format_version\" : 99"));
    assertThat(Cli.run("run", folder.resolve("study.yaml"), "--out", folder).refusal())
        .contains("format version 99", "newer");
  }
}
