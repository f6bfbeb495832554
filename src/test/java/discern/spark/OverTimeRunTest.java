package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;

/** Extending studies that have lines, confusion matrices and ROC curves. */
class OverTimeRunTest extends OnSession {
  private static final String WINDOWS =
      """
      data: {simulate: separable-erp, channels: 2, epochs: 60}
      over-time: {width: 0.2, span: [0.2, 0.6]}
      protocol: {type: k-fold, folds: 2}
      pipelines: {p: shrinkage-lda}
      metrics: [auc]
      """;

  @Test
  void aLongerSpanAndANewMetricGiveTheTablesOfAFreshRun() {
    run(job(WINDOWS), "out");
    assertThat(run(job(WINDOWS, "over-time=0.2"), "out").computedRows()).isEqualTo(4);
    StudyJob grown = job(WINDOWS, "over-time.span=[0.2, 0.8]", "metrics=[auc, kappa]");
    run(grown, "out");
    run(grown, "fresh");

    assertSameTables(
        "out", "fresh", "summary", "line_axes", "above_chance", "confusion_matrices", "roc_curves");
    assertThatThrownBy(() -> run(job(WINDOWS, "over-time={width: 0.1, span: [0.25, 0.35]}"), "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("[0.2, 0.4]", "--out");
  }

  @Test
  void windowsAreNotAddedToAStudyOfWholeEpochs() {
    run(job(WINDOWS, "over-time=null"), "out");

    assertThatThrownBy(() -> run(job(WINDOWS), "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--out");
  }

  @Test
  void noMatrixRestsOnOnlyTheNewRowsOfAnOlderFolder() throws IOException {
    Path released = Path.of("src/test/resources/released");
    FileUtils.copyDirectory(
        released.resolve("results/recorded").toFile(), folder.resolve("out").toFile());

    run(
        StudyJob.fromFile(released.resolve("studies/recorded.yaml").toString())
            .set("defaults=0.1.0")
            .set("protocol.repetitions=3")
            .set("pipelines.added=nearest-mean"),
        "out");

    assertThat(rows("out", "confusion_matrices"))
        .isNotEmpty()
        .allMatch(row -> row.get("pipeline").equals("added"));
  }
}
