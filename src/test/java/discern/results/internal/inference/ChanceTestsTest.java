package discern.results.internal.inference;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import discern.linalg.Matrix;
import discern.results.Derived;
import discern.results.Outline;
import discern.results.Summary;
import discern.stats.Estimate;
import discern.study.metric.Measure;
import discern.study.protocol.Design;
import discern.testing.Csv;
import discern.testing.Fixtures;
import discern.testing.Reference;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChanceTestsTest {
  private static final String ONE_SUBJECT =
      "{data: {simulate: gaussian, epochs: 100}, protocol: k-fold, pipelines: {a: lda, b: nearest-mean, c: qda}}";

  @TempDir Path folder;

  /** Of one rule on one test set. {@code metric} is 0 for accuracy, and 1 for AUC. */
  private static double pValue(int metric, int[] counts, double score) {
    double n = Arrays.stream(counts).sum();
    Measure measure = Studies.parse(ONE_SUBJECT).cell(0).measures(List.of("0", "1")).get(metric);
    return new ChanceTest(
            measure,
            Arrays.stream(counts).mapToDouble(count -> count / n).toArray(),
            new Design(List.of(10), 1, Design.Dependence.FIXED_TEST_SET),
            1,
            Estimate.of(new double[] {score}),
            new TestSets(n, n, Double.NaN, n - 1, 1, n - 1),
            Double.NaN)
        .pValue();
  }

  @Test
  void pValuesAreNearTheExactOnesOfSciPy() {
    Reference all = Reference.load("answers");
    for (Reference own : all.list("accuracies")) {
      int[] counts = own.integers("counts");
      double p = pValue(0, counts, own.number("right") / Arrays.stream(counts).sum());
      // With few answers of the rare class, the normal curve errs on the safe side.
      assertThat(p / own.number("p")).isBetween(0.9, counts[0] > 2 * counts[1] ? 2.5 : 1.2);
    }
    Reference ranks = all.get("ranks");
    assertThat(pValue(1, ranks.integers("counts"), ranks.number("auc")))
        .isCloseTo(ranks.number("p"), withinPercentage(10));
  }

  @Test
  void allOfFortyThreeRightIsNoLuck() {
    Matrix noise = Fixtures.normal(213, 4, 1);
    Csv.write(
        folder.resolve("a.csv"),
        Matrix.of(213, 4, (row, j) -> noise.get(row, j) + (row % 7 == 0 ? 5 : 0)),
        row -> row % 7 == 0 ? 1 : 0);
    Derived results =
        Derived.of(
            "{data: {files: a.csv, label: y}, protocol: {type: holdout, train: 170}, pipelines: {p: lda}}",
            folder);

    assertThat(results.rows("summary"))
        .hasSize(2)
        .allMatch(row -> real(row, "mean") == 1 && real(row, "p_chance") < 0.002);
    assertThat(Outline.read(results.folder()).answer())
        .anyMatch(line -> line.startsWith("p has AUC 1.000"))
        .anyMatch(line -> line.contains("p is above chance"));
  }

  @Test
  void aScoreThatIsChanceButForRoundingIsNotAboveIt() {
    Derived results =
        Derived.of(
            "{data: {simulate: gaussian, distance: 0}, protocol: {type: monte-carlo, train-sizes: [10, 30], repetitions: 40}, pipelines: {p: lda}, metrics: [accuracy, auc, kappa, error]}",
            folder);
    assertThat(results.rows("summary")).hasSize(8).allMatch(row -> real(row, "p_chance") == 0.5);
  }

  @Test
  void manySubjectsOfNoiseWithUnequalClassesDoNotAddUpToASignal() {
    Inferences noise =
        Derived.infer(
            "{data: {simulate: gaussian, variables: 4, distance: 0, priors: [0.75, 0.25], epochs: 80, subjects: 400}, protocol: {type: holdout, train: 40}, pipelines: {p: lda}, metrics: [accuracy, balanced-accuracy, kappa]}",
            folder);
    assertThat(noise.plan().measures().keySet())
        .allMatch(
            measure -> noise.chanceTests().pValue(noise.acrossSubjects().get(0), measure) > 0.025);
  }

  @Test
  void shortEpochsOfNoiseDoNotWinByTheirBitRate() {
    String study =
        "{data: {simulate: separable-erp, channels: 2, distance: %s, epochs: 40, subjects: 12}, protocol: k-fold, pipelines: {long: [{bin-means: 2}, lda], short: [{crop: [0, 0.1]}, {bin-means: 2}, lda]}, metrics: [bit-rate]}";
    assertThat(Derived.of(study.formatted(0), folder.resolve("noise")).rows("overall_winners"))
        .hasSize(2)
        .allMatch(row -> "at chance".equals(row.get("verdict")));
    assertThat(Derived.of(study.formatted(8), folder.resolve("signal")).rows("overall_winners"))
        .hasSize(2)
        .noneMatch(row -> "at chance".equals(row.get("verdict")));
  }

  @Test
  void manyPipelinesDoNotLetNoiseThrough() {
    Inferences noise =
        Derived.infer(
            "grid: {draw: %s}\nseed: $draw\ndata: {simulate: gaussian, variables: 8, distance: 0, epochs: 40, subjects: 3}\nprotocol: {type: k-fold, folds: 2}\nmetrics: [auc]\npipelines: {%s}"
                .formatted(
                    IntStream.range(0, 100).boxed().toList(),
                    String.join(
                        ", ",
                        IntStream.rangeClosed(1, 8)
                            .mapToObj(c -> "p%s: [{pick-channels: [%s]}, lda]".formatted(c, c))
                            .toList())),
            folder);
    assertThat(
            noise.settings().stream()
                .filter(own -> noise.chanceTests().isBeaten(own.point(), "auc")))
        .hasSizeLessThanOrEqualTo(4);
    assertThat(
            noise
                .chanceTests()
                .isBeaten(noise.settings().stream().map(SettingResults::point).toList(), "auc"))
        .isFalse();
  }

  @Test
  void shufflesDecideWhereThereAreEnough() {
    Inferences plain = Derived.infer(ONE_SUBJECT, folder);
    Summary first = plain.summaries().get(0);
    assertThat(plain.chanceTests().pValue(first, "auc")).isLessThan(1e-6);

    // The smallest p of 99 shuffles, 0.01, is more than a third of the level.
    assertThat(shuffled(plain, 99, 0).pValue(first, "auc")).isEqualTo(0.01);
    assertThat(shuffled(plain, 99, 0).isBeaten(first.point(), "auc")).isTrue();
    assertThat(shuffled(plain, 99, 9).pValue(first, "auc")).isEqualTo(0.1);
    assertThat(shuffled(plain, 99, 9).isBeaten(first.point(), "auc")).isFalse();
    assertThat(shuffled(plain, 19, 0).pValue(first, "auc")).isLessThan(1e-6);
  }

  /** So many of the first pipeline's shuffles score as well as it does, and all of the others'. */
  private static ChanceTests shuffled(Inferences plain, int shuffles, int asGood) {
    List<PermutationTest> tests =
        plain.summaries().stream()
            .map(
                own ->
                    new PermutationTest(
                        own.point(),
                        own.pipeline(),
                        "auc",
                        1,
                        shuffles,
                        0.5,
                        own.pipeline().equals("a") ? (1.0 + asGood) / (1 + shuffles) : 1))
            .toList();
    ChanceTests all = new ChanceTests(plain.plan(), plain.chances(), tests);
    double trials = 20;
    Map<PermutationTest.Key, TestSets> sets =
        Map.of(
            new PermutationTest.Key(tests.get(0).point(), "a", "auc"),
            new TestSets(trials, trials, Double.NaN, 9, 1, 4));
    all.add(
        List.of(
            new ReducedPoint(
                tests.get(0).point(),
                Design.Dependence.FOLDS,
                plain.summaries(),
                List.of(),
                List.of(),
                sets,
                Map.of())),
        plain.settings());
    return all;
  }
}
