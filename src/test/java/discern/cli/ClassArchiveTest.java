package discern.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassArchiveTest {
  @Test
  void nobodyWaitsForAnArchiveThatAnotherProcessIsMaking(@TempDir Path folder) throws Exception {
    try (FileChannel maker = FileChannel.open(folder.resolve("classes.lock"), CREATE, WRITE)) {
      maker.lock();
      ProcessBuilder builder =
          new ProcessBuilder(
              Path.of(System.getProperty("java.home"), "bin", "java").toString(),
              Main.class.getName(),
              ClassArchive.COMMAND,
              folder.resolve("classes.jsa").toString());
      builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
      Process second = builder.redirectErrorStream(true).start();
      try {
        assertThat(second.waitFor(2, TimeUnit.MINUTES)).isTrue();
        assertThat(second.exitValue()).isZero();
        assertThat(second.getInputStream()).isEmpty();
        assertThat(folder.toFile().list()).containsExactly("classes.lock");
      } finally {
        second.destroyForcibly();
      }
    }
  }
}
