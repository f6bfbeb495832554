package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.results.state.Pending;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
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
  @Tag("slow")
  void aFirstRunResumesFromEveryStep() {
    assertResumesFromEveryStep(job(STUDY), out -> {});
  }

  @Test
  @Tag("slow")
  void anExtensionThatRewritesPartsResumesFromEveryStep() {
    assertResumesFromEveryStep(job(STUDY, "grid.noise=[1, 0.5]"), out -> run(job(STUDY), out));
  }

  @Test
  @Tag("slow")
  void aNewMetricResumesFromEveryStep() {
    assertResumesFromEveryStep(
        job(STUDY, "metrics=[accuracy, auc, class-errors]"), out -> run(job(STUDY), out));
  }

  @Test
  @Tag("slow")
  void aNewAxisResumesFromEveryStep() {
    assertResumesFromEveryStep(
        job(STUDY, "grid.n=[3]", "data.variables=$n"), out -> run(job(STUDY), out));
  }

  @Test
  void aMergeResumesFromEveryStep() throws IOException {
    run(job(STUDY, "protocol.repetitions=2"), "whole");
    run(job(STUDY), "whole");
    int step = 0;
    for (boolean stopped = true; stopped; step++) {
      String out = "stopped" + step;
      FileUtils.copyDirectory(folder.resolve("whole").toFile(), folder.resolve(out).toFile());
      Pending pending =
          Pending.of(
              new ResultFolder(
                  Storage.of(spark.sparkContext().hadoopConfiguration()).locate(faulty(out))));
      List<Pending.Part> parts = hideAllButOne(pending);
      List<Map<String, Object>> seen = rows(out, "scores");
      FaultyStore.stopAfter(step);
      try {
        Pending.Part merged = pending.merge(parts);
        pending.publish(merged);
        pending.settle(merged.name());
      } catch (UncheckedIOException e) {
        assertThat(e).hasMessageContaining("stopped");
      }
      stopped = FaultyStore.mend();
      assertThat(rows(out, "scores")).doesNotHaveDuplicates().containsAll(seen);
      assertThat(run(job(STUDY), out).computedRows()).isZero();
      assertSameTables(out, "whole", TABLES);
      assertThat(folder.resolve(out + "/scores").toFile().list()).hasSize(2);
    }
    assertThat(step).isGreaterThan(8);
  }

  @Test
  void aLongRunMergesItsPartsWhileAReaderOnlyGainsRows() throws Exception {
    long start = System.nanoTime();
    FutureTask<StudyResults> running =
        new FutureTask<>(
            () -> run(job(STUDY, "protocol.repetitions={mcse: 1e-9, min: 2, max: 2000}"), "out"));
    new Thread(running).start();
    long seen = 0;
    while (!running.isDone()) {
      long now = results("out").files("scores").stream().mapToLong(Footer::rows).sum();
      assertThat(now).isBetween(seen, 2000L);
      seen = now;
      Thread.sleep(50);
    }
    assertThat(running.get().rows()).isEqualTo(2000);
    assertThat(rows("out", "scores")).hasSize(2000);
    // The first 24 parts stay single. The rest make a file every ten seconds, and one at the end.
    int waits = (int) (Duration.ofNanos(System.nanoTime() - start).toSeconds() / 10);
    assertThat(results("out").files("scores")).hasSizeBetween(25, 25 + waits);
    assertThat(folder.resolve("out/_state/pending")).doesNotExist();
  }

  @Test
  void readsThatFailNowAndThenChangeNothing() {
    StudyJob more = job(STUDY, "grid.noise=[1, 0.5]");
    run(more, "whole");
    FaultyStore.failReads(11);
    job(STUDY).run(spark, faulty("out"));
    assertThat(more.run(spark, faulty("out")).computedRows()).isEqualTo(4);
    assertThat(FaultyStore.failedReads()).isGreaterThan(5);
    assertSameTables("out", "whole", TABLES);
  }

  @Test
  void aDeletionThatSaysFalseIsRepeatedOrNamed() {
    Location file = Storage.of(spark.sparkContext().hadoopConfiguration()).locate(faulty("file"));
    file.write(new byte[1]);
    FaultyStore.failDeletions(6);
    assertThatThrownBy(file::delete).hasMessageEndingWith("file: cannot delete it");
    file.delete();
    assertThat(file.exists()).isFalse();
    file.delete();
  }

  @Test
  void anInterruptedAnalysisKeepsWhatItHasFinished() throws IOException {
    StudyJob analysed = job(STUDY, "analyses=[{feature-tests: {sets: {all: []}}}]");
    run(analysed, "whole");
    run(job(STUDY), "out");
    Path work = folder.resolve("out/_state/analyses");
    Map<Path, Long> finished = Map.of();
    for (int step = 20;
        finished.keySet().stream().noneMatch(file -> file.toString().endsWith(".json"));
        step += 3) {
      FaultyStore.stopAfter(step);
      assertThatThrownBy(() -> analysed.run(spark, faulty("out"))).hasMessageContaining("stopped");
      FaultyStore.mend();
      finished = Files.exists(work) ? files("out/_state/analyses") : Map.of();
    }
    finished.keySet().removeIf(file -> !file.toString().endsWith(".json"));
    assertThat(folder.resolve("out/feature_tests")).doesNotExist();
    run(analysed, "out");
    assertThat(files("out/_state/analyses")).containsAllEntriesOf(finished);
    assertSameTables("out", "whole", "feature_tests");
  }

  /** As if the run had kept these parts, and not yet published them. */
  private static List<Pending.Part> hideAllButOne(Pending pending) {
    ResultFolder results = pending.folder();
    List<String> tables = List.of("predictions", "scores");
    List<Pending.Part> parts = new ArrayList<>();
    for (String name : results.parts("scores").keySet().stream().skip(1).toList()) {
      tables.forEach(table -> results.part(table, name).moveTo(pending.file(table, name)));
      results.remove(name);
      parts.add(pending.seal(name, tables, Footer.rows(pending.file("scores", name))));
    }
    parts.forEach(pending::keep);
    return parts;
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
      int stored = rows(out, "scores").size();
      FaultyStore.stopAfter(step);
      try {
        job.run(spark, faulty(out));
      } catch (UncheckedIOException e) {
        assertThat(e).hasMessageContaining("stopped");
      }
      stopped = FaultyStore.mend();
      List<Map<String, Object>> left = rows(out, "scores");
      assertThat(left).doesNotHaveDuplicates().hasSizeGreaterThanOrEqualTo(stored);
      assertThat(job.run(spark, faulty(out)).computedRows())
          .isLessThanOrEqualTo(all - left.size() + stored);
      assertSameTables(out, "whole", TABLES);
    }
    assertThat(step).isGreaterThan(15);
  }

  private String faulty(String out) {
    return "faulty:" + folder.resolve(out);
  }
}
