package discern.study.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.linalg.Vectors;
import discern.model.Pipeline;
import discern.results.Derived;
import discern.results.Outline;
import discern.stats.Estimate;
import discern.study.Cell;
import discern.study.protocol.SplitSeries;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommonDrawsTest {
  private static final String COVARIATE = "{simulate: covariate, variables: 5}";

  @TempDir Path folder;

  private static String study(String data, String keys) {
    return "{data: %s, protocol: {type: monte-carlo, %s}, pipelines: {p: lda}, metrics: [accuracy]}"
        .formatted(data, keys);
  }

  private static double[] accuracies(List<Studies.Score> scores, int size) {
    return scores.stream()
        .filter(s -> s.size() == size)
        .mapToDouble(s -> s.get("accuracy"))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{simulate: covariate, variables: 30}",
        "{simulate: gaussian, variables: 3, priors: [0.8, 0.2]}",
        "{simulate: separable-erp, channels: 2, times: 3}",
        "{simulate: rhythms}"
      })
  void aLargerTrainingSetBeginsWithASmallerOneAndHasItsTestSet(String data) {
    Cell cell =
        Studies.parse(study(data, "train-sizes: [6, 15], test-size: 6, common-draws: true"))
            .cell(0);
    Pipeline pipeline = cell.pipeline("p");
    try (SplitSeries splits = new SubjectCache().open(cell, "simulated")) {
      Epochs small = splits.at(6, 3).training(pipeline).epochs();
      Epochs start = splits.at(15, 3).training(pipeline).epochs().select(Vectors.range(0, 6));

      assertThat(start.labels()).isEqualTo(small.labels());
      Fixtures.assertClose(start.joint().data(), small.joint().data(), 1e-12);
      assertThat(splits.at(15, 3).test(pipeline, 0).features().data())
          .isEqualTo(splits.at(6, 3).test(pipeline, 0).features().data())
          .isNotEqualTo(splits.at(6, 4).test(pipeline, 0).features().data())
          .doesNotContain(small.features().get(0, 0));
    }
  }

  @Test
  void anotherSizeChangesNoRowAndFalseIsTheDefault() {
    BiFunction<String, String, double[]> rows =
        (sizes, more) ->
            accuracies(
                Studies.evaluate(
                    Studies.parse(
                        study(COVARIATE, "repetitions: 3, train-sizes: " + sizes + more))),
                40);

    assertThat(rows.apply("[40]", ", common-draws: true"))
        .isEqualTo(rows.apply("[8, 40, 90]", ", common-draws: true"))
        .isNotEqualTo(rows.apply("[40]", ""));
    assertThat(rows.apply("[40]", ", common-draws: false")).isEqualTo(rows.apply("[40]", ""));
  }

  /** From 16 trials on, these sets are drawn by their statistics. */
  @ParameterizedTest
  @CsvSource({"12, 14, 0.6", "14, 20, 0.9", "40, 50, 0.15", "500, 1000, 0.05"})
  void theStepBetweenTwoSizesIsSurerAndTheMeansAreTheSame(int from, int to, double most) {
    String keys = "repetitions: 300, train-sizes: [%s, %s], common-draws: ".formatted(from, to);
    List<Studies.Score> common = Studies.evaluate(Studies.parse(study(COVARIATE, keys + true)));
    List<Studies.Score> apart = Studies.evaluate(Studies.parse(study(COVARIATE, keys + false)));
    ToDoubleFunction<List<Studies.Score>> step =
        scores ->
            Estimate.of(Vectors.minus(accuracies(scores, to), accuracies(scores, from)))
                .standardError();

    assertThat(step.applyAsDouble(common) / step.applyAsDouble(apart)).isLessThan(most);
    Estimate own = Estimate.of(accuracies(common, to));
    assertThat(own.mean())
        .isCloseTo(Estimate.of(accuracies(apart, to)).mean(), within(4.5 * own.standardError()));
  }

  @Test
  void theIntervalOfTrialsNeededLetsNoErrorsCancel() {
    String yaml =
        "calibration: 0.79\ndata: %s\npipelines: {p: lda}\nmetrics: [accuracy]\n"
                .formatted(COVARIATE)
            + "protocol: {type: monte-carlo, train-sizes: [10, 200], repetitions: 100, common-draws: true}";
    Derived results = Derived.of(yaml, folder);

    Map.of("ci_low", "ci_high", "ci_high", "ci_low")
        .forEach(
            (end, edge) -> {
              double left = Derived.real(results.row("summary", "train_size", 10), edge);
              double right = Derived.real(results.row("summary", "train_size", 200), edge);
              assertThat(Derived.real(results.row("calibration"), end))
                  .isCloseTo(10 * Math.pow(20, (0.79 - left) / (right - left)), within(1e-6));
            });
    assertThat(Outline.read(results.folder()).methods())
        .contains(". The sizes of one repetition shared");
  }
}
