package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Interpreter;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Installs the package into a fresh environment, and uses it outside the checkout. */
@Tag("slow")
class WheelIT {
  private static final String NOTEBOOK = "is-my-classifier-better.ipynb";

  @TempDir Path folder;

  /** The wheel has no Java but that of its extra. The git URL gives what has been committed. */
  @ParameterizedTest
  @ValueSource(strings = {"wheel", "git"})
  void itRunsTheMainJobAndTheNotebook(String source) throws IOException {
    Path checkout = Path.of("").toAbsolutePath();
    Path bin = folder.resolve("environment/bin");
    Interpreter.create(bin.getParent());
    Files.copy(checkout.resolve("notebooks").resolve(NOTEBOOK), folder.resolve(NOTEBOOK));
    try (Processes processes = new Processes(folder)) {
      List<String> pip = List.of(bin.resolve("pip").toString(), "-q");
      Map<String, String> variables = new HashMap<>(Map.of("XDG_CACHE_HOME", folder + "/cache"));
      String what = "git+file://" + checkout;
      if (source.equals("wheel")) {
        processes.start(Map.of(), pip, "wheel", "--no-deps", "-w", "dist", checkout).succeeded();
        what = folder.resolve("dist").toFile().listFiles()[0] + "[java]";
        variables.putAll(Map.of("PATH", bin.toString(), "JAVA_HOME", "", "DISCERN_JDKS", "none"));
      }
      processes.start(Map.of(), pip, "install", "--no-compile", what).succeeded();

      String job =
          processes
              .start(
                  Map.of(),
                  List.of(bin.resolve("python").toString()),
                  "-c",
                  "import discern; print(discern.job('ilda-vs-covlda'))")
              .succeeded()
              .strip();
      assertThat(job).startsWith(folder.toRealPath().toString());
      processes
          .start(variables, List.of(bin.resolve("discern").toString()), "run", job)
          .succeeded();
      assertThat(Rows.read(folder.resolve("results/ilda-vs-covlda"), "scores")).hasSize(108_000);
      if (source.equals("wheel")) {
        assertThat(folder.resolve("results/ilda-vs-covlda/run.json"))
            .content()
            .containsPattern("\"java\\w*\" : \"21\\.");
      }
      processes.start(variables, List.of(bin.resolve("discern").toString()), "prepare").succeeded();

      assertThat(
              folder.resolve("cache/discern").toFile().listFiles(f -> f.getName().endsWith(".jsa")))
          .singleElement()
          .matches(archive -> archive.length() > 0);
      variables.put("PYTHONDONTWRITEBYTECODE", "");
      variables.put("IPYTHONDIR", folder.resolve("ipython").toString());
      processes
          .start(
              Map.of(), pip, "install", "--no-compile", "ipykernel", "mne", "nbclient", "pyriemann")
          .succeeded();
      processes
          .start(
              variables, List.of(bin.resolve("jupyter-execute").toString()), "--inplace", NOTEBOOK)
          .succeeded();
      assertThat(folder.resolve(NOTEBOOK))
          .content()
          .containsPattern("Yours is [a-z ]+ Toeplitz LDA")
          .contains("data:image/png");
    }
  }
}
