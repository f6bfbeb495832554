package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.internal.online.Adaptive;
import discern.testing.BuiltInPipelines;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds for every pipeline that learns from the earlier test epochs. */
class AdaptationTest {
  private static final Epochs TEST = BuiltInPipelines.epochs(120, 2, 7);
  private static final String PAST = "{align: {test-rows: past}}";

  static List<String> pipelines() {
    return BuiltInPipelines.all().stream().filter(p -> Fixtures.pipeline(p).adapts()).toList();
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void aScoreDependsOnEarlierEpochsButOnNoLaterOneAndNoLabel(String pipeline) {
    Rule rule = BuiltInPipelines.fit(pipeline, 2);
    double[] scores = rule.scores(TEST).data();
    Epochs other = BuiltInPipelines.epochs(120, 2, 8);
    for (int cut : new int[] {1, 10, 37, 90}) {
      Epochs changed =
          Epochs.concatenate(
              List.of(TEST.select(Vectors.range(0, cut)), other.select(Vectors.range(cut, 120))));
      assertClose(
          Arrays.copyOf(rule.scores(changed).data(), cut), Arrays.copyOf(scores, cut), 1e-12);
    }
    assertThat(rule.scores(TEST.withLabels(new int[120])).data()).isEqualTo(scores);
    assertThat(Math.abs(rule.scores(TEST.select(Vectors.range(60, 120))).get(59, 0) - scores[119]))
        .isGreaterThan(1e-6);
  }

  @ParameterizedTest
  @MethodSource("pipelines")
  void aSessionGivesTheSameScoresInAnyBatches(String pipeline) {
    Rule rule = BuiltInPipelines.fit(pipeline, 2);
    Rule session = Adaptive.session(Rule.class, rule);
    Random random = new Random(1);
    List<Matrix> parts = new ArrayList<>();
    int from = 0;
    while (from < TEST.size()) {
      int to = Math.min(TEST.size(), from + 1 + random.nextInt(9));
      parts.add(session.score(TEST.select(Vectors.range(from, to))).scores());
      from = to;
    }
    assertClose(Matrix.stack(parts), rule.scores(TEST), 1e-9);
  }

  @Test
  void pastAlignsTheTrainingRowsAsUsual() {
    Training training = Training.of(TEST);
    assertClose(
        stage(PAST).fit(training).output().epochs().features(),
        stage("align").fit(training).output().epochs().features(),
        1e-12);
  }

  @Test
  void theEuclideanMeanWeighsEpochsByTheirPosition() {
    Epochs train = BuiltInPipelines.epochs(30, 2, 1);
    Matrix start = Matrix.zeros(3, 3);
    for (int row = 0; row < 30; row++) {
      start = start.plus(1, train.epoch(row).scatter());
    }
    Matrix inverse = Eigen.of(start).map(v -> 1 / v);
    // The start has the weight 1 + 2 + 3, and epoch t the weight t + 3.
    Matrix sum =
        start.times(6 * Vectors.sum(inverse.times(TEST.epoch(0).scatter()).diagonal()) / 3);
    double total = 6;
    for (int t = 1; t <= 20; t++) {
      sum = sum.plus(t + 3, TEST.epoch(t - 1).scatter());
      total += t + 3;
    }
    Matrix mean = sum.times(1 / total / TEST.layout().length());
    assertClose(
        stage(PAST).fit(Training.of(train)).transform().apply(TEST).epoch(19),
        TEST.epoch(19).times(Eigen.of(mean).map(v -> 1 / Math.sqrt(v))),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pastComesToAlignAsAllTestRowsWould(boolean ofMatrices) {
    Matrix mixing = Matrix.of(3, 3, (i, j) -> 1e-6 * (i == j ? 1 + 2 * i : 0.5));
    Epochs train = Fixtures.averageReferenced(BuiltInPipelines.epochs(30, 2, 1));
    Epochs test =
        Fixtures.averageReferenced(Fixtures.mixed(BuiltInPipelines.epochs(300, 2, 2), mixing));
    if (ofMatrices) {
      train = Fixtures.transform("covariances", train);
      test = Fixtures.transform("covariances", test);
    }
    assertClose(
        stage(PAST).fit(Training.of(train)).transform().apply(test).epoch(299),
        Fixtures.transform("{align: {test-rows: true}}", test).epoch(299),
        0.05);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k-fold",
        "{type: k-fold, split: contiguous-by-class}",
        "{type: holdout, train: 20, split: shuffled}",
        "{type: learning-curve, train-sizes: [20], order: random}",
        "{type: monte-carlo, train-sizes: [20], repetitions: 2}"
      })
  void refusesAProtocolWithoutOrder(String protocol) {
    for (String pipeline :
        List.of(
            "{transfer-erp: {adapt: true}}",
            "[" + PAST + ", lda]",
            "{transfer-erp: {adapt: {cv: [false, true]}}}")) {
      assertThatThrownBy(() -> Studies.parse(study("", protocol, pipeline)).cells())
          .isInstanceOf(InputException.class)
          .hasMessageContaining("study.yaml:2")
          .hasMessageContaining("the pipeline 'a' adapts to the test epochs in order of time, but");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: k-fold, folds: 2, split: contiguous}",
        "{type: holdout, train: 30, sources: others}",
        "{type: leave-one-out, by: subject}",
        "{type: learning-curve, train-sizes: [0, 30], sources: others}",
        "{type: learning-curve, train-sizes: [30], order: random, repetitions: 1, split: contiguous}"
      })
  void runsUnderAProtocolWithOrder(String protocol) {
    String pipeline = "[{bin-means: 4}, " + PAST + ", {transfer-erp: {adapt: true}}]";
    assertThat(
            Studies.evaluate(Studies.parse(study(", epochs: 90, subjects: 2", protocol, pipeline))))
        .isNotEmpty()
        .allMatch(row -> Double.isFinite(row.get("auc")));
  }

  private static String study(String data, String protocol, String pipeline) {
    return "data: {simulate: separable-erp, channels: 2%s}\nprotocol: %s\npipelines: {a: %s}"
        .formatted(data, protocol, pipeline);
  }

  private static Stage stage(String step) {
    return Fixtures.pipeline("[" + step + ", lda]").stages().get(0);
  }
}
