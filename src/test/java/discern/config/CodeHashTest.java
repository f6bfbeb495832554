package discern.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CodeHashTest {
  /** With another hash, every folder that was made with a user's plugin would be refused. */
  @Test
  void aPluginKeepsTheHashThatTheReleaseStored() throws Exception {
    Path released = Path.of("src/test/resources/released");
    URL[] jars = {released.resolve("plugin.jar").toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(jars)) {
      assertThat(CodeHash.of(loader.loadClass("lab.First")))
          .isEqualTo(Files.readString(released.resolve("plugin.sha256")).strip());
    }
  }
}
