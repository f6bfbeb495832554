package discern.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import discern.testing.Cli;
import discern.testing.Rows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KillIT {
  private static final String STUDY =
      """
      grid: {variables: [4, 30]}
      data: {simulate: covariate, variables: $variables}
      protocol:
        type: monte-carlo
        train-sizes: [20, 40]
        repetitions: {mcse: 0.01, min: 20, max: 2000}
        test-size: 10
      pipelines: {LDA: [lda], iLDA: [regress-out-covariates, lda]}
      predictions: true
      """;

  @TempDir Path folder;

  @Test
  void aLiveDriverKeepsItsFolderAndAKilledOneDoesNot() throws IOException {
    Path study = Cli.study(folder, STUDY);
    Path out = folder.resolve("out");
    try (Processes processes = new Processes(folder)) {
      Processes.Child first =
          processes.discern(
              Processes.BRIEF,
              "run",
              study,
              "--set",
              "protocol.repetitions={mcse: 1e-9, min: 20}",
              "--out",
              out);
      first.runUntil(() -> Processes.parts(out) > 0);
      assertThat(Cli.run("run", study, "--out", out).refusal())
          .contains("process " + first.process().pid());
      first.kill();
    }
    List<Map<String, Object>> left = Rows.read(out, "scores");
    Cli.run("run", study, "--set", "protocol.repetitions=100", "--out", out).succeeded();
    assertThat(new HashSet<>(Rows.read(out, "scores")).containsAll(left)).isTrue();
    assertThat(Rows.read(out, "scores")).hasSizeGreaterThanOrEqualTo(800).doesNotHaveDuplicates();
  }

  /**
   * Each kill falls a random time after a random number of files has been stored, which spreads the
   * kills over the run however busy the machine is.
   */
  @Test
  @Tag("slow")
  void twentyKillsEachLeaveAFolderThatResumesToTheSameRows() throws Exception {
    Path study = Cli.study(folder, STUDY);
    Path whole = folder.resolve("whole");
    try (Processes processes = new Processes(folder)) {
      Processes.Child undisturbed =
          processes.discern(Processes.BRIEF, "run", study, "--out", whole);
      undisturbed.runUntil(() -> Files.exists(whole));
      long start = System.nanoTime();
      undisturbed.succeeded();
      long span = System.nanoTime() - start;
      Set<Map<String, Object>> expected = new HashSet<>(Rows.read(whole, "scores"));

      Random random = new Random(1);
      List<Integer> survivors = new ArrayList<>();
      for (int attempt = 0; survivors.size() < 20; attempt++) {
        Path out = folder.resolve("killed" + attempt);
        Processes.Child victim = processes.discern(Processes.BRIEF, "run", study, "--out", out);
        int parts = random.nextInt(Processes.parts(whole) + 1);
        Processes.await(
            () ->
                (Files.exists(out) && Processes.parts(out) >= parts)
                    || !victim.process().isAlive());
        long delay = (long) (Math.pow(random.nextDouble(), 4) * span / 2);
        if (victim.process().waitFor(delay, TimeUnit.NANOSECONDS)) {
          victim.succeeded();
        } else {
          victim.kill();
          List<Map<String, Object>> left = Rows.read(out, "scores");
          assertThat(left).doesNotHaveDuplicates().allMatch(expected::contains);
          survivors.add(left.size());
          Cli.run("run", study, "--out", out).succeeded();
          for (String table : List.of("scores", "predictions", "summary", "comparisons")) {
            assertThat(Rows.read(out, table)).isEqualTo(Rows.read(whole, table));
          }
        }
      }
      System.out.println("Rows of " + expected.size() + " stored at each kill: " + survivors);
      assertThat(survivors).anyMatch(rows -> rows > 0 && rows < expected.size());
    }
  }
}
