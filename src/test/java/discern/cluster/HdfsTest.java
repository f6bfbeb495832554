package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.io.Location;
import discern.io.Storage;
import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HdfsTest {
  private static final String STUDY =
      """
      data: {files: 's{subject}.csv', label: y}
      protocol: {type: k-fold, folds: 3}
      pipelines: {plain: [lda]}
      predictions: true
      """;

  @Test
  void aStudyIsReadFromHdfsAndWrittenExtendedAndReplayedThere(@TempDir Path folder)
      throws IOException {
    Path study = Cli.study(folder, STUDY);
    Random random = new Random(1);
    for (String name : List.of("s1.csv", "s2.csv")) {
      Files.writeString(
          folder.resolve(name),
          IntStream.range(0, 30)
              .mapToObj(i -> (i % 2 + random.nextGaussian()) + "," + i % 2 + "\n")
              .collect(Collectors.joining("", "x,y\n", "")));
    }
    String more = "pipelines.near=[nearest-mean]";
    Cli.run("run", study, "--set", more, "--out", folder.resolve("local")).succeeded();

    // The mini cluster binds to loopback of its own accord.
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(new Configuration(), folder.resolve("hdfs").toFile()).build()) {
      Location remote = Storage.fromEnvironment().locate(hdfs.getURI() + "/eeg");
      for (String name : List.of("study.yaml", "s1.csv", "s2.csv")) {
        remote.child(name).write(Files.readAllBytes(folder.resolve(name)));
      }
      Location out = remote.child("results");
      Cli.run("run", remote.child("study.yaml"), "--out", out).succeeded();
      assertThat(
              Cli.run("run", remote.child("study.yaml"), "--set", more, "--out", out)
                  .succeeded()
                  .out())
          .contains("6 were already stored");
      for (String table : List.of("scores", "predictions", "summary", "comparisons")) {
        assertThat(Rows.read(out, table))
            .isNotEmpty()
            .isEqualTo(Rows.read(folder.resolve("local"), table));
      }
      Cli.run("replay", out, "subject=2", "repetition=1", "pipeline=near").succeeded();
    }
  }
}
