package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class TenMillionRowsIT {
  @Test
  void tenMillionRowsNeedOneGigabyteAndFewFiles(@TempDir Path folder) throws IOException {
    Path study =
        Cli.study(
            folder,
            """
            grid: {variables: [1, 2]}
            data: {simulate: covariate, variables: $variables}
            protocol: {type: monte-carlo, train-sizes: [10], repetitions: 1250000}
            pipelines:
              LDA: [lda]
              diagonal: [{lda: {covariance: diagonal}}]
              nearest: [nearest-mean]
              shrunk: [{shrinkage-lda: 1}]
            """);
    Path out = folder.resolve("out");
    try (Processes processes = new Processes(folder)) {
      System.out.println(
          processes
              .discern(Processes.LONG, "run", study, "--out", out, "--master", "local[2]")
              .succeeded());
      assertThat(
              processes
                  .discern(Processes.LONG, "run", study, "--out", out, "--master", "local[2]")
                  .succeeded())
          .contains("10,000,000 were already stored");
    }
    assertThat(Rows.read(out, "summary"))
        .hasSize(16)
        .allMatch(row -> ((Number) row.get("count")).intValue() == 1_250_000);
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(5_000_000);
    System.out.println("Files of scores: " + Processes.parts(out));
    assertThat(Processes.parts(out)).isBetween(1, 64);
  }
}
