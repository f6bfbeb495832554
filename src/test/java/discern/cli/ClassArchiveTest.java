package discern.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * The processes that make the archive get discern's classes by a relative path. That leads nowhere
 * from the folder of the training run, so the archive is soon there, and empty.
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ClassArchiveTest {
  @TempDir Path folder;

  private Path own;

  @BeforeEach
  void linkTheClasses() throws Exception {
    own = Path.of(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Files.createSymbolicLink(folder.resolve("own"), own);
  }

  private Process start(String command) throws IOException {
    String classes = System.getProperty("java.class.path");
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            mark(),
            "-Ddiscern.archive=" + folder.resolve("classes.jsa"),
            "-Ddiscern.archive.jars=" + classes.replace(own.toString(), "own"),
            "-cp",
            classes,
            Main.class.getName(),
            command)
        .redirectErrorStream(true)
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  /** An option that is handed on, and stands early enough in a command line to be seen there. */
  private String mark() {
    return "-Dmark=" + folder;
  }

  private List<Long> processes() {
    return ProcessHandle.allProcesses()
        .filter(process -> process.info().commandLine().orElse("").contains(mark()))
        .map(ProcessHandle::pid)
        .toList();
  }

  @Test
  void whileAnotherMakesTheArchiveOnlyPrepareWaitsAndNothingIsStarted() throws Exception {
    Process waiting;
    try (FileChannel maker = FileChannel.open(folder.resolve("classes.lock"), CREATE, WRITE)) {
      maker.lock();
      waiting = start(ClassArchive.COMMAND);
      assertThat(start("--version").waitFor()).isZero();
      // A process that has only just started has no command line yet.
      Thread.sleep(200);
      assertThat(processes()).containsExactly(waiting.pid());
      Files.writeString(folder.resolve("classes.jsa"), "theirs");
    }
    assertThat(waiting.waitFor()).isZero();
    assertThat(folder.resolve("classes.jsa")).hasContent("theirs");
  }

  @Test
  void aCommandLeavesAProcessBehindThatMakesTheArchive() throws Exception {
    assertThat(start("--version").waitFor()).isZero();
    while (!Files.exists(folder.resolve("classes.jsa")) || !processes().isEmpty()) {
      Thread.sleep(50);
    }
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("own", "classes.lock", "classes.jsa");
  }
}
