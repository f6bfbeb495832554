package discern.model.riemann;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeometryTest {
  private static final Epochs EPOCHS =
      Fixtures.blobs(20, new Layout(Layout.numbered(4), 30, 10, 0), 2, 1, 1);

  /** The mean of two points is A^½ (A^−½ B A^−½)^½ A^½. */
  @Property(tries = 30, seed = "1")
  void theMeanOfTwoIsTheMiddleOfTheirGeodesic(
      @ForAll @IntRange(min = 1, max = 6) int size, @ForAll long seed) {
    Matrix a = Fixtures.normal(size + 1, size, seed).scatter();
    Matrix b = Fixtures.normal(size + 1, size, seed + 1).scatter().times(1e4);
    Matrix root = Eigen.of(a).map(Math::sqrt);
    Matrix inverseRoot = Eigen.of(a).map(v -> 1 / Math.sqrt(v));
    Matrix middle =
        root.times(Eigen.of(inverseRoot.times(b).times(inverseRoot)).map(Math::sqrt)).times(root);
    assertClose(
        TangentChart.atMean(List.of(a, b)).whitener(), TangentChart.at(middle).whitener(), 1e-6);
  }

  @Property(tries = 10, seed = "1")
  void distancesSurviveAnyMixingThatLosesNothing(
      @ForAll @IntRange(min = 4, max = 7) int channels, @ForAll long seed) {
    Epochs mixed = Fixtures.mixed(EPOCHS, Fixtures.normal(channels, 4, seed));
    assertClose(scores(mixed), scores(EPOCHS), 1e-6);
  }

  @Test
  void aFlatChannelIsLeftOut() {
    Epochs flat = Fixtures.mixed(EPOCHS, Matrix.of(5, 4, (i, j) -> i == j ? 1 : 0));
    assertClose(scores(flat), scores(EPOCHS), 1e-6);
  }

  @Test
  void singularMatricesAreAFailedFitThatNamesTheRemedy() {
    Epochs brief = Fixtures.blobs(20, new Layout(Layout.numbered(6), 4, 10, 0), 2, 1, 1);
    assertThatThrownBy(() -> scores(brief))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("estimator: oas");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[mdm]", "[tangent-space, lda]", "[{bin-means: 4}, mdm]"})
  void signalsAreRefusedEvenIfSquare(String pipeline) {
    assertThatThrownBy(() -> Fixtures.pipeline(pipeline).fit(Training.of(EPOCHS)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs covariance matrices");
  }

  private static Matrix scores(Epochs epochs) {
    return Fixtures.pipeline("[{covariances: sample}, mdm]")
        .fit(Training.of(epochs))
        .scores(epochs);
  }
}
