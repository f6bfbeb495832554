package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On noise every true score is chance and every true difference is 0. Intervals must cover those in
 * 93 to 99 % of the subjects, and at most 7 % of the tests may reject. The slow test prints the
 * figures that docs/statistics.md sums up. A study has 100 trials, or 8 subjects of 40, and its
 * pipelines are LDA on either half of six channels, and the nearest neighbour.
 */
class NoiseCoverageTest {
  private static final String PIPELINES =
      "pipelines: {A: [{pick-channels: [1, 2, 3]}, lda], B: [{pick-channels: [4, 5, 6]}, lda], NN: [{knn: 1}]}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"type: k-fold, folds: 4, repetitions: 3", "type: leave-one-out, by: session"})
  void fourHundredSubjects(String protocol) {
    check(
        protocol, subjects(400, protocol, "[accuracy, auc]"), "summary", "comparisons_by_subject");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: k-fold, folds: 2", "type: k-fold, folds: 5", "type: k-fold, folds: 10",
        "type: k-fold, folds: 2, repetitions: 5", "type: k-fold, folds: 5, repetitions: 4",
            "type: k-fold, folds: 10, repetitions: 10",
        "type: k-fold, folds: 5, split: contiguous", "type: leave-one-out, by: session",
            "type: holdout, train: 50",
        "type: learning-curve, order: random, train-sizes: [70], repetitions: 20"
      })
  void everyProtocolAndMetric(String protocol) {
    // One training set fixes the threshold, so a class's true error is then not a half.
    String errors = protocol.contains("holdout") ? "" : ", class-errors";
    check(
        protocol,
        subjects(1000, protocol, "[accuracy, balanced-accuracy, kappa, auc" + errors + "]"),
        "summary",
        "comparisons_by_subject");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "type: monte-carlo, train-sizes: 40, repetitions: 10, test-size: 100 | | summary",
        "type: leave-one-out, by: subject | , epochs: 40, subjects: 8 | summary_across_subjects"
      })
  void wholeStudies(String protocol, String subjects, String summary) {
    Derived results =
        Derived.of(
            "grid: {draw: %s}\nseed: $draw\ndata: {simulate: gaussian, variables: 6, distance: 0%s}\nprotocol: {%s}\nmetrics: [accuracy, balanced-accuracy, kappa, auc, class-errors]\n"
                    .formatted(
                        IntStream.range(0, 1000).boxed().toList(),
                        Objects.toString(subjects, ""),
                        protocol)
                + PIPELINES,
            folder);
    check(protocol, results, summary, "comparisons");
  }

  private Derived subjects(int count, String protocol, String metrics) {
    return Derived.of(
        "data: {simulate: gaussian, variables: 6, distance: 0, epochs: 100, subjects: %s, sessions: 2}\nprotocol: {%s}\nmetrics: %s\n"
                .formatted(count, protocol, metrics)
            + PIPELINES,
        folder);
  }

  private static void check(String protocol, Derived results, String summary, String comparisons) {
    Map<Object, Double> covered =
        shares(
            results.rows(summary),
            row ->
                real(row, "ci_low") <= real(row, "chance")
                    && real(row, "chance") <= real(row, "ci_high"));
    Map<Object, Double> rejected =
        shares(results.rows(comparisons), row -> !(real(row, "p_value") >= 0.05));
    System.out.println(
        covered.keySet().stream()
            .map(
                metric ->
                    String.format(
                        Locale.ROOT,
                        "%s %.1f / %.1f",
                        metric,
                        100 * covered.get(metric),
                        100 * rejected.get(metric)))
            .collect(Collectors.joining(" | ", "| " + protocol + " | ", " |")));
    assertThat(covered.values())
        .as("coverage")
        .isNotEmpty()
        .allMatch(share -> share >= 0.93 && share <= 0.99);
    assertThat(rejected.values()).as("false alarms").isNotEmpty().allMatch(share -> share <= 0.07);
  }

  private static Map<Object, Double> shares(
      List<Map<String, Object>> rows, Predicate<Map<String, Object>> condition) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.get("metric"),
                TreeMap::new,
                Collectors.averagingDouble(row -> condition.test(row) ? 1 : 0)));
  }
}
