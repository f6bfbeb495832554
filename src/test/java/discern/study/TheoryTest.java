package discern.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated errors beside the columns of theory. */
class TheoryTest {
  private static final String SEPARABLE = "simulate: separable-erp, channels: 3, times: 4";

  @ParameterizedTest
  @CsvSource({"0.5, 200", "0.25, 200", "0.1, 500"})
  void sampleLdaErrsAsItsLimitSays(double targetRate, int size) {
    List<Studies.Score> scores =
        simulate(
            "simulate: separable-erp, channels: 10, times: 10, distance: 2, target-rate: "
                + targetRate,
            size,
            100,
            "lda");
    assertThat(mean(scores, "error")).isCloseTo(mean(scores, "lda_error_limit"), within(0.006));
    assertThat(mean(scores, "error")).isGreaterThan(mean(scores, "bayes_error") + 0.03);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "[0.5, 0.5] | {two-step-lda: 3}",
        "[0.8, 0.2] | {two-step-lda: 3}",
        "[0.5, 0.5] | {two-step-lda: {group-size: 2, group-by: random}}",
        "[0.5, 0.5] | {multi-step-lda: [2, 2]}"
      })
  void twoStepLdaTendsToTheorem2sLimit(String priors, String classifier) {
    String means = "[[0, 0, 0, 0, 0, 0, 0, 0], [0.9, 0.2, 0.7, 1, 0.4, 1.2, 0.3, 0.8]]";
    List<Studies.Score> scores =
        simulate(
            "simulate: gaussian, correlations: 0.7, means: " + means + ", priors: " + priors,
            20_000,
            8,
            classifier);
    assertThat(mean(scores, "error"))
        .isCloseTo(mean(scores, "two_step_error_limit"), within(0.001))
        .isGreaterThan(mean(scores, "bayes_error") + 0.002);
  }

  @Test
  void theBoundJobLiesBetweenItsBounds() {
    List<Studies.Score> scores =
        Studies.evaluate(
            Studies.job(
                "two-step-bound",
                Path.of("."),
                "protocol.repetitions=1",
                "grid.correlation=[0, 0.3, 0.7]"));
    assertThat(scores)
        .hasSize(3)
        .allSatisfy(
            row -> {
              assertThat(row.get("two_step_error_limit"))
                  .isBetween(row.get("bayes_error") - 1e-9, row.get("two_step_error_bound") + 1e-9)
                  .isCloseTo(row.get("error"), within(0.02));
            });
    assertThat(scores.get(0).get("two_step_error_bound"))
        .isCloseTo(scores.get(0).get("bayes_error"), within(1e-12));
  }

  @Test
  void groupsThatAreChannelsAreBoundedByTheSpatialCondition() {
    List<Studies.Score> scores =
        simulate(
            "simulate: separable-erp, channels: 2, times: 5, spatial-correlation: 0.6",
            50,
            1,
            "{two-step-lda: {group-by: channel}}");
    assertThat(scores.get(0).get("two_step_condition")).isCloseTo(1.6 / 0.4, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        SEPARABLE + " | shrinkage-lda | lda_error_limit",
        SEPARABLE + " | {lda: {covariance: diagonal}} | lda_error_limit",
        SEPARABLE + " | {bin-means: 2}, lda | lda_error_limit",
        SEPARABLE + " | lda | two_step_error_limit",
        SEPARABLE + " | {two-step-lda: {priors: [0.5, 0.5]}} | two_step_error_limit",
        SEPARABLE + " | {two-step-lda: {group-by: random}} | two_step_error_bound",
        SEPARABLE + " | {multi-step-lda: [3, 2]} | two_step_error_bound",
        "simulate: gaussian, variables: 60 | lda | lda_error_limit",
        "simulate: gaussian, variances: [1, 2] | lda | lda_error_limit",
        "simulate: gaussian, classes: 3 | lda | lda_error_limit",
        "simulate: gaussian, correlations: [0, 0.5] | lda | bayes_error"
      })
  void aColumnIsEmptyWhereItsAssumptionsFail(String data, String pipeline, String column) {
    assertThat(simulate(data, 50, 1, pipeline).get(0).get(column)).isNaN();
  }

  @ParameterizedTest
  @CsvSource({"1, 0.159, 0.159", "2, 0.266, 0.083", "10, 0.96, 0.00"})
  void mdbcEvensOutTheErrorsInOneDimensionOnly(int variables, double narrow, double wide) {
    List<Studies.Score> scores =
        Studies.evaluate(
            Studies.job(
                "mdbc-dimension",
                Path.of("."),
                "grid.variables=[" + variables + "]",
                "protocol.test-size=10000",
                "protocol.repetitions=5"));
    assertThat(mean(scores, "MDBC", "error_0")).isCloseTo(narrow, within(0.015));
    assertThat(mean(scores, "MDBC", "error_1")).isCloseTo(wide, within(0.015));
    assertThat(mean(scores, "LDA", "error_0")).isCloseTo(0.0668, within(0.01));
    assertThat(mean(scores, "LDA", "error_1")).isCloseTo(0.2266, within(0.01));
    assertThat(mean(scores, "QDA", "error"))
        .isCloseTo(mean(scores, "QDA", "bayes_error"), within(0.005));
  }

  private static List<Studies.Score> simulate(
      String data, int size, int repetitions, String pipeline) {
    return Studies.evaluate(
        Studies.parse(
            """
            data: {%s}
            protocol: {type: monte-carlo, train-sizes: [%s], repetitions: %s}
            pipelines: {only: [%s]}
            metrics: [error, bayes-error, lda-error-limit, two-step-error-limit,
                      two-step-error-bound, two-step-condition]
            """
                .formatted(data, size, repetitions, pipeline)));
  }

  private static double mean(List<Studies.Score> scores, String column) {
    return mean(scores, "only", column);
  }

  private static double mean(List<Studies.Score> scores, String pipeline, String column) {
    return Studies.mean(scores, column, row -> row.pipeline().equals(pipeline)).mean();
  }
}
