package discern.cli;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataCommandsTest {
  @TempDir Path folder;

  /** 120 rows that one feature separates. */
  private Path table() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("trial,who,x,class\n");
    for (int i = 0; i < 120; i++) {
      text.append(
          i
              + ",ann,"
              + (4 * (i % 2) + random.nextGaussian())
              + (i % 2 == 0 ? ",left\n" : ",right\n"));
    }
    return Files.writeString(folder.resolve("my table.csv"), text);
  }

  private Path pastedStudy(Path table) {
    String out = Cli.run("inspect", table).succeeded().out();
    return Cli.study(
        folder,
        out.substring(out.indexOf("\ndata:"))
            + "protocol: {type: holdout, train: 60}\npipelines: {LDA: [lda]}\n");
  }

  @Test
  void checkShowsTheClassCountsOfAPastedBlock() throws IOException {
    assertThat(Cli.run("check", pastedStudy(table())).succeeded().out())
        .contains("subject 1: 1 features; epochs of left: 60, right: 60");
  }

  @Test
  void epochsWritesAllSubjectsByEpochChannelAndTime() throws IOException {
    Files.writeString(folder.resolve("s2.csv"), "a,b,m\n1,10,7\n2,20,0\n3,30,5\n4,40,0\n5,50,7\n");
    Files.writeString(folder.resolve("s10.csv"), "a,b,m\n6,60,5\n7,70,7\n8,80,0\n");
    Path study =
        Cli.study(
            folder, "data: {files: 's{subject}.csv', events: m, sample-rate: 1, epoch: [0, 2]}");
    Path out = folder.resolve("e.npz");
    assertThat(Cli.run("epochs", study, "--out", out).succeeded().out())
        .contains("dropped 1: the epoch reaches past an end of its file");

    double[] samples = new double[16];
    array(out, "X", "'<f8', 'fortran_order': False, 'shape': (4, 2, 2,)")
        .asDoubleBuffer()
        .get(samples);
    assertThat(samples).containsExactly(1, 2, 10, 20, 3, 4, 30, 40, 6, 7, 60, 70, 7, 8, 70, 80);
    long[] labels = new long[4];
    array(out, "y", "'<i8', 'fortran_order': False, 'shape': (4,)").asLongBuffer().get(labels);
    assertThat(labels).containsExactly(1, 0, 0, 1);

    assertThat(Cli.run("epochs", study, "--out", out, "--subject", "3").refusal())
        .contains("no such subject");
    assertThat(Cli.run("epochs", study, "--out", study).refusal()).contains(".npz");
  }

  private static ByteBuffer array(Path file, String name, String header) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      byte[] bytes = zip.getInputStream(zip.getEntry(name + ".npy")).readAllBytes();
      ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      assertThat(new String(bytes, StandardCharsets.ISO_8859_1)).contains(header);
      return buffer.position(10 + buffer.getShort(8));
    }
  }

  @Test
  void epochsAndInspectWarnOnStandardError() throws IOException {
    Path table =
        Files.writeString(folder.resolve("a.csv"), "trial,x,y\n1,5,1.1\n2,3,1.10\n3,4,2\n");
    Cli epochs =
        Cli.run(
                "epochs",
                Cli.study(folder, "data: {files: a.csv, label: y}"),
                "--out",
                folder.resolve("e.npz"))
            .succeeded();
    assertThat(epochs.err().lines()).hasSize(2).allMatch(line -> line.startsWith("Warning: "));
    assertThat(epochs.err()).contains("'trial'", "not-eeg");
    assertThat(Cli.run("inspect", table).succeeded().err())
        .startsWith("Warning: ")
        .contains("same-number");
  }

  @Test
  void checkRefusesAStudyInWhichEveryFitFails(@TempDir Path own) throws IOException {
    Files.writeString(
        own.resolve("a.csv"),
        IntStream.range(0, 200)
            .mapToObj(t -> Math.sin(t * t) + ",0," + (t % 10 == 0 ? 1 + t / 10 % 2 : 0))
            .collect(Collectors.joining("\n", "C3,C4,Marker\n", "\n")));
    Path flat =
        Cli.study(
            own,
            "data: {files: a.csv, events: Marker, sample-rate: 10, epoch: [0, 1]}\nprotocol: {type: k-fold, folds: 2}\npipelines: {power: [log-variance, lda]}\n");
    assertThat(Cli.run("check", flat).refusal()).contains("study.yaml:3", "every fit", "'power'");
    assertThat(Cli.run("check", flat, "--set", "data.ignore=C4").succeeded().out())
        .contains("is valid");
  }
}
