package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.results.Derived;
import discern.stats.SampleMean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WholeCurveTest {
  /** QDA cannot be fitted on four trials. */
  private static final String STUDY =
      "data: {simulate: gaussian, variables: 3, distance: 2%s}\nprotocol: {%s}\npipelines: {mean: nearest-mean, QDA: qda}\nmetrics: [auc]";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "repetition | '' | type: monte-carlo, train-sizes: [4, 12, 40], repetitions: 25",
        "subject | ', subjects: 7, epochs: 90' | type: learning-curve, train-sizes: [4, 20, 40]"
      })
  void eachUnitCountsWithItsMeanOverTheSharedSizes(String unit, String data, String protocol) {
    Derived results = Derived.of(STUDY.formatted(data, protocol), folder);
    double[] differences =
        results.rows("scores").stream()
            .filter(row -> (Integer) row.get("train_size") > 4)
            .collect(
                Collectors.groupingBy(
                    row -> row.get(unit),
                    Collectors.summingDouble(
                        row ->
                            real(row, "auc") * (row.get("pipeline").equals("QDA") ? 0.5 : -0.5))))
            .values()
            .stream()
            .mapToDouble(x -> x)
            .toArray();
    SampleMean mean = SampleMean.ofIndependent(differences);

    Map<String, Object> row = results.row("overall_comparisons");
    assertThat(row)
        .containsEntry("unit", unit)
        .containsEntry("count", differences.length)
        .containsEntry("dropped", differences.length);
    assertThat(real(row, "difference")).isCloseTo(mean.mean(), within(1e-12));
    assertThat(real(row, "standard_error")).isCloseTo(mean.standardError(), within(1e-12));
    assertThat(real(results.row("overall_winners"), "mean"))
        .isEqualTo(Math.max(real(row, "mean_a"), real(row, "mean_b")));
  }

  @ParameterizedTest
  @CsvSource({"'test-from: 40', true", "'order: random', true", "'order: first', false"})
  void oneSubjectsErrorIsAtMostTheMeanOfTheSizes(String key, boolean oneTestSet) {
    Derived results =
        Derived.of(
            STUDY.formatted(", epochs: 200", "type: learning-curve, train-sizes: [20, 40], " + key),
            folder);
    double most =
        results.rows("comparisons").stream()
            .mapToDouble(row -> real(row, "standard_error"))
            .average()
            .orElseThrow();
    assertThat(real(results.row("overall_comparisons"), "standard_error") / most)
        .isBetween(oneTestSet ? 0.5 : 0.9999, oneTestSet ? 0.99 : 1.0001);
  }

  @Test
  void aSingleSizeIsItsOwnCurve() {
    Derived results =
        Derived.of(STUDY.formatted(", subjects: 3, epochs: 40", "type: k-fold"), folder);
    for (String table : List.of("comparisons", "winners")) {
      List<Map<String, Object>> rows = new ArrayList<>();
      results.rows(table).forEach(row -> rows.add(new HashMap<>(row)));
      rows.forEach(row -> row.remove("train_size"));
      assertThat(results.rows("overall_" + table)).isNotEmpty().isEqualTo(rows);
    }
  }

  @Test
  void intervalsStayWithinTheScoresBounds() {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, distance: 1.5, subjects: 2, epochs: 20}, protocol: {type: k-fold, folds: 2}, pipelines: {a: lda, b: {knn: 1}}, metrics: [auc, kappa]}",
            folder);
    assertThat(results.rows("summary_across_subjects")).anyMatch(row -> real(row, "ci_high") == 1);
    for (String table : List.of("summary", "summary_across_subjects")) {
      assertThat(results.rows(table))
          .allMatch(
              row ->
                  real(row, "ci_high") <= 1
                      && real(row, "ci_low") >= (row.get("metric").equals("auc") ? 0 : -1));
    }
  }
}
