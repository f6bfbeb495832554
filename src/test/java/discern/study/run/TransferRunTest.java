package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TransferRunTest {
  @TempDir Path folder;

  @Test
  void aRunStoresTrialsSavedReplaysAndNoticesAChangedSource() throws IOException {
    People people = new People(folder).withSubjects(4);
    String yaml =
        """
        data: %s
        protocol: {type: learning-curve, train-sizes: [0, 4, 20], test-from: 20, sources: others}
        pipelines: {own: [shrinkage-lda], pooled: [align, pool-subjects, shrinkage-lda]}
        metrics: [auc]
        calibration: {score: 0.66}
        """
            .formatted(People.data("s{subject}", 10));
    Path study = Cli.study(folder, yaml);
    Path out = folder.resolve("out");
    Cli.run("run", study, "--out", out).succeeded();
    List<Map<String, Object>> costs =
        Rows.read(out, "calibration").stream()
            .filter(row -> "3".equals(row.get("subject")))
            .toList();
    assertThat((Double) costs.get(0).get("trials_needed")).isBetween(4.0, 20.0);
    assertThat(costs.get(1))
        .containsEntry("trials_needed", 0.0)
        .containsEntry("trials_saved", costs.get(0).get("trials_needed"));
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("also learned from sources, namely all other subjects");
    Object[] replay = {"replay", out, "subject=0", "train_size=0", "pipeline=pooled"};
    assertThat(Cli.run(replay).succeeded().out()).contains("pool-subjects");

    people.with("s3", People.rows(40, 3, 6, 33));
    assertThat(Cli.run(replay).refusal()).contains("s3.npz");
    assertThat(Cli.run("run", study, "--out", out).refusal()).contains("s3.npz");
    people.withSubjects(5);
    assertThat(Cli.run("run", study, "--out", out).refusal())
        .contains("subjects that train for each other");
  }
}
