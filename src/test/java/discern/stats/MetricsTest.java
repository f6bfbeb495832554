package discern.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.stats.internal.ProbabilityAuc;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @Test
  void metricsEqualScikitLearns() {
    for (Reference example : Reference.load("metrics").list("examples")) {
      Performance performance =
          new Performance.Observed(example.integers("labels"), example.matrix("scores"));
      Confusion confusion = performance.confusion();
      assertThat(
              new double[] {
                confusion.accuracy(),
                confusion.balancedAccuracy(),
                confusion.kappa(),
                performance.auc(),
                confusion.error(1)
              })
          .containsExactly(example.vector("expected"), within(1e-12));
    }
  }

  @Test
  void aucsOfSeveralClassesEqualScikitLearns() {
    for (Reference example : Reference.load("answers").list("aucs")) {
      int[] labels = example.integers("labels");
      Matrix scores = example.matrix("scores");
      assertThat(
              new double[] {
                ProbabilityAuc.oneVsOne(labels, scores), ProbabilityAuc.oneVsRest(labels, scores)
              })
          .containsExactly(example.vector("expected"), within(1e-12));
    }
  }

  @Property(seed = "1")
  void tiesCountHalf(@ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int size) {
    double[] negatives =
        Arrays.stream(Fixtures.normal(1, size, seed).data()).map(Math::rint).toArray();
    double[] positives =
        Arrays.stream(Fixtures.normal(1, 7, seed + 1).data()).map(Math::rint).toArray();
    double wins = 0;
    for (double negative : negatives) {
      for (double positive : positives) {
        wins += positive > negative ? 1 : positive == negative ? 0.5 : 0;
      }
    }
    assertThat(Auc.of(negatives, positives)).isCloseTo(wins / size / 7, within(1e-15));
  }
}
