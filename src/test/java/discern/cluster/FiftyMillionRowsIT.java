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
class FiftyMillionRowsIT {
  @Test
  void oneCellNeedsOneGigabyteAndFewFiles(@TempDir Path folder) throws IOException {
    Path study =
        Cli.study(
            folder,
            """
            data: {simulate: gaussian, variables: 1, distance: 1}
            protocol: {type: monte-carlo, train-sizes: [4], repetitions: 50000000}
            pipelines: {nearest: [nearest-mean]}
            metrics: [accuracy]
            """);
    Path out = folder.resolve("out");
    Object[] run = {"run", study, "--out", out, "--master", "local[2]"};
    try (Processes processes = new Processes(folder)) {
      processes.discern(Processes.LONG, run).succeeded();
      assertThat(processes.discern(Processes.LONG, run).succeeded())
          .contains("50,000,000 were already stored");
    }
    assertThat(Rows.read(out, "summary"))
        .singleElement()
        .matches(row -> ((Number) row.get("count")).intValue() == 50_000_000);
    assertThat(Files.size(out.resolve("report.html"))).isLessThan(5_000_000);
    assertThat(Processes.parts(out)).isBetween(1, 200);
  }
}
