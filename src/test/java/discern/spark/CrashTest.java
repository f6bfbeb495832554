package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.io.Storage;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.Claim;
import discern.results.state.Manifest;
import discern.results.state.Merge;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Stops a run at each of its changes to the folder in turn, and resumes it. */
class CrashTest extends OnSession {
  private static final String[] TABLES = {"scores", "predictions", "summary"};

  @AfterEach
  void mend() {
    FaultyStore.mend();
  }

  @Test
  void aFirstRunResumesFromEveryStep() {
    assertResumesFromEveryStep(job(STUDY), out -> {});
  }

  @Test
  @Tag("slow")
  void anExtensionThatRewritesPartsResumesFromEveryStep() {
    assertResumesFromEveryStep(job(STUDY, "grid.noise=[1, 0.5]"), out -> run(job(STUDY), out));
  }

  @Test
  void aMergeResumesFromEveryStep() throws IOException {
    run(job(STUDY, "protocol.repetitions=2"), "whole");
    run(job(STUDY), "whole");
    int step = 0;
    do {
      String out = "stopped" + step;
      FileUtils.copyDirectory(folder.resolve("whole").toFile(), folder.resolve(out).toFile());
      boolean stopped = mergeStoppingAfter(step, out);
      assertThat(rows(out, "scores")).doesNotHaveDuplicates();
      assertThat(run(job(STUDY), out).computedRows()).isZero();
      assertSameTables(out, "whole", TABLES);
      if (!stopped) {
        assertThat(folder.resolve(out + "/scores").toFile().list()).hasSize(1);
        break;
      }
    } while (++step < 100);
    assertThat(step).isBetween(8, 99);
  }

  private boolean mergeStoppingAfter(int steps, String out) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    ResultFolder results =
        new ResultFolder(Storage.of(context.hadoopConfiguration()).locate(faulty(out)));
    Manifest manifest = Manifest.read(results).orElseThrow();
    Axes axes = Axes.of(manifest);
    try (Claim claim = Claim.take(results)) {
      Merge merge = Merge.ofSmallParts(results, 0).get(0);
      String staged =
          merge.stage(results, axes, new Tables(axes.columns(), manifest.measures()).scores());
      FaultyStore.stopAfter(steps);
      merge.commit(results, claim, staged);
    } catch (UncheckedIOException e) {
      assertThat(e).hasMessageContaining("stopped");
    }
    return FaultyStore.mend();
  }

  @Test
  void aFullDiskIsNamedAndLeavesTheFolderResumable() {
    StudyJob more = job(STUDY, "protocol.repetitions=300");
    run(more, "whole");
    run(job(STUDY), "full");
    for (int room : new int[] {0, 5000}) {
      FaultyStore.fillAfter(room);
      assertThatThrownBy(() -> more.run(spark, faulty("full")))
          .isInstanceOf(UncheckedIOException.class)
          .hasMessageContainingAll(
              folder.toString(), "No space left on device", "the same command resumes")
          .hasMessageNotContaining("\n");
      assertThat(rows("full", "scores")).hasSizeBetween(4, 299);
    }
    FaultyStore.mend();
    more.run(spark, faulty("full"));
    assertSameTables("full", "whole", TABLES);
  }

  @Test
  void anInterruptStopsTheRunAndFreesTheFolderAndTheSession() throws InterruptedException {
    FutureTask<StudyResults> endless =
        new FutureTask<>(
            () ->
                run(
                    job(STUDY, "protocol.repetitions={mcse: 1e-9, min: 4, max: 1000000000}"),
                    "out"));
    Thread thread = new Thread(endless);
    thread.start();
    while (!Files.exists(folder.resolve("out/scores")) && thread.isAlive()) {
      Thread.sleep(10);
    }
    thread.interrupt();
    assertThatThrownBy(endless::get)
        .hasCauseInstanceOf(IllegalStateException.class)
        .hasMessageContaining("interrupted");
    assertThat(run(job(STUDY), "out").rows())
        .isEqualTo(rows("out", "scores").size())
        .isGreaterThanOrEqualTo(4);
  }

  private void assertResumesFromEveryStep(StudyJob job, Consumer<String> before) {
    long all = run(job, "whole").rows();
    int step = 0;
    for (boolean stopped = true; stopped; step++) {
      String out = "stopped" + step;
      before.accept(out);
      FaultyStore.stopAfter(step);
      try {
        job.run(spark, faulty(out));
      } catch (UncheckedIOException e) {
        assertThat(e).hasMessageContaining("stopped");
      }
      stopped = FaultyStore.mend();
      List<Map<String, Object>> left = rows(out, "scores");
      assertThat(left).doesNotHaveDuplicates();
      assertThat(
              new ResultFolder(Storage.fromEnvironment().local(folder.resolve(out).toString()))
                  .files("scores").stream().map(Footer::columns).distinct())
          .hasSizeLessThan(2);
      assertThat(job.run(spark, faulty(out)).computedRows()).isLessThanOrEqualTo(all - left.size());
      assertSameTables(out, "whole", TABLES);
    }
    assertThat(step).isGreaterThan(15);
  }

  private String faulty(String out) {
    return "faulty:" + folder.resolve(out);
  }
}
