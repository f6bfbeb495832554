package discern.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ludovic.netlib.blas.BLAS;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Libraries load once per process, so each case gets a JVM of its own. */
@EnabledOnOs(value = OS.LINUX, architectures = "amd64")
class BundledLibraryTest {
  @Test
  void sparksBlasWorksBesideOurs() throws Exception {
    assertThat(inNewJvm()).isEqualTo("openblas 0.0 JNIBLAS 11.0");
  }

  @Test
  void anotherOpenBlasInTheProcessMeansTheFallback(@TempDir Path folder) throws Exception {
    for (String name : List.of("libquadmath.so.0", "libgfortran.so.5", "libopenblas.so.0")) {
      try (InputStream in =
          getClass().getResourceAsStream("/org/bytedeco/openblas/linux-x86_64/" + name)) {
        Files.copy(in, folder.resolve(name));
      }
    }
    assertThat(inNewJvm(folder.resolve("libopenblas.so.0").toString())).isEqualTo("netlib 0.0");
  }

  private static String inNewJvm(String... preloaded) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName()));
    command.addAll(List.of(preloaded));
    Process child =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    String printed = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(child.waitFor()).as(printed).isZero();
    return printed;
  }

  static final class Child {
    private Child() {}

    public static void main(String[] preloaded) {
      List.of(preloaded).forEach(System::load);
      double logDeterminant = Cholesky.of(Matrix.identity(50)).orElseThrow().logDeterminant();
      System.out.print(Backend.name() + " " + logDeterminant);
      if (preloaded.length == 0) {
        BLAS sparks = BLAS.getInstance();
        double dot = sparks.ddot(2, new double[] {1, 2}, 1, new double[] {3, 4}, 1);
        System.out.print(" " + sparks.getClass().getSimpleName() + " " + dot);
      }
    }
  }
}
