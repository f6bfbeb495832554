package discern;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Rows;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
@DisabledOnOs(OS.WINDOWS)
class DistributionIT {
  @Test
  void theArchiveRunsWhereverItIsUnpacked(@TempDir Path temporary) throws Exception {
    Path folder = Files.createDirectory(temporary.resolve("my tools"));
    Path archive = only(Path.of("target"), ".tar.gz").toAbsolutePath();
    run(folder, "tar", "xzf", archive.toString());
    Path home = only(folder, "");
    Path link = Files.createSymbolicLink(temporary.resolve("link"), home.resolve("discern"));

    String printed =
        run(
            temporary,
            link.toString(),
            "run",
            home.resolve("jobs/ilda-vs-covlda.yaml").toString(),
            "--set",
            "protocol.repetitions=2");

    assertThat(printed).contains("on openblas").doesNotContain("INFO", "WARN", "Building");
    Path results = temporary.resolve("results/ilda-vs-covlda");
    assertThat(Rows.read(results, "scores")).hasSize(36 * 2 * 3);
    assertThat(results.resolve("report.html")).isNotEmptyFile();
    run(temporary, link.toString(), "prepare");
    assertThat(only(home, ".jsa")).isNotEmptyFile();
  }

  private static Path only(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(ending)).findFirst().orElseThrow();
    }
  }

  private static String run(Path folder, String... command) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process process = builder.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
