package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest extends OnSession {
  private static final double MCSE = 0.006;
  private static final String PRECISE =
      """
      grid: {variables: [2, 20, 200]}
      data: {simulate: covariate, variables: $variables}
      protocol: {type: monte-carlo, train-sizes: [12], repetitions: {mcse: 0.006, min: 10, max: 5000}}
      pipelines: {plain: [lda], regressed: [regress-out-covariates, lda]}
      """;

  @Test
  void eachCellStopsAtTheFirstCheckpointThatIsPreciseEnough() {
    run(job(PRECISE), "out");
    Set<Integer> counts = new HashSet<>();
    for (long variables : new long[] {2, 20, 200}) {
      List<Map<String, Object>> rows =
          rows("out", "scores").stream()
              .filter(row -> row.get("variables").equals(variables))
              .toList();
      int expected = 10;
      while (largestError(rows, expected) > MCSE) {
        expected = (int) Math.ceil(1.25 * expected);
      }
      assertThat(rows).hasSize(2 * expected);
      counts.add(expected);
    }
    assertThat(counts).hasSize(3);
    assertThat(rows("out", "summary")).allMatch(row -> (Double) row.get("mcse") <= MCSE);
  }

  @Test
  void theRowsDependNeitherOnTheCoresNorOnEarlierRuns() {
    run(job(PRECISE), "two");
    run(job(PRECISE, "protocol.repetitions.mcse=0.02"), "tightened");
    run(job(PRECISE), "tightened");
    assertThat(run(job(PRECISE), "tightened").computedRows()).isZero();
    spark.stop();
    spark = session(1);
    run(job(PRECISE), "one");
    assertSameTables("one", "two", "scores", "summary");
    assertSameTables("tightened", "two", "scores", "summary");
  }

  @Test
  void minAndMaxBoundTheRepetitions() {
    assertThat(run(job(PRECISE, "protocol.repetitions={mcse: 1, min: 7}"), "min").rows())
        .isEqualTo(6 * 7);
    assertThat(
            run(job(PRECISE, "protocol.repetitions={mcse: 1e-12, min: 7, max: 11}"), "max").rows())
        .isEqualTo(6 * 11);
  }

  @Test
  void aPipelineThatAlwaysFailsHoldsNothingUp() {
    StudyResults results =
        run(job(PRECISE, "grid.variables=[20]", "pipelines={singular: [qda]}"), "out");
    assertThat(results.failedRows()).isEqualTo(results.rows()).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {mcse: 0}                      | mcse
          {min: 5}                       | needs 'mcse'
          {mcse: 0.1, min: 9, max: 8}    | above 'max'
          {mcse: 0.1, metric: precision} | [accuracy, auc]
          """)
  void badSettingsAreRefused(String repetitions, String told) {
    assertThatThrownBy(() -> run(job(PRECISE, "protocol.repetitions=" + repetitions), "out"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(told);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  private static double largestError(List<Map<String, Object>> rows, int repetitions) {
    Map<String, SummaryStatistics> series = new HashMap<>();
    for (Map<String, Object> row : rows) {
      for (String metric : List.of("accuracy", "auc")) {
        if ((Integer) row.get("repetition") < repetitions) {
          series
              .computeIfAbsent(row.get("pipeline") + metric, key -> new SummaryStatistics())
              .addValue((Double) row.get(metric));
        }
      }
    }
    return series.values().stream()
        .mapToDouble(s -> s.getStandardDeviation() / Math.sqrt(repetitions))
        .max()
        .orElseThrow();
  }
}
