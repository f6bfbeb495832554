package discern.model.logistic;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.LinearRule;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LogisticRegressionTest {
  /** At the minimum w = C Σ (y − p)x and Σ (y − p) = 0, also where the classes are separable. */
  @Property(tries = 25, seed = "1")
  void theWeightsAreStationaryAtAnyStrengthAndScale(
      @ForAll @IntRange(min = 1, max = 40) int features,
      @ForAll @IntRange(min = -4, max = 4) int logC,
      @ForAll @IntRange(min = -2, max = 2) int logScale) {
    Epochs blobs = Fixtures.blobs(31, Layout.flat(features), 2, 0.7, features);
    Epochs epochs =
        blobs.withFeatures(blobs.features().times(Math.pow(10, logScale)), blobs.layout());
    double c = Math.pow(10, logC);
    LinearRule rule = fit("{logistic-regression: {standardize: false, c: " + c + "}}", epochs);
    Matrix scores = rule.scores(epochs);
    Matrix errors =
        Matrix.of(
            1,
            epochs.size(),
            (k, i) -> {
              int sign = 2 * epochs.labels()[i] - 1;
              return sign / (1 + Math.exp(sign * scores.get(i, 0)));
            });
    assertClose(errors.times(epochs.features()).times(c), rule.weights(), 1e-3);
    assertThat(Vectors.sum(errors.data()))
        .isCloseTo(0, within(1e-3 * Math.sqrt(errors.squaredNorm())));
  }

  /**
   * Copies of the rows change nothing if c shrinks with them, and leave no reason for the row
   * space.
   */
  @Property(tries = 25, seed = "2")
  void fewLongRowsGetTheRuleThatAllVariablesGive(
      @ForAll @IntRange(min = 2, max = 3) int classes,
      @ForAll boolean standardize,
      @ForAll @IntRange(min = -2, max = 1) int logC) {
    Epochs blobs = Fixtures.blobs(14, Layout.flat(60), classes, 0.5, classes);
    Epochs few =
        blobs.withFeatures(
            Matrix.of(14, 60, (i, j) -> j == 0 ? 7 : 3 + blobs.features().get(i, j) * j / 20),
            blobs.layout());
    String method = "{logistic-regression: {standardize: " + standardize + ", c: %s}}";
    double c = Math.pow(10, logC);
    assertThat(RowSpace.of(few.features())).isPresent();
    assertClose(
        fit(method.formatted(c), few).scores(blobs),
        fit(method.formatted(c / 2), Epochs.concatenate(List.of(few, few))).scores(blobs),
        1e-5);
  }

  @Test
  void constantFeaturesLeaveTheLogOddsOfTheClasses() {
    Epochs constant =
        Epochs.of(
            Matrix.of(4, 2, (i, j) -> 0.1),
            Layout.flat(2),
            new int[] {0, 1, 1, 1},
            List.of("a", "b"));
    LinearRule rule = fit("logistic-regression", constant);
    assertThat(rule.weights().squaredNorm()).isZero();
    assertThat(rule.offsets()[0]).isCloseTo(Math.log(3), within(1e-6));
  }

  private static LinearRule fit(String classifier, Epochs epochs) {
    return (LinearRule) Fixtures.pipeline(classifier).fit(Training.of(epochs));
  }
}
