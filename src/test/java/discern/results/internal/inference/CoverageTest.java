package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.model.Pipeline;
import discern.model.Training;
import discern.results.Derived;
import discern.results.Subjects;
import discern.stats.Crossing;
import discern.stats.Estimate;
import discern.testing.Fixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Repeats whole studies of two equally good pipelines, and counts how often an interval covers the
 * true value and how often a test rejects. The true score is the mean over all the studies. The
 * slow tests print the figures that docs/statistics.md sums up.
 */
class CoverageTest {
  private static final int MANY = 2000;
  private static final int FEW = 300;

  /** How far coverage and size may be on the wrong side of 95 % and 5 %, beyond chance. */
  private static final double ALLOWANCE = 0.015;

  @TempDir Path folder;

  @Test
  void repetitions() {
    check("monte-carlo, 30", simulated(FEW, "[40]", 30, ""), "comparisons");
  }

  @Test
  void oneTestSet() {
    Subjects.writeTables(folder, FEW, 200);
    check(
        "holdout",
        recorded(Subjects.TABLES, "type: holdout, train: 100"),
        "comparisons_by_subject");
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 30})
  void subjects(int subjects) {
    List<PairedDifference> studies =
        IntStream.range(0, MANY)
            .mapToObj(
                seed -> PairedDifference.acrossSubjects(Fixtures.normal(1, subjects, seed).data()))
            .toList();
    double covered = share(studies, d -> d.estimate().low() <= 0 && d.estimate().high() >= 0);
    double rejected = share(studies, d -> d.pValue() < 0.05);
    print(subjects + " subjects", covered, rejected);
    assertThat(covered).isBetween(0.935, 0.965);
    assertThat(rejected).isBetween(0.035, 0.065);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {10, 100})
  void manyRepetitions(int repetitions) {
    check("monte-carlo, " + repetitions, simulated(MANY, "[40]", repetitions, ""), "comparisons");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "false | 200 | type: holdout, train: 100",
        "false | 200 | type: learning-curve, order: random, train-sizes: [60], test-size: 80",
        "false | 200 | type: k-fold",
        "false | 200 | type: k-fold, repetitions: 4",
        "false | 30  | type: k-fold, repetitions: 4",
        "true  | 600 | type: holdout, train: 240",
        "true  | 600 | type: k-fold"
      })
  void manyRecordings(boolean overlapping, int trials, String protocol) {
    if (overlapping) {
      Subjects.writeContinuous(folder, MANY, trials);
    } else {
      Subjects.writeTables(folder, MANY, trials);
    }
    Derived results = recorded(overlapping ? Subjects.CONTINUOUS : Subjects.TABLES, protocol);
    check(
        protocol + ", " + trials + (overlapping ? " overlapping" : ""),
        results,
        "comparisons_by_subject");
  }

  /** With one small training set, the interval is for the fitted rule and not for the method. */
  @Tag("slow")
  @Test
  void oneSmallTrainingSet() {
    Subjects.writeTables(folder, MANY, 200);
    Derived results = recorded(Subjects.TABLES, "type: holdout, train: 20");
    Pipeline left = Fixtures.pipeline("[{pick-channels: [1, 2, 3]}, lda]");
    Epochs population = Subjects.trials(0, 50_000);
    ToDoubleFunction<Map<String, Object>> ofRule =
        row ->
            left.fit(
                    Training.of(Subjects.trials(Integer.parseInt((String) row.get("subject")), 20)))
                .score(population)
                .performance()
                .confusion()
                .accuracy();
    List<Map<String, Object>> means =
        results.rows("summary", "metric", "accuracy", "pipeline", "left");
    double ofMethod = means.stream().mapToDouble(row -> real(row, "mean")).average().orElseThrow();
    double ruleCovered = share(means, row -> covers(row, "ci", ofRule.applyAsDouble(row)));
    print(
        "holdout of 20: rule, method, rejected",
        ruleCovered,
        share(means, row -> covers(row, "ci", ofMethod)),
        share(
            results.rows("comparisons_by_subject", "metric", "accuracy"),
            row -> real(row, "p_value") < 0.05));
    assertThat(ruleCovered).isBetween(0.93, 0.97);
  }

  @Tag("slow")
  @Test
  void calibrationCost() {
    int[] sizes = {8, 16, 32, 64};
    Derived results = simulated(MANY, "[8, 16, 32, 64]", 60, "calibration: 0.72");
    List<Map<String, Object>> summary = results.rows("summary", "metric", "accuracy");
    List<Estimate> truth =
        IntStream.of(sizes)
            .mapToObj(
                n ->
                    Estimate.of(
                        summary.stream()
                            .filter(row -> row.get("train_size").equals(n))
                            .mapToDouble(row -> real(row, "mean"))
                            .toArray()))
            .toList();
    double trials = Crossing.of(sizes, truth, 0.72, true).size();
    assertThat(trials).isBetween(8.0, 64.0);
    double covered = share(results.rows("calibration"), row -> covers(row, "ci", trials));
    double saved =
        share(results.rows("calibration", "pipeline", "right"), row -> covers(row, "saved", 0));
    print("calibration", covered, saved);
    assertThat(covered).isBetween(0.92, 0.98);
    assertThat(saved).isGreaterThan(0.95);
  }

  private Derived simulated(int studies, String sizes, int repetitions, String more) {
    String yaml =
        """
        grid: {replication: %s}
        seed: $replication
        data: {simulate: covariate, variables: 6, influence: 0}
        protocol: {type: monte-carlo, train-sizes: %s, repetitions: %s}
        """;
    List<Integer> seeds = IntStream.range(0, studies).boxed().toList();
    return Derived.of(
        yaml.formatted(seeds, sizes, repetitions) + Subjects.PIPELINES + more, folder);
  }

  private Derived recorded(String data, String protocol) {
    String steps = data.equals(Subjects.CONTINUOUS) ? "{bin-means: {bins: 1}}, lda]" : "lda]";
    return Derived.of(
        data + Subjects.PIPELINES.replace("lda]", steps) + "protocol: {" + protocol + "}", folder);
  }

  private static void check(String design, Derived results, String comparisons) {
    for (String metric : List.of("accuracy", "auc")) {
      List<Map<String, Object>> means = results.rows("summary", "metric", metric);
      List<Map<String, Object>> pairs = results.rows(comparisons, "metric", metric);
      double truth = means.stream().mapToDouble(row -> real(row, "mean")).average().orElseThrow();
      assertThat(means).allMatch(row -> row.get("ci_low") != null && row.get("ci_high") != null);
      assertThat(pairs).allMatch(row -> row.get("p_value") != null);
      double meanCovered = share(means, row -> covers(row, "ci", truth));
      double differenceCovered = share(pairs, row -> covers(row, "ci", 0));
      double rejected = share(pairs, row -> real(row, "p_value") < 0.05);
      print(design + ", " + metric, meanCovered, differenceCovered, rejected);
      double slack = ALLOWANCE + 2 * Math.sqrt(0.05 * 0.95 / pairs.size());
      assertThat(meanCovered).isBetween(0.95 - slack, 0.998);
      assertThat(differenceCovered).isBetween(0.95 - slack, 0.998);
      assertThat(rejected).isBetween(0.002, 0.05 + slack);
    }
  }

  /** An end that is missing lies beyond the measured range. */
  private static boolean covers(Map<String, Object> row, String interval, double truth) {
    return !(real(row, interval + "_low") > truth || real(row, interval + "_high") < truth);
  }

  private static <T> double share(List<T> items, Predicate<T> condition) {
    return (double) items.stream().filter(condition).count() / items.size();
  }

  private static void print(String design, double... shares) {
    StringBuilder line = new StringBuilder("| " + design);
    for (double share : shares) {
      line.append(String.format(Locale.ROOT, " | %.1f", 100 * share));
    }
    System.out.println(line + " |");
  }
}
