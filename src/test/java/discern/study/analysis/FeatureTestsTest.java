package discern.study.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.study.Study;
import discern.testing.Fixtures;
import discern.testing.Reference;
import discern.testing.Studies;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FeatureTestsTest {
  private static final String TABLE = "feature_tests";

  @Test
  void grazGivesTheTableThatSciPyAndScikitLearnGive() {
    Study study = Studies.job("graz-table-ii", Fixtures.recordings("graz"));
    Reference expected = Reference.load("graz");
    List<Studies.Score> scores = Studies.evaluate(study);
    assertThat(scores).hasSameSizeAs(expected.list("scores"));
    for (int i = 0; i < scores.size(); i++) {
      Reference row = expected.list("scores").get(i);
      assertThat(scores.get(i).pipeline()).isEqualTo(row.text("pipeline"));
      assertThat(scores.get(i).get("accuracy")).isCloseTo(row.number("accuracy"), within(1e-12));
      assertThat(scores.get(i).get("training_error")).isCloseTo(row.number("error"), within(1e-12));
    }
    Analysed tables = Analysed.of(study);
    for (Reference test : expected.list("tests")) {
      Map<String, ?> key =
          Map.of("features", test.text("set"), "feature_count", test.integer("count"));
      Fixtures.assertEachClose(
          tables.numbers(TABLE, key, "t_statistic", "p_value", "type_ii_error"),
          test.vector("x"),
          1e-9);
    }
  }

  private static Analysed simulated(int features, String keys) {
    return Analysed.of(
        Studies.parse(
            """
            data: {simulate: covariate, variables: %s, separation: 0}
            protocol: {type: monte-carlo, train-sizes: 10, test-size: 52, repetitions: 2000}
            pipelines: {p: [lda]}
            analyses: [{feature-tests: {sets: {raw: []}, %s}}]
            """
                .formatted(features, keys)));
  }

  @Test
  void onNoiseWithMoreFeaturesThanTrialsItRejectsAtItsLevel() {
    double[] pValues = simulated(30, "").numbers(TABLE, Map.of("type_i_error", 0.05), "p_value");
    assertThat(Arrays.stream(pValues).filter(p -> p < 0.05).count() / 2000.0)
        .isCloseTo(0.05, within(3 * Math.sqrt(0.05 * 0.95 / 2000)));
  }

  /** The expected value is SciPy's {@code ncf.cdf(f.isf(0.05, 1, 50), 1, 50, 0.8**2 * 13)}. */
  @Test
  void aStatedEffectSizeGivesItsOwnTypeTwoError() {
    assertThat(
            Arrays.stream(
                simulated(1, "effect-size: 0.8")
                    .numbers(TABLE, Map.of("test", "pooled"), "type_ii_error")))
        .hasSizeGreaterThan(1800)
        .allSatisfy(error -> assertThat(error).isCloseTo(0.192513384853, within(1e-9)));
  }
}
