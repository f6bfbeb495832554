package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the one jar under each Spark distribution in {@code DISCERN_SPARK_HOMES}. */
@Tag("slow")
class SparkVersionsIT {
  private static final String STUDY =
      """
      data: {simulate: covariate, variables: 5, epochs: 60, subjects: 2}
      protocol: {type: learning-curve, order: random, train-sizes: [12, 24], repetitions: %d}
      pipelines: {Breeze: [logistic-regression], iLDA: [regress-out-covariates, lda]}
      predictions: true
      """;

  @TestFactory
  Stream<DynamicTest> clientModeStartsAStudyAndClusterModeExtendsIt(@TempDir Path folder) {
    String homes = System.getenv().getOrDefault("DISCERN_SPARK_HOMES", "");
    assumeTrue(
        !homes.isEmpty(), "skipped: list Spark distributions in DISCERN_SPARK_HOMES, as in PATH");
    Path local = folder.resolve("local");
    Cli.run("run", Cli.study(folder, STUDY.formatted(6)), "--out", local).succeeded();
    return Stream.of(homes.split(File.pathSeparator))
        .map(
            home ->
                DynamicTest.dynamicTest(
                    home,
                    () -> check(Path.of(home), Files.createTempDirectory(folder, "run"), local)));
  }

  private static void check(Path home, Path folder, Path local) throws IOException {
    Path out = folder.resolve("out");
    try (Processes processes = new Processes(folder)) {
      Standalone cluster = new Standalone(processes, home.toAbsolutePath(), folder);
      assertThat(cluster.submit("client", Cli.study(folder, STUDY.formatted(3)), out).succeeded())
          .contains("Results: " + out)
          .doesNotContain(" INFO ");
      assertThat(Rows.read(out, "scores")).hasSize(24);
      cluster.submit("cluster", Cli.study(folder, STUDY.formatted(6)), out).succeeded();
      assertThat(cluster.driverLogs()).contains("24 were already stored");
      assertThat(cluster.workerLogs()).containsPattern("Driver driver-\\S+ exited successfully");
    }
    for (String table : List.of("scores", "predictions", "summary", "comparisons")) {
      assertThat(Rows.read(out, table)).isNotEmpty().isEqualTo(Rows.read(local, table));
    }
  }
}
