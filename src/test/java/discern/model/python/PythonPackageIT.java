package discern.model.python;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import discern.testing.Interpreter;
import java.io.File;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the tests in src/test/python/package on the classes just built. */
class PythonPackageIT {
  @Test
  void thePackagePassesItsTests() {
    pytest(Interpreter.standard(), "not slow");
  }

  @Test
  @Tag("slow")
  void itDoesSoWithPyTorchAndMoabb() {
    pytest(Interpreter.with("slow"), "slow and not tex");
  }

  @Test
  @Tag("slow")
  void texSetsItsTables() {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> new File(folder, "pdflatex").canExecute()),
        "needs pdflatex, with booktabs");
    pytest(Interpreter.standard(), "tex");
  }

  private static void pytest(String python, String marks) {
    Map<String, String> environment =
        Map.of(
            "DISCERN_CLASSES",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(path -> new File(path).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator)),
            "DISCERN_JAVA_OPTS",
            "-XX:TieredStopAtLevel=1 -Xmx1g");
    String output = Interpreter.run(environment, python, "-m", "pytest", "-q", "-m", marks);
    assertThat(output).containsPattern("\\d+ passed").doesNotContain("skipped");
    System.out.print(output);
  }
}
