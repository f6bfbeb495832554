package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.testing.Fixtures;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AwkwardDataTest {
  private static final Epochs TEST = Fixtures.blobs(50, Layout.flat(30), 2, 1, 9);

  @ParameterizedTest
  @CsvSource({
    "lda, 200",
    "lda, 20",
    "{two-step-lda: 10}, 200",
    "{lda: {covariance: diagonal}}, 20"
  })
  void aConstantFeatureChangesNothing(String classifier, int size) {
    UnaryOperator<Epochs> withConstant = e -> withColumn(e, Matrix.of(e.size(), 1, (i, j) -> 0.1));
    Epochs train = Fixtures.blobs(size, Layout.flat(30), 2, 1, 1);
    assertClose(
        scores(classifier, withConstant.apply(train), withConstant.apply(TEST)),
        scores(classifier, train, TEST),
        1e-9);
  }

  @Test
  void aDuplicatedChannelChangesNothing() {
    UnaryOperator<Epochs> withCopy = e -> withColumn(e, e.features().columns(4, 5));
    Epochs train = Fixtures.blobs(200, Layout.flat(30), 2, 1, 1);
    assertClose(
        scores("lda", withCopy.apply(train), withCopy.apply(TEST)),
        scores("lda", train, TEST),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 200})
  void aFeatureThatIsTheCovariateVanishesWhenThatIsRegressedOut(int size) {
    UnaryOperator<Epochs> withCovariate =
        e -> e.withCovariates(new Covariates(List.of("z"), Fixtures.normal(e.size(), 1, 7)));
    UnaryOperator<Epochs> withCopy = e -> withColumn(e, e.covariates().values().times(0.3));
    Epochs train = withCovariate.apply(Fixtures.blobs(size, Layout.flat(30), 2, 1, 1));
    Epochs test = withCovariate.apply(TEST);
    String pipeline = "[regress-out-covariates, lda]";
    assertClose(
        scores(pipeline, withCopy.apply(train), withCopy.apply(test)),
        scores(pipeline, train, test),
        1e-9);
  }

  @Test
  void oneClassFailsWithItsReason() {
    assertThatThrownBy(() -> scores("lda", TEST.select(new int[] {0, 2, 4}), TEST))
        .isInstanceOf(FitException.class)
        .hasMessage("the training set has no epoch of class '2'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"lda", "shrinkage-lda", "{two-step-lda: 10}"})
  void oneEpochPerClassFailsWithItsReason(String classifier) {
    assertThatThrownBy(() -> scores(classifier, TEST.select(new int[] {0, 1}), TEST))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("no feature varies");
  }

  private static Matrix scores(String pipeline, Epochs train, Epochs test) {
    return Fixtures.pipeline(pipeline).fit(Training.of(train)).scores(test);
  }

  private static Epochs withColumn(Epochs epochs, Matrix column) {
    return epochs.withFeatures(
        epochs.features().beside(column), Layout.flat(epochs.features().cols() + 1));
  }
}
