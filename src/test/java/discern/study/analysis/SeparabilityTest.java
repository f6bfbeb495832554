package discern.study.analysis;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import discern.config.InputException;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.model.theory.SeparableFit;
import discern.simulate.SeparableNull;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The analyses of two-step LDA's assumptions: {@code separability} and {@code group-scores}. */
class SeparabilityTest {
  private static final String ERP = "simulate: separable-erp, channels: 3, times: 4";
  private static final String TABLE = "separability";

  @Test
  void theSimulatedNullHoldsItsLevelWhereTheAsymptoticOneDoesNot() {
    Analysed tables = analyse(ERP, 20, 600, "{separability: {null-draws: 999}}");
    assertThat(rejected(tables, "p_value")).isBetween(0.02, 0.085);
    assertThat(rejected(tables, "p_asymptotic")).isGreaterThan(0.5);
  }

  @Test
  void withManyEpochsTheNullIsChiSquaredAndTheFactorsAreFound() {
    Analysed tables = analyse(ERP, 5000, 1, "{separability: {null-draws: 400}}");
    assertThat(tables.numbers(TABLE, Map.of(), "null_mean")[0]).isCloseTo(63, withinPercentage(3));
    assertClose(
        tables.numbers("separability_factors", Map.of("factor", "temporal"), "covariance"),
        Matrix.of(4, 4, (s, t) -> Math.pow(0.7, Math.abs(s - t))).data(),
        0.04);
    assertClose(
        tables.numbers("separability_factors", Map.of("factor", "spatial"), "correlation"),
        Matrix.of(3, 3, (a, b) -> Math.pow(0.8, Math.abs(a - b))).data(),
        0.04);
  }

  @Test
  void oneLoudFeatureIsNotSeparable() {
    Layout layout = new Layout(Layout.numbered(3), 4, 10, 0);
    double[] scales = {1, 1, 1, 1, 4, 1, 1, 1, 1, 1, 1, 1};
    Matrix rows = Fixtures.normal(100, 12, 1).scaleColumns(scales);
    Training training =
        Training.of(Fixtures.blobs(100, layout, 2, 0, 1).withFeatures(rows, layout));
    double statistic =
        SeparableFit.of(training.moments().covariance(), 3).statistic(100).orElseThrow();
    assertThat(SeparableNull.simulate(layout, 100, 2, 99, RandomKey.of(1).stream()).p(statistic))
        .isEqualTo(0.01);
  }

  @Test
  void tooFewEpochsGiveARowThatSaysSo() {
    assertThat(analyse(ERP, 13, 1, TABLE).where(TABLE, Map.of("status", "untested")))
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.get("message")).asString().contains("14 epochs or more");
              assertThat(row.get("temporal_condition")).isNotNull();
              assertThat(row).containsEntry("p_value", null);
            });
    assertThat(analyse(ERP, 2, 1, TABLE).where(TABLE, Map.of("status", "failed"))).hasSize(1);
  }

  @Test
  void stepsComeFirstAndMustLeaveChannelsAndTimes() {
    Analysed binned = analyse(ERP, 30, 1, "{separability: {steps: [bin-means: 2], null-draws: 0}}");
    assertThat(binned.numbers(TABLE, Map.of(), "channels", "times")).containsExactly(3, 2);
    assertThatThrownBy(() -> analyse(ERP, 30, 1, "{separability: [bin-means: 1]}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("at least 2 channels and 2 time points");
  }

  @Test
  void simulatedGroupScoresHaveTheorem1sMoments() {
    Analysed tables = analyse(ERP + ", response: random", 2000, 20, "group-scores");
    for (String quantity : new String[] {"m", "theta"}) {
      Map<String, String> rows = Map.of("quantity", quantity);
      assertThat(tables.where("group_scores", rows)).hasSize(quantity.equals("m") ? 4 : 16);
      assertClose(
          tables.numbers("group_scores", rows, "simulated"),
          tables.numbers("group_scores", rows, "theory"),
          0.03);
    }
  }

  @Test
  void groupScoresNeedOneKnownCovariance() {
    assertThatThrownBy(
            () -> analyse("simulate: gaussian, variances: [1, 2]", 30, 1, "{group-scores: 1}"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("two Gaussian classes with one covariance");
  }

  private static double rejected(Analysed tables, String column) {
    double[] values = tables.numbers(TABLE, Map.of(), column);
    return Arrays.stream(values).filter(p -> p <= 0.05).count() / (double) values.length;
  }

  private static Analysed analyse(String data, int size, int repetitions, String analysis) {
    return Analysed.of(
        Studies.parse(
            """
            data: {%s}
            protocol: {type: monte-carlo, train-sizes: [%s], repetitions: %s}
            pipelines: {LDA: [lda]}
            analyses: [%s]
            """
                .formatted(data, size, repetitions, analysis)));
  }
}
