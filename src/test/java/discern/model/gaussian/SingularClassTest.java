package discern.model.gaussian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Training;
import discern.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Classes with many rows whose own covariance is singular all the same. */
class SingularClassTest {
  private static final Epochs BLOBS = Fixtures.blobs(200, Layout.flat(6), 2, 2, 1);

  @ParameterizedTest
  @ValueSource(strings = {"qda", "mdbc"})
  void aFeatureThatIsConstantInOneClassIsNamedAndShrinkageHelps(String name) {
    Epochs epochs = with((i, j) -> j == 2 && i % 2 == 1 ? 0.1 : BLOBS.features().get(i, j));
    assertThatThrownBy(() -> accuracy("{" + name + ": {covariance: diagonal}}", epochs))
        .isInstanceOf(FitException.class)
        .hasMessageContainingAll("class '2'", "feature 3 is constant");
    assertThat(accuracy("{" + name + ": {shrinkage: 0.1}}", epochs)).isGreaterThan(0.8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"qda", "mdbc"})
  void anAverageReferenceFailsAndADiagonalHelps(String name) {
    Matrix centring = Matrix.of(6, 6, (i, j) -> (i == j ? 1 : 0) - 1.0 / 6);
    Epochs epochs = with(BLOBS.features().times(centring)::get);
    assertThatThrownBy(() -> accuracy(name, epochs))
        .isInstanceOf(FitException.class)
        .hasMessageContainingAll("is singular", "'shrinkage'", "'covariance: diagonal'");
    assertThat(accuracy("{" + name + ": {covariance: diagonal}}", epochs)).isGreaterThan(0.8);
  }

  private static Epochs with(Matrix.Elements features) {
    return BLOBS.withFeatures(Matrix.of(200, 6, features), BLOBS.layout());
  }

  private static double accuracy(String pipeline, Epochs epochs) {
    return Fixtures.pipeline(pipeline)
        .fit(Training.of(epochs))
        .score(epochs)
        .performance()
        .confusion()
        .accuracy();
  }
}
