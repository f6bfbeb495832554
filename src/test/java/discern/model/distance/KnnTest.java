package discern.model.distance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Rule;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Ties and rounding, on points along a line. */
class KnnTest {
  @Test
  void aTieGoesToTheTiedClassWithTheNearestNeighbour() {
    // The nearest of all is of class 0, which has one vote to the others' two.
    double[] points = {1, 3, 4, 2, 5};
    assertThat(at(0, "{knn: 5}", points, 0, 1, 1, 2, 2).performance().predicted()).containsOnly(2);
    assertThat(at(0, "{knn: 5}", points, 0, 2, 2, 1, 1).performance().predicted()).containsOnly(1);
  }

  @Test
  void aTieBetweenTwoClassesShowsInTheScoresSign() {
    double[] points = {1, 2, 9};
    assertThat(score(at(0, "{knn: 2}", points, 1, 0, 0))).isPositive();
    assertThat(score(at(0, "{knn: 2}", points, 0, 1, 1))).isNegative();
  }

  @Test
  void equallyNearRowsCountAlikeWhateverTheirOrder() {
    assertThat(score(at(0, "{knn: 1}", new double[] {1, -1}, 1, 0))).isZero();
    assertThat(score(at(0, "{knn: 1}", new double[] {1, -1, 1}, 0, 1, 1)))
        .isCloseTo(1.0 / 3, within(1e-12));
  }

  @Test
  void aRowAtDistanceZeroTakesTheWholeSimilarityVote() {
    assertThat(score(at(2, "{knn: {k: 3, vote: similarity}}", new double[] {1, 2, 3}, 0, 1, 0)))
        .isEqualTo(1);
  }

  @Test
  void aFarOutlierDoesNotBlurNearDistances() {
    double[] points = {1e-3, -2e-3, 1e9};
    assertThat(score(at(0, "{knn: 1}", points, 1, 0, 0))).isEqualTo(1);
    assertThat(score(at(-1e-3, "{knn: 1}", points, 1, 0, 0))).isEqualTo(-1);
  }

  private static double score(Rule.Scored scored) {
    return scored.scores().get(0, 0);
  }

  private static Rule.Scored at(double query, String knn, double[] points, int... labels) {
    int classes = Arrays.stream(labels).max().orElseThrow() + 1;
    Epochs train =
        Epochs.of(
            Matrix.of(points.length, 1, points), Layout.flat(1), labels, Layout.numbered(classes));
    Epochs test =
        train.select(new int[] {0}).withFeatures(Matrix.of(1, 1, (i, j) -> query), train.layout());
    return Fixtures.pipeline(knn).fit(Training.of(train)).score(test);
  }
}
