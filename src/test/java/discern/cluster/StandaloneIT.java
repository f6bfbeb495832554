package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class StandaloneIT {
  @Test
  void anExecutorKilledMidwayChangesNoRow(@TempDir Path folder) throws IOException {
    Path study =
        Cli.study(
            folder,
            """
            grid: {variables: [5, 60]}
            data: {simulate: covariate, variables: $variables}
            protocol: {type: monte-carlo, train-sizes: [25, 100], repetitions: 2000}
            pipelines: {LDA: [lda], iLDA: [regress-out-covariates, lda]}
            """);
    Path out = folder.resolve("cluster");
    try (Processes processes = new Processes(folder)) {
      Standalone cluster = new Standalone(processes, Standalone.homeOfBuild(), folder);
      Processes.Child driver = cluster.submit("client", study, out);
      driver.runUntil(() -> Processes.parts(out) > 1 && cluster.executors().size() == 2);
      assertThat(cluster.executors().get(0).destroyForcibly()).isTrue();
      assertThat(Rows.read(out, "scores")).hasSizeLessThan(16_000);
      driver.succeeded();
      assertThat(cluster.workerLogs()).contains("exited with code 137");
    }
    Cli.run("run", study, "--out", folder.resolve("local")).succeeded();
    assertThat(Rows.read(out, "scores"))
        .hasSize(16_000)
        .isEqualTo(Rows.read(folder.resolve("local"), "scores"));
    assertThat(out.resolve("_staging")).doesNotExist();
  }
}
