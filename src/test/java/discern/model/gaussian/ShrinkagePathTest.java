package discern.model.gaussian;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShrinkagePathTest {
  @ParameterizedTest
  @CsvSource({"100, 2", "100, 3", "16, 2", "16, 3"})
  void oneDecompositionGivesTheRuleOfEveryGamma(int size, int classes) {
    Epochs epochs = Fixtures.blobs(size, Layout.flat(30), classes, 0.5, 1);
    ShrinkagePath path = new ShrinkagePath(Training.of(epochs));
    for (double gamma : ShrinkagePath.GAMMAS) {
      assertClose(
          path.at(gamma).scores(epochs),
          ShrinkageLda.fit(Training.of(epochs), gamma, Priors.FREQUENCIES).scores(epochs),
          1e-8);
    }
  }

  @Test
  void gammaCvScoresItsCandidatesAsTheGeneralSearchDoes() {
    Epochs epochs = Fixtures.blobs(41, Layout.flat(50), 2, 0.3, 2);
    String scores = "inner cross-validation scores";
    assertThat(notes("{shrinkage-lda: cv}", epochs).get(scores))
        .isNotNull()
        .isEqualTo(
            notes("{shrinkage-lda: {cv: " + ShrinkagePath.GAMMAS + "}}", epochs).get(scores));
  }

  @Test
  void shrinksWhiteNoiseMuchAndCorrelatedNoiseLittle() {
    Epochs white = Fixtures.blobs(100, Layout.flat(60), 2, 0.3, 3);
    Matrix common = Fixtures.normal(100, 10, 4).times(Fixtures.normal(10, 60, 5));
    Epochs correlated = white.withFeatures(white.features().plus(10, common), white.layout());
    assertThat(ShrinkagePath.crossValidated(Training.of(white))).isGreaterThanOrEqualTo(0.4);
    assertThat(ShrinkagePath.crossValidated(Training.of(correlated))).isLessThanOrEqualTo(0.1);
  }

  private static Map<String, Object> notes(String pipeline, Epochs epochs) {
    Map<String, Object> notes = new HashMap<>();
    Fixtures.pipeline(pipeline).fit(Training.of(epochs, notes::put));
    return notes;
  }
}
