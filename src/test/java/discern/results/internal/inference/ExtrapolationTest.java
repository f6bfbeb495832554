package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.results.Derived;
import discern.results.Outline;
import discern.stats.Estimate;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtrapolationTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
  private static final SeparationScale ERROR = new SeparationScale(1, 0, 0.5);
  private static final SeparationScale AUC = new SeparationScale(0, 1, 0.5);

  /** The limit of the error of LDA that estimates its covariance, or that knows it. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void continuesTheLimitOfLda(boolean estimates) {
    IntToDoubleFunction error =
        n ->
            NORMAL.cumulativeProbability(
                -2 * Math.sqrt((estimates ? 1 - 50.0 / n : 1) / (4 + 200.0 / n)));
    CurveExtrapolation curve = of(ERROR, false, 1e-4, error, 75, 150, 300);
    Estimate foretold = curve.at(1200);
    assertThat(foretold.mean()).isCloseTo(error.applyAsDouble(1200), within(0.004));
    assertThat(foretold.high() - foretold.low()).isBetween(0.005, 0.05);
    assertThat(((CurveExtrapolation.Continued) curve).crossing(error.applyAsDouble(600)).size())
        .isBetween(520.0, 700.0);
  }

  @Test
  void aPilotsIntervalAllowsForItsLuck() {
    IntToDoubleFunction auc = n -> 0.85 - 5.0 / n;
    Estimate drawn = of(AUC, false, 0.01, auc, 40, 80, 160).at(640);
    Estimate pilot = of(AUC, true, 0.01, auc, 40, 80, 160).at(640);
    assertThat(pilot.high() - pilot.low()).isGreaterThan(2 * (drawn.high() - drawn.low()));
  }

  @Test
  void aMethodThatLearnsNothingIsNotForetoldToImprove(@TempDir Path root) {
    Derived results =
        Derived.of(
            "{data: {simulate: flicker, frequencies: [8, 13], amplitude: 1, channels: 4, epochs: 64}, protocol: {type: learning-curve, train-sizes: [8, 24], test-from: 24}, pipelines: {cca: cca, trca: trca}, metrics: [accuracy], extrapolate: [96]}",
            root);
    assertThat(results.rows("extrapolations"))
        .filteredOn(row -> "it learns nothing from training trials".equals(row.get("message")))
        .extracting(row -> row.get("pipeline"))
        .containsExactly("cca");
  }

  @Test
  void declinesWithTheReason() {
    IntToDoubleFunction rising = n -> 0.85 - 5.0 / n;
    assertThat(of(AUC, false, 0.03, n -> 0.52, 40, 80).refusal(160))
        .contains("it is not clearly better than chance at 80 trials");
    assertThat(of(AUC, false, 0.01, n -> n == 80 ? 0.6 : 0.8, 40, 80, 160).refusal(320))
        .contains("it dips from 40 to 80 trials");
    assertThat(of(AUC, false, Double.NaN, rising, 40, 80).refusal(160))
        .contains("its scores have no intervals");
    assertThat(of(AUC, false, 0.01, rising, 40).refusal(80))
        .contains("it has scores at fewer than two sizes");
    CurveExtrapolation fine = of(AUC, false, 0.01, rising, 40, 80);
    assertThat(fine.refusal(800)).isEmpty();
    assertThat(fine.refusal(801))
        .contains("801 trials are more than ten times the largest measured size, 80");
    assertThat(fine.at(801).mean()).isNaN();
  }

  @Property(tries = 200, seed = "1")
  void aForecastRisesAndLiesWithinItsInterval(
      @ForAll @Size(3) List<@DoubleRange(min = 0.3, max = 1) Double> scores,
      @ForAll @DoubleRange(max = 0.3) double margin,
      @ForAll boolean isPilot) {
    CurveExtrapolation curve = of(AUC, isPilot, margin, n -> scores.get(n / 40 - 1), 40, 80, 120);
    if (curve.refusal(120).isEmpty()) {
      Estimate far = curve.at(1200);
      assertThat(far.mean()).isBetween(curve.at(240).mean(), 1.0).isBetween(far.low(), far.high());
    }
  }

  @Test
  void aStudyGetsATableAndFindings(@TempDir Path root) {
    Derived results =
        Derived.of(
            """
            data: {simulate: gaussian, variables: 30, distance: 2.5, subjects: 3, epochs: 500}
            protocol: {type: learning-curve, train-sizes: [20, 40, 80]}
            pipelines: {diagonal: [{lda: {covariance: diagonal}}], plain: [lda]}
            metrics: [auc, training-error]
            calibration: {score: [0.96, 0.9999]}
            extrapolate: [320, 900]
            """,
            root);
    List<Map<String, Object>> rows =
        results.rows("extrapolations", "pipeline", "diagonal", "metric", "auc", "train_size", 320);
    assertThat(rows)
        .extracting(row -> row.get("subject"))
        .containsExactlyInAnyOrder(null, "1", "2", "3");
    // The limit for a known covariance: d² = Δ⁴ / (Δ² + 4p/n).
    double limit = NORMAL.cumulativeProbability(6.25 / Math.sqrt(2 * (6.25 + 120.0 / 320)));
    for (Map<String, Object> row : rows) {
      assertThat(limit).isBetween(real(row, "ci_low"), real(row, "ci_high"));
      assertThat(real(row, "mean")).isCloseTo(limit, within(0.03));
      assertThat(row).containsEntry("status", "ok").containsEntry("message", null);
    }
    assertThat(results.rows("extrapolations", "status", "ok")).isEqualTo(rows);
    assertThat(
            results.row(
                "extrapolations",
                "subject",
                "1",
                "pipeline",
                "plain",
                "metric",
                "auc",
                "train_size",
                320))
        .containsEntry("mean", null)
        .containsEntry("message", "plain LDA dips near 30 trials, the number of its features");
    assertThat(String.join("\n", Outline.read(results.folder()).findings()))
        .contains("Extrapolated AUC in the mean over subjects: diagonal would have 0.9")
        .contains("to reach AUC 0.96 in the mean over subjects: diagonal would need about")
        .contains("for diagonal it looks out of reach, even with 800 trials");
  }

  private static CurveExtrapolation of(
      SeparationScale scale,
      boolean isPilot,
      double margin,
      IntToDoubleFunction score,
      int... sizes) {
    return CurveExtrapolation.Continued.of(
        Arrays.stream(sizes)
            .mapToObj(
                n -> {
                  double mean = score.applyAsDouble(n);
                  Estimate own = new Estimate(mean, margin / 2, mean - margin, mean + margin);
                  return new CurveExtrapolation.Score(n, own, List.of(own));
                })
            .toList(),
        scale,
        isPilot,
        OptionalInt.empty());
  }
}
