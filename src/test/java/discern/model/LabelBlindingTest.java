package discern.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rules and transforms never receive labels. */
class LabelBlindingTest {
  /** Answers with the labels that it is given. */
  public static final class Peek implements ClassifierPlugin {
    @Override
    public Declaration declaration() {
      return Declaration.of("peek", "Reads labels.");
    }

    @Override
    public Classifier configure(Settings settings) {
      return training ->
          epochs -> Matrix.of(epochs.size(), 1, (row, j) -> epochs.labels()[row] - 0.5);
    }
  }

  /** Adds the labels that it is given to the features, and numbers its rows anew. */
  public static final class Copy implements StepPlugin {
    private static final Parameter<Boolean> FIXED = Parameter.required("fixed", Type.flag(), "");

    @Override
    public Declaration declaration() {
      return Declaration.of("copy", "Reads labels.", FIXED);
    }

    @Override
    public Step configure(Settings settings) {
      Transform copy =
          epochs ->
              Epochs.of(
                  Matrix.of(
                      epochs.size(),
                      epochs.layout().features(),
                      (row, j) -> epochs.features().get(row, j) + 20 * epochs.labels()[row]),
                  epochs.layout(),
                  epochs.labels(),
                  epochs.classes());
      return settings.get(FIXED) ? (FixedStep) layout -> copy : training -> copy;
    }
  }

  private static List<Double> scores(String protocol, String pipeline) {
    return Studies.evaluate(
            Studies.parse(
                "{data: {simulate: gaussian, distance: 0.5}, metrics: [accuracy, training-error], protocol: %s, pipelines: {p: %s}}"
                    .formatted(
                        protocol, pipeline.replace("*", LabelBlindingTest.class.getName() + "$"))))
        .stream()
        .flatMap(score -> Stream.of(score.get("accuracy"), score.get("training_error")))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"k-fold", "{type: monte-carlo, train-sizes: 40, repetitions: 3, test-size: 100}"})
  void peekingGainsNothing(String protocol) {
    assertThat(scores(protocol, "[*Peek]")).containsOnly(0.5);
    List<Double> honest = scores(protocol, "[lda]");
    assertThat(scores(protocol, "[{*Copy: true}, lda]")).isEqualTo(honest);
    assertThat(scores(protocol, "[{*Copy: false}, lda]")).isEqualTo(honest);
    assertThat(scores(protocol, "[{cv: [*Peek, lda]}]"))
        .isNotEmpty()
        .allMatch(score -> score < 0.8);
  }

  @Test
  void aStepThatDropsRowsMustKeepTheirOrigins() {
    Epochs epochs = Fixtures.blobs(10, Layout.flat(2), 2, 1, 1);
    int[] kept = {3, 4, 8};
    assertThat(Transform.blindly(all -> all.select(kept), epochs).labels())
        .isEqualTo(epochs.select(kept).labels());
    assertThatThrownBy(
            () ->
                Transform.blindly(all -> all.select(kept).withOrigins(Origin::independent), epochs))
        .isInstanceOf(FitException.class);
  }
}
