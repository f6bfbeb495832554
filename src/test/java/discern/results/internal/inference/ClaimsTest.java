package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.Subjects;
import discern.stats.Estimate;
import discern.testing.Csv;
import discern.testing.Fixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is claimed of noise, of failing pipelines and of undefined scores. */
class ClaimsTest {
  private static final String TABLE = "data: {files: a.csv, label: y}\n";

  @TempDir Path folder;

  private static String findings(Derived results) {
    return String.join(" ", Outline.read(results.folder()).findings());
  }

  @Test
  void chanceIsTheBestConstantAnswerAndNoiseHasNoWinner() {
    Csv.write(folder.resolve("a.csv"), Fixtures.normal(600, 4, 1), row -> row % 6 == 0 ? 1 : 0);
    Derived results =
        Derived.of(
            TABLE
                + """
        protocol: k-fold
        pipelines: {LDA: [lda], mean: [nearest-mean]}
        metrics: [accuracy, auc, balanced-accuracy, kappa, error, training-error]
        """,
            folder);
    Map.of(
            "accuracy",
            5 / 6.0,
            "auc",
            0.5,
            "balanced_accuracy",
            0.5,
            "kappa",
            0.0,
            "error",
            1 / 6.0)
        .forEach(
            (metric, chance) ->
                assertThat(
                        real(results.row("summary", "pipeline", "LDA", "metric", metric), "chance"))
                    .isCloseTo(chance, within(1e-12)));
    Map<String, Object> pair = results.row("comparisons", "metric", "accuracy");
    assertThat(real(pair, "p_holm")).isLessThan(0.05);
    assertThat(pair.get("better")).isNull();
    assertThat(findings(results))
        .contains("No pipeline does significantly better than chance", "0.833")
        .doesNotContain("ahead");
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void chanceIsThatOfTheTestRows() {
    Csv.write(
        folder.resolve("a.csv"),
        Fixtures.normal(100, 2, 1),
        row -> row % (row < 60 ? 2 : 4) == 0 ? 1 : 0);
    Derived results =
        Derived.of(TABLE + "protocol: {type: holdout, train: 60}\npipelines: {p: lda}", folder);
    assertThat(results.row("summary", "metric", "accuracy")).containsEntry("chance", 0.75);
  }

  @Test
  void anAxisNamedChanceKeepsItsColumn() {
    Derived results =
        Derived.of(
            "{grid: {chance: [3]}, data: {simulate: gaussian, distance: $chance}, protocol: {type: monte-carlo, train-sizes: 20, repetitions: 3}, pipelines: {p: lda}}",
            folder);
    assertThat(results.row("summary", "metric", "auc"))
        .containsEntry("chance", 3L)
        .containsEntry("chance_", 0.5);
  }

  @Test
  void noTrialsAreSavedOnNoise() {
    Csv.write(folder.resolve("a.csv"), Fixtures.normal(900, 32, 1), row -> row % 6 == 0 ? 1 : 0);
    Derived results =
        Derived.of(
            TABLE
                + """
        protocol: {type: learning-curve, order: random, train-sizes: [40, 100, 700], repetitions: 5}
        pipelines: {LDA: [lda], shrinkage: [shrinkage-lda]}
        calibration: 0.8
        """,
            folder);
    assertThat(results.rows("calibration"))
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("status", "at chance")
                    .containsEntry("trials_needed", null)
                    .containsEntry("trials_saved", null)
                    .containsEntry("saved_low", null));
    assertThat(findings(results)).contains("No calibration cost").doesNotContain("fewer");
  }

  @Test
  void failingOnTheHardSubjectsDoesNotWin() {
    for (int s = 1; s <= 10; s++) {
      Csv.write(
          folder.resolve("s" + s + ".csv"),
          Csv.shifted(s <= 6 ? 120 : 20, 12, s <= 6 ? 0.9 : 0, s),
          row -> row % 2);
    }
    Derived results =
        Derived.of(
            Subjects.TABLES
                + "protocol: k-fold\npipelines: {shrinkage: [shrinkage-lda], QDA: [qda]}",
            folder);
    ToDoubleFunction<String> mean =
        pipeline ->
            real(
                results.row("summary_across_subjects", "pipeline", pipeline, "metric", "accuracy"),
                "mean");
    assertThat(mean.applyAsDouble("QDA")).isGreaterThan(mean.applyAsDouble("shrinkage"));
    assertThat(findings(results))
        .startsWith("shrinkage ranks first")
        .contains("ahead of QDA", "that both have");
  }

  @Test
  void anUndefinedAucIsNullBesideItsAccuracy() {
    Csv.write(
        folder.resolve("a.csv"),
        Fixtures.normal(60, 3, 1),
        row -> row < 40 ? row / 10 % 2 : row % 2,
        Map.of("day", row -> row / 10));
    Derived results =
        Derived.of(
            "{data: {files: a.csv, label: y, session: day}, protocol: {type: leave-one-out, by: session}, pipelines: {p: lda}}",
            folder);
    Map<String, Object> row = results.row("scores", "repetition", 0);
    assertThat(row)
        .containsEntry("status", "ok")
        .containsEntry("auc", null)
        .containsEntry("message", "auc is undefined: the test set has no epoch of class '1'");
    assertThat(real(row, "accuracy")).isBetween(0.0, 1.0);
    assertThat(results.row("summary", "metric", "accuracy"))
        .containsEntry("count", 6)
        .containsEntry("failed", 0);
    assertThat(results.row("summary", "metric", "auc")).containsEntry("count", 2);
    assertThat(results.warnings()).containsExactly("undefined-metric");
  }

  @Test
  void swappedTestLabelsAreFarBelowChance() {
    Csv.write(folder.resolve("a.csv"), Csv.shifted(120, 3, 1.5, 1), row -> (row + row / 60) % 2);
    assertThat(
            Derived.of(TABLE + "protocol: {type: holdout, train: 60}\npipelines: {p: lda}", folder)
                .warnings())
        .containsExactly("below-chance");
  }

  @ParameterizedTest
  @CsvSource({
    "accuracy, 0.383, 0.123, 150, 150, false",
    "accuracy, 0.383, 0.02, 150, 150, true",
    "accuracy, 0.3, 0, 10, 10, false",
    "error, 0.9, NaN, 50, 50, true",
    "auc, 0.3, 0.01, 1000, 10, false",
    "auc, 0.47, 0.001, 9000, 9000, false",
    "kappa, -0.5, 0.1, 100, 100, true"
  })
  void belowChanceTakesThreeStandardErrors(
      String measure, double mean, double error, int a, int b, boolean warned) {
    assertThat(
            ScoreWarnings.isFarBelowChance(
                measure, new Estimate(mean, error, Double.NaN, Double.NaN), List.of(a, b), 1, 3))
        .isEqualTo(warned);
  }

  @Test
  void whatInnerCrossValidationChoseIsStored() {
    Csv.write(
        folder.resolve("a.csv"),
        Matrix.of(80, 2, (row, j) -> Fixtures.normal(1, 2, row).get(0, j) + 3 * j * (row % 2)),
        row -> row % 2);
    Derived results =
        Derived.of(
            TABLE
                + """
        protocol: {type: k-fold, folds: 2}
        pipelines:
          tuned: [{pick-channels: {channels: {cv: [f1, f2]}}}, lda]
          path: [standardize, {shrinkage-lda: {gamma: cv}}]
          plain: [standardize, lda]
        """,
            folder);
    assertThat(results.rows("choices", "pipeline", "tuned"))
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("parameter", "pick-channels.channels")
                    .containsEntry("value", "f2"));
    assertThat(results.rows("choices", "pipeline", "path", "parameter", "shrinkage-lda.gamma"))
        .hasSize(2);
    assertThat(results.rows("choices")).hasSize(4);
  }
}
