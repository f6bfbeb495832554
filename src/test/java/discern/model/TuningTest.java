package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.Origin;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TuningTest {
  private static final Layout LAYOUT = new Layout(Layout.numbered(2), 10, 10, 0);
  private static final String CHOSEN = "chosen by inner cross-validation";
  private static final String SCORES = "inner cross-validation scores";

  /** The classes differ only in the second half of the epoch. */
  private static final Epochs LATE =
      Fixtures.blobs(80, LAYOUT, 2, 0, 1)
          .withFeatures(
              Fixtures.normal(80, 20, 1).plus(1, Matrix.of(80, 20, (i, j) -> j < 10 ? 0 : i % 2)),
              LAYOUT);

  @Test
  void choosesAStepsValueAndFitsItOnAllRows() {
    Rule tuned = fit("[{crop: {seconds: {cv: [[0, 0.5], [0.5, 1]]}}}, lda]", LATE);
    assertThat(tuned.scores(LATE).data())
        .isEqualTo(fit("[{crop: [0.5, 1]}, lda]", LATE).scores(LATE).data());
  }

  @Test
  void triesEveryCombination() {
    Map<String, Object> notes =
        notes("[{crop: {cv: [[0, 0.5], [0.5, 1]]}}, {cv: [{knn: {cv: [1, 2]}}, lda]}]", LATE);
    assertThat((List<?>) notes.get(SCORES)).hasSize(6);
    assertThat(notes).containsEntry(CHOSEN, "[crop {seconds: [0.5, 1]}, lda]");
  }

  @Test
  void maximizesTheMetricThatIsAskedFor() {
    // Priors move the threshold, which accuracy notices and AUC does not.
    String priors = "{lda: {priors: {cv: [[0.999999, 0.000001], [0.5, 0.5]], metric: %s}}}";
    assertThat(notes(priors.formatted("accuracy"), LATE).get(CHOSEN)).asString().contains("0.5");
    assertThat(notes(priors.formatted("auc"), LATE).get(CHOSEN)).asString().contains("0.999999");
  }

  @Test
  void aStepThatLearnsIsFittedWithinEachFold() {
    // Fitted on all rows, this projection would separate the noise perfectly.
    Epochs noise = Fixtures.blobs(100, Layout.flat(90), 2, 0, 2);
    assertThat(bestScore("[fisher-projection, {knn: {cv: [3, 5]}}]", noise)).isLessThan(0.7);
  }

  @Test
  void copiesOfOneTrialStayOnOneSide() {
    Epochs trials = Fixtures.blobs(60, Layout.flat(5), 2, 0, 3);
    Epochs copies = trials.select(IntStream.range(0, 240).map(row -> row / 4).toArray());
    String pipeline = "{knn: {cv: [1, 3]}}";
    assertThat(bestScore(pipeline, copies)).isLessThan(0.7);
    assertThat(bestScore(pipeline, copies.withOrigins(Origin::independent))).isGreaterThan(0.95);
  }

  @Test
  void foldsOfOverlappingEpochsShareNoSample() {
    IntFunction<Origin> sliding =
        row -> new Origin(row, 0, "", "", new Origin.Span("run", row, row + 4), false);
    List<Integer> heldOutRows = new ArrayList<>();
    CrossValidation.DEFAULT.best(
        Training.of(LATE.withOrigins(sliding)),
        1,
        (fold, heldOut) -> {
          for (int test = 0; test < heldOut.size(); test++) {
            int start = heldOut.origin(test).trial();
            heldOutRows.add(start);
            assertThat(fold.epochs().rowsWhere(r -> near(fold.epochs().origin(r), start)))
                .isEmpty();
          }
          assertThat(fold.size()).isGreaterThanOrEqualTo(80 - 16 - 6);
          return candidate -> Fixtures.pipeline("lda").fit(fold).score(heldOut);
        });
    assertThat(heldOutRows.stream().mapToInt(row -> row).toArray()).isEqualTo(Vectors.range(0, 80));
  }

  private static boolean near(Origin origin, int start) {
    return Math.abs(origin.trial() - start) < 4;
  }

  @Test
  void onlyCommonStepsThatLearnNothingStayOutsideTheFolds() {
    Pipeline pipeline =
        Fixtures.pipeline("[{crop: [0, 1]}, {bin-means: {cv: [2, 5]}}, {crop: [0, 1]}, lda]");
    assertThat(pipeline.stages())
        .extracting(Stage::definition)
        .containsExactly("crop {seconds: [0, 1]}");
  }

  @Test
  void aLinearWinnerStaysLinear() {
    assertThat(fit("{shrinkage-lda: {cv: [0.1, 0.9]}}", LATE)).isInstanceOf(LinearRule.class);
  }

  @Test
  void whatIsTriedIsPartOfTheDefinition() {
    assertThat(
            List.of(
                "{knn: {cv: [1, 3]}}",
                "{knn: {cv: [1, 7]}}",
                "{knn: {cv: [1, 3], folds: 3}}",
                "{knn: {cv: [1, 3], metric: kappa}}"))
        .map(text -> Fixtures.pipeline(text).definition())
        .doesNotHaveDuplicates();
  }

  @Test
  void aCandidateThatFailsIsOutAndIfAllDoTheFitFails() {
    assertClose(
        fit("{knn: {cv: [70, 3]}}", LATE).scores(LATE), fit("{knn: 3}", LATE).scores(LATE), 0);
    assertThatThrownBy(() -> fit("{knn: {cv: [70, 75]}}", LATE))
        .isInstanceOf(FitException.class)
        .hasMessageContainingAll("every candidate failed", "k is 70");
  }

  @Test
  void aValueThatDoesNotSuitTheDataIsRefusedEvenIfThereIsNoFold() {
    Epochs two = LATE.select(new int[] {0, 1});
    assertThatThrownBy(() -> fit("[{crop: {cv: [[0, 1], [0, 5]]}}, lda]", two))
        .isInstanceOf(InputException.class);
    assertThatThrownBy(() -> fit("[{crop: {cv: [[0, 1], [0, 0.5]]}}, lda]", two))
        .isInstanceOf(FitException.class)
        .hasMessageStartingWith("too few trials for inner cross-validation");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{knn: {k: {cv: 5}}} | 'cv' must list the values",
        "{knn: {k: {cv: []}}} | 'cv' must list the values",
        "{knn: {k: {cv: [1, 0]}}} | 'k' must be a whole number, at least 1, but is 0",
        "{knn: {k: {cv: [1, 3], fold: 3}}} | Did you mean 'folds'?",
        "{knn: {k: {cv: [1], folds: 3}, vote: {cv: [majority], folds: 4}}} | give 'folds' once"
      })
  void refusesWhatCannotBeTried(String pipeline, String message) {
    assertThatThrownBy(() -> Fixtures.pipeline(pipeline))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.yaml:1", message);
  }

  private static Rule fit(String pipeline, Epochs epochs) {
    return Fixtures.pipeline(pipeline).fit(Training.of(epochs));
  }

  private static Map<String, Object> notes(String pipeline, Epochs epochs) {
    Map<String, Object> notes = new HashMap<>();
    Fixtures.pipeline(pipeline).fit(Training.of(epochs, notes::put));
    return notes;
  }

  private static double bestScore(String pipeline, Epochs epochs) {
    return ((List<?>) notes(pipeline, epochs).get(SCORES))
        .stream().mapToDouble(Double.class::cast).max().orElseThrow();
  }
}
