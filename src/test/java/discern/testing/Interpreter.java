package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Python environments for tests, which are made under {@code target} and kept there. */
public final class Interpreter {
  private static final Map<String, String> MADE = new ConcurrentHashMap<>();

  private Interpreter() {}

  /**
   * One with the packages of {@code conf/requirements-test.txt}, or {@code DISCERN_TEST_PYTHON}.
   */
  public static String standard() {
    return with("test");
  }

  /** One with the packages of {@code conf/requirements-NAME.txt}. */
  public static String with(String name) {
    String given = System.getenv("DISCERN_TEST_PYTHON");
    return given != null ? given : MADE.computeIfAbsent(name, Interpreter::make);
  }

  private static String make(String name) {
    requirePython();
    run(Map.of(), "python3", "src/test/python/environment.py", name);
    return Path.of("target", "python-" + name, "bin", "python").toAbsolutePath().toString();
  }

  /** Makes an empty environment, or skips the test if there is no Python to make it with. */
  public static void create(Path home) {
    requirePython();
    run(Map.of(), "python3", "-m", "venv", "--clear", home);
  }

  private static void requirePython() {
    assumeTrue(hasPython(), "skipped: this needs python3, 3.11 or later, with venv");
  }

  private static boolean hasPython() {
    try {
      return new ProcessBuilder(
                  "python3", "-c", "import ensurepip, sys; sys.exit(sys.version_info < (3, 11))")
              .start()
              .onExit()
              .join()
              .exitValue()
          == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  /** The output of a command, which must succeed. */
  public static String run(Map<String, String> environment, Object... command) {
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .redirectErrorStream(true);
    // Packages are compiled as they are first imported, which must not happen in each process anew.
    builder.environment().remove("PYTHONDONTWRITEBYTECODE");
    builder.environment().putAll(environment);
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.onExit().join().exitValue()).as(output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
