package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Input past each limit is refused by a JVM with a heap of 512 MB. */
@Tag("slow")
class LimitsTest {
  private static final String REST = "\nprotocol: {type: k-fold}\npipelines: {LDA: [lda]}\n";
  @TempDir static Path folder;

  @BeforeAll
  static void writeFiles() throws IOException {
    Files.write(folder.resolve("declared.npy"), npyHeader("1000000, 1000000"));
    try (ZipOutputStream zip =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("packed.npz")))) {
      zip.setLevel(1);
      zip.putNextEntry(new ZipEntry("X.npy"));
      zip.write(npyHeader("600, 131072"));
      byte[] row = new byte[1 << 20];
      for (int i = 0; i < 600; i++) {
        zip.write(row);
      }
    }
    Files.writeString(folder.resolve("wide.csv"), "y" + ",a".repeat(300_000) + "\n");
    Files.writeString(folder.resolve("long.csv"), "a,m\n" + "1,0\n2,0\n3,1\n".repeat(800_000));
    Files.writeString(folder.resolve("dense.csv"), "a,m\n" + "1,2\n3,1\n".repeat(20_000));
    Files.writeString(folder.resolve("slow.csv"), "a,m\n" + "1,0\n".repeat(2_200_000));
  }

  private static byte[] npyHeader(String shape) {
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + ")}\n";
    return ("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header)
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  static Stream<Arguments> studies() {
    String axis = IntStream.range(1, 200).boxed().toList().toString();
    String aliases =
        IntStream.range(1, 20)
            .mapToObj(i -> "a" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(9) + "]\n")
            .collect(Collectors.joining());
    String recording = "data: {events: m, sample-rate: 1, ";
    return Stream.of(
        Arguments.of(
            "more than 20000 cells",
            "data: {simulate: covariate, variables: $a, separation: $b}\ngrid: {a: "
                + axis
                + ", b: "
                + axis
                + "}"),
        Arguments.of("more than 40 levels", "a: " + "[".repeat(100_000)),
        Arguments.of("what aliases expand to", "a0: &a0 x\n" + aliases),
        Arguments.of("truncated or damaged", "data: {files: declared.npy, label: y}"),
        Arguments.of("need 600 MB", "data: {files: packed.npz, label: y}"),
        Arguments.of("more than 200000 columns", "data: {files: wide.csv, label: y}"),
        Arguments.of("events, epochs or rows", recording + "files: long.csv, epoch: [0, 1]}"),
        Arguments.of(
            "over half of Java's heap", recording + "files: dense.csv, epoch: [0, 20000]}"),
        Arguments.of(
            "limit of 2100000 features", recording + "files: slow.csv, epoch: [0, 2150000]}"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("studies")
  void isRefused(String cause, String study) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "check",
                Cli.study(folder, study + REST).toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(2);
    assertThat(output.strip()).contains(cause).doesNotContain("\n");
  }
}
