package discern.model.internal.vep;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.Rule;
import discern.model.Training;
import discern.stats.Confusion;
import discern.testing.Fixtures;
import discern.testing.Flickers;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every method for flicker must do, on simulated subjects. */
class FlickerMethodsTest {
  private static final String SMALL = "channels: 4, seconds: 1, sample-rate: 120, amplitude: 4, ";
  private static final String FREQUENCIES = SMALL + "frequencies: [8, 11, 13.5], phases: [0, 1, 2]";
  private static final String CODES = SMALL + "codes: 3";

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest(name = "{0}, {1}")
  @MethodSource("methods")
  private @interface EveryMethod {}

  static Stream<Arguments> methods() {
    return Stream.concat(
        Stream.of("cca", "fbcca", "ecca", "trca", "tdca", "auto-vep")
            .map(m -> Arguments.of(m, FREQUENCIES)),
        Stream.of("rcca", "auto-vep").map(m -> Arguments.of(m, CODES)));
  }

  private static Epochs train(String keys, int size) {
    return Flickers.draw(keys, size, 1, 1);
  }

  private static Epochs test(String keys) {
    return Flickers.draw(keys, 36, 1, 2);
  }

  private static Matrix scores(String method, Epochs train, Epochs test) {
    return Fixtures.pipeline(method).fit(Training.of(train)).scores(test);
  }

  @EveryMethod
  void findsTheStimulusInAShorterEpoch(String method, String keys) {
    assertThat(Flickers.accuracy(method, train(keys, 12), Flickers.cut(test(keys), 0, 90)))
        .isGreaterThan(0.85);
  }

  @EveryMethod
  void unitsOffsetsAndFlatOrCopiedChannelsChangeNoDecision(String method, String keys) {
    Matrix mixing =
        Matrix.stack(
                List.of(
                    Matrix.identity(4), Matrix.ofRows(new double[4], new double[] {1, 0, 0, 0})))
            .times(1e-6);
    UnaryOperator<Epochs> changed =
        epochs -> {
          Epochs mixed = Fixtures.mixed(epochs, mixing);
          double[] offset = new double[mixed.layout().features()];
          Arrays.fill(offset, 1e-3);
          return mixed.withFeatures(mixed.features().minusRow(offset), mixed.layout());
        };
    Matrix expected = scores(method, train(keys, 12), test(keys));
    assertClose(
        scores(method, changed.apply(train(keys, 12)), changed.apply(test(keys))), expected, 1e-4);
  }

  @EveryMethod
  void aScoreDependsOnNoOtherTestRowAndAFlatEpochHasOne(String method, String keys) {
    Rule rule = Fixtures.pipeline(method).fit(Training.of(train(keys, 6)));
    Epochs test = test(keys);
    int[] some = {7, 2};
    assertClose(rule.scores(test.select(some)), rule.scores(test).selectRows(some), 1e-9);
    Epochs flat = test.withFeatures(test.features().times(0), test.layout());
    assertThat(rule.scores(flat.select(some)).isFinite()).isTrue();
    assertThat(rule.scores(test.select(new int[0])).rows()).isZero();
  }

  @EveryMethod
  void restIsRecognizedAtEachLength(String method, String keys) {
    String withRest = keys.replace("amplitude: 4", "amplitude: 8") + ", rest: true";
    for (int length : new int[] {120, 70}) {
      Epochs test = Flickers.cut(Flickers.draw(withRest, 80, 1, 2), 0, length);
      Confusion found =
          Fixtures.pipeline(method)
              .fit(Training.of(train(withRest, 48)))
              .score(test)
              .performance()
              .confusion();
      assertThat(found.error(3)).as("rest at %s samples", length).isLessThan(0.2);
      assertThat(found.accuracy()).isGreaterThan(0.85);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cca",
        "fbcca",
        "auto-vep",
        "[{filter-bank: [[6, 50], [14, 50]]}, {crop: [0, 0.9]}, cca]"
      })
  void someNeedNoTraining(String method) {
    assertThat(Flickers.accuracy(method, train(FREQUENCIES, 0), test(FREQUENCIES)))
        .isGreaterThan(0.85);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rcca", "auto-vep"})
  void oneTrialTeachesTheResponseToEveryCodeAlsoAfterACrop(String method) {
    String keys = CODES.replace("seconds: 1", "seconds: 5");
    Epochs test = Flickers.cut(test(keys), 37, 200);
    assertThat(Flickers.accuracy(method, Flickers.cut(train(keys, 1), 37, 600), test))
        .isGreaterThan(0.9);
  }

  @Test
  void tdcaIsNotMisledByTheEndsOfEpochsInANarrowBand() {
    String keys =
        "frequencies: [8, 9, 10, 11, 12, 13], channels: 12, seconds: 1, sample-rate: 400, amplitude: 2";
    assertThat(Flickers.accuracy("[{filter-bank: [6, 40]}, tdca]", train(keys, 18), test(keys)))
        .isGreaterThan(0.9);
  }

  @Test
  void theEventsOfACroppedEpochAreThoseOfTheWholeOne() {
    CodeEvents events =
        new CodeEvents(new Stimuli.Codes(Matrix.ofRows(new double[] {1, -1, -1, 1, -1}), 60));
    Matrix whole = events.design(0, new Layout(List.of("Oz"), 90, 250, -0.04), 8);
    Matrix part = events.design(0, new Layout(List.of("Oz"), 30, 250, 0.2), 8);
    assertClose(part, whole.block(60, 90, 0, 24), 1e-9);
    assertThat(whole.block(0, 10, 0, 24).squaredNorm()).isZero();
    // The first fall, at 1/60 s, lies a sixth of a sample after the fourth.
    assertClose(
        Arrays.copyOfRange(whole.column(8), 13, 17), new double[] {0, 5.0 / 6, 1.0 / 6, 0}, 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "ecca, 2, a training epoch of each",
    "trca, 5, 2 training epochs of each",
    "tdca, 0, with a stimulus"
  })
  void tooFewTrialsFailTheFit(String method, int size, String reason) {
    assertThatThrownBy(() -> scores(method, train(FREQUENCIES, size), test(FREQUENCIES)))
        .isInstanceOf(FitException.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "cca | codes: 2 | needs each class's frequency",
        "rcca | frequencies: [8, 9] | needs each class's code",
        "[log-variance, trca] | codes: 2 | needs signals in time",
        "[{bin-means: 10}, cca] | frequencies: [8, 9] | below half the sample rate",
        "[{filter-bank: [8, 70]}, cca] | frequencies: [8, 9] | below half the sample rate",
        "[{filter-bank: [[6, 9], [9, 20]]}, auto-vep] | codes: 2 | filter bank"
      })
  void whatDoesNotSuitIsRefused(String pipeline, String stimuli, String reason) {
    assertThatThrownBy(
            () -> Fixtures.pipeline(pipeline).fit(Training.of(train(SMALL + stimuli, 4))))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
