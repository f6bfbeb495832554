package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.linalg.Vectors;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.Point;
import discern.results.Subjects;
import discern.results.internal.influence.Influence;
import discern.stats.PairedTests;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.TTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InferencesTest {
  private static final String SIMULATION =
      """
      data: {simulate: covariate, variables: 3, influence: 3}
      protocol: {type: monte-carlo, train-sizes: [6, 20, 200], repetitions: 40}
      pipelines:
        LDA: [lda]
        again: [lda]
        covLDA: [append-covariates, lda]
        QDA: [qda]
      metrics: [accuracy, error, bayes-error]
      """;

  @TempDir Path folder;

  private static double[] column(List<Map<String, Object>> rows, String name) {
    return rows.stream().mapToDouble(row -> real(row, name)).toArray();
  }

  @Test
  void aSimulationIsComparedByRepetition() {
    Derived results = Derived.of(SIMULATION, folder);
    assertThat(results.rows("summary")).hasSize(3 * 4 * 3);
    assertThat(results.rows("comparisons")).hasSize(3 * 6 * 2);

    double[] a = column(results.rows("scores", "train_size", 20, "pipeline", "covLDA"), "accuracy");
    double[] b = column(results.rows("scores", "train_size", 20, "pipeline", "LDA"), "accuracy");
    double mean = StatUtils.meanDifference(a, b);
    Map<String, Object> row = comparison(results, 20, "accuracy", "covLDA");
    assertThat(row)
        .containsEntry("unit", "repetition")
        .containsEntry("count", 40)
        .containsEntry("better", "covLDA");
    assertThat(real(row, "difference")).isCloseTo(mean, within(1e-12));
    assertThat(real(row, "p_value")).isCloseTo(new TTest().pairedTTest(a, b), within(1e-12));
    assertThat(real(row, "effect_size"))
        .isCloseTo(mean / Math.sqrt(StatUtils.varianceDifference(a, b, mean)), within(1e-9));
    assertThat(comparison(results, 20, "error", "covLDA")).containsEntry("better", "covLDA");

    List<Map<String, Object>> family = results.rows("comparisons", "metric", "accuracy");
    assertThat(column(family, "p_holm")).isEqualTo(PairedTests.holm(column(family, "p_value")));
    assertThat(comparison(results, 20, "accuracy", "again"))
        .containsEntry("difference", 0.0)
        .containsEntry("effect_size", 0.0)
        .containsEntry("p_value", 1.0)
        .containsEntry("better", null);
    assertThat(comparison(results, 6, "accuracy", "QDA"))
        .containsEntry("count", 0)
        .containsEntry("dropped", 40)
        .containsEntry("test_name", "none")
        .containsEntry("difference", null)
        .containsEntry("p_holm", null);

    Outline outline = Outline.read(results.folder());
    assertThat(outline.verdict().get(0))
        .startsWith("covLDA ranks first in accuracy over the whole curve");
    assertThat(outline.verdict().get(1)).startsWith("covLDA has clearly higher accuracy");
    assertThat(outline.findings())
        .contains("40 of 480 fits failed (QDA). Means and comparisons leave them out.");
  }

  private static Map<String, Object> comparison(
      Derived results, int size, String metric, String a) {
    return results.row(
        "comparisons", "train_size", size, "metric", metric, "pipeline_a", a, "pipeline_b", "LDA");
  }

  @Test
  void onlyRepetitionsThatBothPipelinesScoredArePaired() {
    ScoreSample a =
        new ScoreSample("m", new int[] {0, 2, 3}, new double[] {1, 20, 300}, new TreeMap<>());
    ScoreSample b =
        new ScoreSample("m", new int[] {1, 2, 3}, new double[] {7, 10, 100}, new TreeMap<>());
    assertThat(a.sharedWith(b).minus(b.sharedWith(a)).values()).containsExactly(10, 200);
  }

  /** Among so many small subjects and folds, some tie by chance though their predictions differ. */
  @Test
  void aChanceTieKeepsAnInterval() {
    Derived results =
        Derived.of(
            """
      grid: {shift: [0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7]}
      data: {simulate: gaussian, means: [[0, 0, 0], [$shift, $shift, 0]], subjects: 2, epochs: 18}
      protocol: {type: k-fold, folds: 3}
      pipelines: {LDA: [lda], again: [lda], one: [{pick-channels: [1]}, lda], near: [nearest-mean], near3: [{knn: 3}]}
      metrics: [accuracy]
      predictions: true
      """,
            folder);
    int luckyTies = 0;
    for (Map<String, Object> pair : results.rows("comparisons_by_subject", "difference", 0.0)) {
      List<List<Object>> predicted =
          Stream.of("pipeline_a", "pipeline_b")
              .map(
                  side ->
                      results
                          .rows(
                              "predictions",
                              "shift",
                              pair.get("shift"),
                              "subject",
                              pair.get("subject"),
                              "pipeline",
                              pair.get(side))
                          .stream()
                          .sorted(Comparator.comparing(row -> (Integer) row.get("epoch")))
                          .map(row -> row.get("predicted"))
                          .toList())
              .toList();
      boolean same = predicted.get(0).equals(predicted.get(1));
      assertThat("equivalent".equals(pair.get("verdict"))).as("%s", pair).isEqualTo(same);
      luckyTies += same ? 0 : 1;
    }
    assertThat(luckyTies).isGreaterThan(5);
    assertThat(results.rows("summary_across_subjects"))
        .allMatch(row -> real(row, "mcse") > 0 || real(row, "mean") == 1);
    assertThat(results.rows("comparisons", "verdict", "equivalent"))
        .isNotEmpty()
        .allSatisfy(
            pair ->
                assertThat(
                        results.rows(
                            "comparisons_by_subject",
                            "shift",
                            pair.get("shift"),
                            "pipeline_a",
                            pair.get("pipeline_a"),
                            "pipeline_b",
                            pair.get("pipeline_b")))
                    .allMatch(own -> "equivalent".equals(own.get("verdict"))));
  }

  @Test
  void calibrationInvertsTheSummary() {
    Derived results =
        Derived.of(
            SIMULATION + "calibration: {score: [0.27, 0.01], metric: error, baseline: again}",
            folder);
    Map<String, Double> trials = new HashMap<>();
    for (String pipeline : List.of("again", "covLDA")) {
      Map<String, Object> cost =
          results.row("calibration", "pipeline", pipeline, "target_score", 0.27);
      assertThat(cost).containsEntry("status", "reached");
      int[] sizes = real(cost, "trials_needed") < 20 ? new int[] {6, 20} : new int[] {20, 200};
      double[] errors =
          IntStream.of(sizes)
              .mapToDouble(
                  n ->
                      real(
                          results.row(
                              "summary", "pipeline", pipeline, "metric", "error", "train_size", n),
                          "mean"))
              .toArray();
      double share = (errors[0] - 0.27) / (errors[0] - errors[1]);
      trials.put(pipeline, sizes[0] * Math.pow((double) sizes[1] / sizes[0], share));
      assertThat(real(cost, "trials_needed"))
          .isCloseTo(trials.get(pipeline), within(1e-6))
          .isGreaterThan(real(cost, "ci_low"));
      assertThat(real(cost, "trials_saved"))
          .isCloseTo(trials.get("again") - trials.get(pipeline), within(1e-6));
    }
    assertThat(results.row("calibration", "pipeline", "covLDA", "target_score", 0.01))
        .containsEntry("status", "not reached")
        .containsEntry("trials_needed", null)
        .containsEntry("trials_saved", null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "80 | write 0.8 for 80 %",
        "{baseline: LDB} | Did you mean 'LDA'?",
        "{metric: auc} | 'auc' is not among the scores"
      })
  void aCalibrationThatCannotBeMadeIsRefused(String goal, String message) {
    assertThatThrownBy(() -> Derived.of(SIMULATION + "calibration: " + goal, folder))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("study.yaml:9", message);
  }

  @ParameterizedTest
  @CsvSource({"6, sign-flip", "22, wilcoxon"})
  void severalSubjectsCountOnceEach(int subjects, String method) {
    Subjects.writeTables(folder, subjects, 40);
    Derived results =
        Derived.of(
            Subjects.TABLES
                + Subjects.PIPELINES
                + "protocol: {type: k-fold, folds: 4}\nmetrics: [auc]",
            folder);
    assertThat(results.rows("summary")).hasSize(2 * subjects);
    List<Map<String, Object>> within = results.rows("comparisons_by_subject");
    assertThat(within)
        .hasSize(subjects)
        .allMatch(row -> row.get("test_name").equals("corrected-t"));
    double[] d = Vectors.minus(column(within, "mean_a"), column(within, "mean_b"));
    Arrays.setAll(d, s -> Math.rint(d[s] * 1e12) / 1e12);
    assertThat(results.row("comparisons"))
        .containsEntry("unit", "subject")
        .containsEntry("test_name", method)
        .containsEntry("count", subjects);
    assertThat(real(results.row("comparisons"), "p_value"))
        .isCloseTo(
            subjects == 6 ? PairedTests.signFlip(d) : PairedTests.wilcoxon(d), within(1e-12));

    double[] means = column(results.rows("summary", "pipeline", "left"), "mean");
    assertThat(real(results.row("summary_across_subjects", "pipeline", "left"), "mcse"))
        .isCloseTo(Math.sqrt(StatUtils.variance(means) / subjects), within(1e-12));
    double[] folds = column(results.rows("scores", "pipeline", "left", "subject", "1"), "auc");
    assertThat(real(results.row("summary", "pipeline", "left", "subject", "1"), "mcse"))
        .isCloseTo(Math.sqrt(1.2 * StatUtils.variance(folds) * (1.0 / 4 + 1.0 / 3)), within(1e-12));
  }

  @Test
  void oneTestSetIsComparedByEpoch() {
    Subjects.writeTables(folder, 1, 140);
    Derived results =
        Derived.of(
            Subjects.TABLES
                + Subjects.PIPELINES
                + "protocol: {type: holdout, train: 40}\npredictions: true",
            folder);
    Map<Object, Integer> leads = new HashMap<>();
    for (Map<String, Object> row : results.rows("predictions")) {
      if (row.get("label").equals(row.get("predicted"))) {
        leads.merge(row.get("epoch"), row.get("pipeline").equals("right") ? 1 : -1, Integer::sum);
      }
    }
    int[] counts = new int[3];
    leads.values().forEach(lead -> counts[lead + 1]++);
    assertThat(results.row("comparisons", "metric", "accuracy"))
        .containsEntry("unit", "epoch")
        .containsEntry("count", 100)
        .containsEntry("test_name", "mcnemar")
        .containsEntry("p_value", PairedTests.mcNemar(counts[0], counts[2]));
    assertThat(Outline.read(results.folder()).verdict())
        .anyMatch(s -> s.contains("one training set"));
    assertThat(results.row("comparisons", "metric", "auc"))
        .containsEntry("test_name", "jackknife-t");
    Map<String, Object> summary = results.row("summary", "metric", "accuracy", "pipeline", "left");
    double p = real(summary, "mean");
    assertThat(real(summary, "mcse")).isCloseTo(Math.sqrt(p * (1 - p) / 99), within(1e-12));
  }

  @Test
  void aRareClassLimitsWhatATestSetCanShow() {
    // Of 100 test trials two are targets, and only one pipeline finds them.
    Influence influence = new Influence(100, 2, Map.of("balanced_accuracy", new double[100]));
    ScoreSample lead =
        new ScoreSample(
            "balanced_accuracy",
            new int[1],
            new double[] {0.5},
            new TreeMap<>(Map.of(0, influence)));
    assertThat(
            new SamplingDesign(
                    new Design(List.of(100), 1, Design.Dependence.FIXED_TEST_SET),
                    100,
                    200,
                    Scale.unknown("m"))
                .test(lead)
                .pValue())
        .isEqualTo(PairedTests.mcNemar(2, 0));
  }

  @Test
  void differencesThatAreEqualButForRoundingAreTies() {
    Point point = new Point(List.of(), "1", 10);
    double[] whole = IntStream.range(0, 30).mapToDouble(s -> s % 7 - 2).toArray();
    PairedDifference unused = PairedDifference.acrossSubjects(whole);
    List<Comparison> subjects =
        IntStream.range(0, whole.length)
            .mapToObj(
                s ->
                    new Comparison(
                        point,
                        "accuracy",
                        Measure.Goal.HIGHER,
                        "a",
                        "b",
                        0,
                        (50 + s) / 100.0 + whole[s] / 100,
                        (50 + s) * 0.01,
                        unused))
            .toList();
    double[] noisy = subjects.stream().mapToDouble(c -> c.meanA() - c.meanB()).toArray();
    assertThat(
            Comparison.pooled(point, subjects, Map.of("1", 0), PairedDifference::acrossSubjects)
                .difference()
                .pValue())
        .isEqualTo(PairedTests.wilcoxon(whole))
        .isNotEqualTo(PairedTests.wilcoxon(noisy));
  }

  @Test
  void sizesAtWhichAPipelineFailsAreNotSpokenFor() {
    Derived results =
        Derived.of(
            """
            data: {simulate: covariate, variables: 20}
            protocol: {type: monte-carlo, train-sizes: [10, 40, 400, 800], repetitions: 10, test-size: 500}
            pipelines: {LDA: [lda], QDA: [qda]}
            calibration: 0.8
            """,
            folder);
    assertThat(results.row("calibration", "pipeline", "QDA"))
        .containsEntry("trials_needed", 400.0)
        .containsEntry("ci_low", 40.0)
        .containsEntry("trials_saved", null);
    assertThat(String.join(" ", Outline.read(results.folder()).findings()))
        .contains("all 2 settings in which two pipelines have a score", "QDA needs 400 or fewer");
  }

  @Test
  void theMethodsNameTheValuesThatComeFromTheGrid() {
    String study =
        """
        grid: {d: [{simulate: covariate, variables: 3}], seed: [1, 2], t: [50, 60]}
        seed: $seed
        data: $d
        protocol: {type: monte-carlo, train-sizes: [10], repetitions: 2, test-size: $t}
        pipelines: {LDA: [lda]}
        """;
    assertThat(Outline.read(Derived.of(study, folder).folder()).methods())
        .contains("simulated as two Gaussian classes", "on 50 or 60 new trials", "seeds 1 and 2")
        .doesNotContain("$");
  }

  @ParameterizedTest
  @CsvSource({"epoch, predictions=true", "score, predictions=true", "unit, pipelines.QDA=qda"})
  void anAxisMayHaveTheNameOfAColumnThatIsNotWritten(String axis, String writing) {
    String study =
        """
        grid: {AXIS: [2]}
        data: {simulate: covariate, variables: $AXIS}
        protocol: {type: monte-carlo, train-sizes: [10], repetitions: 2, test-size: 4}
        pipelines: {LDA: [lda]}
        """
            .replace("AXIS", axis);
    Derived results = Derived.of(study, folder);
    assertThat(results.rows("summary", axis, 2L)).hasSize(2);
    String clashing = results.plan().study().file().set(writing).text();
    assertThatThrownBy(() -> Derived.of(clashing, folder))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("two columns named '" + axis + "'");
  }

  @Test
  void overlappingEpochsAreComparedInBlocks() {
    Subjects.writeContinuous(folder, 1, 420);
    Derived results =
        Derived.of(
            Subjects.CONTINUOUS + Subjects.PIPELINES + "protocol: {type: holdout, train: 90}",
            folder);
    assertThat(results.row("comparisons", "metric", "accuracy"))
        .containsEntry("unit", "block")
        .containsEntry("count", 10)
        .containsEntry("test_name", "jackknife-t");
  }

  @Test
  void moreSubsetsOfOnePoolDoNotMakeTheTestSetLarger() {
    Subjects.writeTables(folder, 1, 100);
    Derived results =
        Derived.of(
            Subjects.TABLES
                + Subjects.PIPELINES
                + "protocol: {type: learning-curve, order: random, train-sizes: [60], repetitions: 150}",
            folder);
    double[] scores = column(results.rows("scores", "pipeline", "left"), "accuracy");
    assertThat(real(results.row("summary", "metric", "accuracy", "pipeline", "left"), "mcse"))
        .isGreaterThan(0.05)
        .isGreaterThan(10 * Math.sqrt(StatUtils.variance(scores) / scores.length));
  }
}
