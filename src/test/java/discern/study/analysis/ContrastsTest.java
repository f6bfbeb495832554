package discern.study.analysis;

import static discern.testing.Fixtures.assertClose;
import static discern.testing.Fixtures.assertEachClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.stats.Estimate;
import discern.stats.Spread;
import discern.study.Study;
import discern.testing.Cli;
import discern.testing.Fixtures;
import discern.testing.MatFiles;
import discern.testing.MatFiles.Variable;
import discern.testing.Reference;
import discern.testing.Rows;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContrastsTest {
  private static final Reference SCIPY = Reference.load("contrasts");
  private static final String HANN =
      "[{contrasts: {windows: hann, steps: [{packets: %s}], procedure: [held-out, in-sample]}}]";
  private static final String RHYTHMS =
      """
      data: {simulate: rhythms, seconds: 1.7, sample-rate: 96, effect: %s, variability: 0.4}
      protocol: {type: monte-carlo, train-sizes: %s, test-size: 24, repetitions: %s}
      pipelines: {p: [log-variance, nearest-mean]}
      analyses: %s
      """;

  @TempDir Path folder;

  @Test
  void axesAndTestsEqualSciPys() {
    MatFiles.write(
        folder.resolve("trials.mat"),
        Map.of(
            "x",
            new Variable(SCIPY.matrix("trials").data(), 2, 100, 30),
            "y",
            Variable.of(SCIPY.integers("labels"))));
    String study =
        """
        data: {files: trials.mat, signal: x, label: y, axes: [channel, time, epoch], sample-rate: 96}
        protocol: {type: holdout, train: 17}
        pipelines: {p: [lda]}
        analyses: %s
        """;
    Analysed ours = Analysed.of(Studies.parse(study.formatted(HANN.formatted(32)), folder));
    assertEqual(ours, "made", List.of("0", "1", "2"));
    assertThat(ours.tables().get("contrasts").stream().map(row -> row.get("test")))
        .contains("pooled", "welch");
  }

  @Test
  void onPhysioNetsRecordingsTheyEqualMneAndSciPy() {
    Study study =
        Studies.job(
            "windows-eegmmidb",
            Fixtures.recordings("eegmmidb"),
            "data.files=S001R*.edf",
            "protocol={type: holdout, train: 60}",
            "analyses=" + HANN.formatted(53));
    assertEqual(Analysed.of(study), "eegmmidb", List.of("rest", "left", "right"));
  }

  private static void assertEqual(Analysed ours, String data, List<String> classes) {
    List<Object> channels =
        ours.tables().get("contrasts").stream().map(row -> row.get("channel")).distinct().toList();
    for (Reference axis : SCIPY.list(data)) {
      Map<String, Object> key = new HashMap<>();
      key.put("channel", channels.get(axis.integer("channel")));
      key.put("coordinate", axis.integer("coordinate"));
      assertClose(
          ours.numbers("contrast_eigenvalues", key, "eigenvalue"),
          new double[] {axis.number("eigenvalue")},
          1e-9);
      assertClose(ours.numbers("contrast_weights", key, "weight"), axis.vector("weights"), 1e-9);
      assertClose(
          ours.numbers("contrast_weights", key, "standardized_weight"),
          axis.vector("standardized"),
          1e-9);
      for (Reference test : axis.list("tests")) {
        key.put("procedure", test.text("procedure"));
        key.put("class_a", classes.get(test.integer("a")));
        key.put("class_b", classes.get(test.integer("b")));
        String[] columns = {
          "f_statistic", "f_p_value", "t_statistic", "degrees_of_freedom", "p_value"
        };
        assertEachClose(ours.numbers("contrasts", key, columns), test.vector("x"), 1e-9);
      }
    }
  }

  @Test
  void onNoiseTheDefaultRejectsAtItsLevelAndThePapersProcedureFarMoreOften() {
    Analysed noise = Analysed.of(Studies.parse(RHYTHMS.formatted(0, 6, 600, HANN.formatted(32))));
    Estimate heldOut = rejections(noise, "held-out");
    assertThat(heldOut.standardError()).isLessThan(0.004);
    assertThat(heldOut.mean()).isCloseTo(0.05, within(3 * heldOut.standardError()));
    assertThat(rejections(noise, "in-sample").mean()).isGreaterThan(0.3);
  }

  @Test
  void theDefaultIsHeldOutAndFindsATrueDifference() {
    Analysed effect = Analysed.of(Studies.parse(RHYTHMS.formatted(5, 60, 10, "contrasts")));
    assertThat(effect.tables().get("contrasts"))
        .hasSize(10 * 2 * 7 * 2 * 3)
        .allMatch(row -> row.get("procedure").equals("held-out") && row.get("count_a").equals(8));
    assertThat(rejections(effect, "held-out").mean()).isGreaterThan(0.5);
  }

  /** The share of tests rejected at 0.05. Those of one repetition depend on each other. */
  private static Estimate rejections(Analysed tables, String procedure) {
    return Estimate.of(
        tables.where("contrasts", Map.of("procedure", procedure)).stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.get("repetition"),
                    Collectors.averagingInt(row -> (Double) row.get("p_value") < 0.05 ? 1 : 0)))
            .values()
            .stream()
            .mapToDouble(share -> share)
            .toArray());
  }

  @Test
  void tasksStoreWhatOneThreadComputesAndFailuresAreRows() {
    String study = RHYTHMS.formatted(1, "[2, 6]", 7, HANN.formatted(32));
    Path out = folder.resolve("out");
    Cli.run("run", Cli.study(folder, study), "--out", out, "--master", "local[2]").succeeded();
    Analysed alone = Analysed.of(Studies.parse(study));
    assertThat(alone.tables()).hasSize(4);
    alone
        .tables()
        .forEach(
            (table, rows) -> {
              List<Map<String, Object>> stored = Rows.read(out, table);
              stored.forEach(row -> assertThat(row.remove("subject")).isEqualTo("simulated"));
              assertThat(stored).containsExactlyInAnyOrderElementsOf(rows);
            });

    assertThat(alone.where("contrasts", Map.of("train_size", 2)))
        .hasSize(7 * 24)
        .allMatch(
            row -> row.get("message").equals("the training set has no epoch of class 'relax'"));
    assertThat(alone.where("contrast_summary", Map.of("train_size", 2, "count", 0, "failed", 7)))
        .hasSize(24)
        .allMatch(row -> row.get("p_mode") == null);
    Map<String, Object> key = new HashMap<>(Map.of("train_size", 6, "channel", "C4"));
    key.putAll(Map.of("coordinate", 2, "procedure", "in-sample", "class_a", "motor"));
    double[] pValues = alone.numbers("contrasts", key, "p_value");
    Spread spread = Spread.of(pValues);
    double rejected = Arrays.stream(pValues).filter(p -> p < 0.05).count() / 7.0;
    assertThat(
            alone.numbers("contrast_summary", key, "count", "p_mode", "p_15", "p_85", "rejected"))
        .containsExactly(7, spread.mode(), spread.low(), spread.high(), rejected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          [{contrasts: {steps: [{packets: 8}]}}]  | holds no bin
          [{contrasts: {steps: [lda]}}]           | is a classifier
          [{contrasts: {significance: 5}}]        | above 0 and below 1
          [contrasts, {contrasts: hann}]          | two tables named
          [{feature-tests: {sets: {a: {packets: 999}}}}] | cannot cut packets
          """)
  void checkRefusesAnAnalysisThatCannotRun(String analyses, String cause) {
    assertThat(Cli.run("check", Cli.study(folder, RHYTHMS.formatted(1, 6, 2, analyses))).refusal())
        .contains("study.yaml:4: ", cause);
  }
}
