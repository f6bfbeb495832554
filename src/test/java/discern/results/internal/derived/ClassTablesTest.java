package discern.results.internal.derived;

import static discern.results.Derived.real;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.results.Derived;
import discern.stats.Auc;
import discern.stats.internal.RocBins;
import discern.testing.MatFiles;
import discern.testing.Reference;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference values are those of over_time.py. */
class ClassTablesTest {
  private static final Reference REFERENCE = Reference.load("over_time");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void scoresMatricesAndCurvesAreThoseOfMneAndScikitLearn(int classes) {
    Reference peer = REFERENCE.list("studies").get(classes - 2);
    MatFiles.write(
        folder.resolve("a.mat"),
        Map.of(
            "x",
            new MatFiles.Variable(peer.vector("x"), 54, 2, 4),
            "y",
            MatFiles.Variable.of(peer.integers("y"))));
    Derived results =
        Derived.of(
            """
            data: {files: a.mat, signal: x, label: y, axes: [epoch, channel, time], sample-rate: 10}
            over-time: 0.1
            protocol: {type: k-fold, folds: 3, split: contiguous}
            pipelines: {p: lda}
            """,
            folder);

    for (int t = 0; t < 4; t++) {
      for (int fold = 0; fold < 3; fold++) {
        Map<String, Object> row =
            results.row("scores", "time", (2 * t + 1) / 20.0, "repetition", fold);
        assertThat(real(row, classes == 2 ? "auc" : "accuracy"))
            .isCloseTo(peer.matrix("scores").get(fold, t), within(1e-12));
      }
    }
    int[] counts = peer.integers("counts");
    for (int pair = 0; pair < counts.length; pair++) {
      Map<String, Object> row =
          results.row(
              "confusion_matrices",
              "time",
              0.15,
              "label_name",
              "" + pair / classes,
              "predicted",
              pair % classes);
      assertThat(row).containsEntry("count", (long) counts[pair]);
      assertThat(real(row, "share")).isCloseTo(counts[pair] * classes / 54.0, within(1e-12));
    }
    Matrix curves = peer.matrix("curves");
    for (int c = 0; c < curves.rows(); c++) {
      String positive = classes == 2 ? "1" : "" + c;
      assertThat(
              corners(results.rows("roc_curves", "time", 0.15, "class", positive)).stream()
                  .skip(2)
                  .limit(RocBins.BINS)
                  .mapToDouble(row -> real(row, "true_positive_rate"))
                  .toArray())
          .containsExactly(curves.row(c), within(1e-8));
    }
    assertThat(area(overall(results.rows("roc_curves", "time", 0.15), classes)))
        .isCloseTo(peer.number("area"), within(1e-8));
  }

  @Test
  void tiedScoresGiveScikitLearnsSlopes() {
    Reference tied = REFERENCE.get("tied");
    Matrix scores = Matrix.ofRows(tied.vector("scores")).transpose();

    assertThat(RocBins.of(tied.integers("labels"), scores)[0])
        .containsExactly(tied.vector("bins"), within(1e-12));
  }

  @Property(tries = 100, seed = "1")
  void aCurveRisesAndItsAreaIsTheAuc(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 300) int rows,
      @ForAll @IntRange(min = 1, max = 400) int levels) {
    Random random = new Random(seed);
    int[] labels = IntStream.range(0, rows).map(row -> row < 2 ? row : random.nextInt(2)).toArray();
    Matrix scores = Matrix.of(rows, 1, (row, c) -> random.nextInt(levels));

    double[] bins = RocBins.of(labels, scores)[0];

    assertThat(Vectors.sum(bins) / bins.length).isCloseTo(Auc.of(labels, scores), within(1e-12));
    assertThat(IntStream.range(1, bins.length)).allMatch(b -> bins[b] > bins[b - 1] - 1e-12);
  }

  /** The subjects' mean has no subject. Above ten classes, only the mean curve is kept. */
  @ParameterizedTest
  @ValueSource(ints = {2, 4, 12})
  void everyAreaIsTheMeanOfTheSummaries(int classes) {
    Derived results =
        Derived.of(
            """
            data: {simulate: gaussian, variables: 12, classes: %s, distance: 3, subjects: 2, epochs: 144}
            protocol: {type: learning-curve, order: random, train-sizes: [36, 72], test-size: 60, repetitions: 3}
            pipelines: {p: shrinkage-lda, q: knn}
            metrics: [auc-ovr, balanced-accuracy]
            """
                .formatted(classes),
            folder);

    List<Map<String, Object>> curves = results.rows("roc_curves");
    List<Map<String, Object>> matrices = results.rows("confusion_matrices");
    assertThat(curves).hasSize(3 * 2 * 2 * 54 * (classes == 4 ? 5 : 1));
    for (String table : List.of("summary", "summary_across_subjects")) {
      for (Map<String, Object> mean : results.rows(table, "metric", "auc_ovr")) {
        List<Map<String, Object>> curve = overall(at(curves, mean), classes);
        assertThat(List.of(area(curve), real(curve.get(0), "area")))
            .allMatch(area -> Math.abs(area - real(mean, "mean")) < 1e-8);
      }
      for (Map<String, Object> mean : results.rows(table, "metric", "balanced_accuracy")) {
        assertThat(
                at(matrices, mean).stream()
                    .filter(row -> row.get("label").equals(row.get("predicted")))
                    .mapToDouble(row -> real(row, "share") / classes)
                    .sum())
            .isCloseTo(real(mean, "mean"), within(1e-12));
      }
    }
  }

  @Test
  void aSimulationHasThemOnlyWithTestTrials() {
    String study =
        "{data: {simulate: gaussian, variables: 2}, pipelines: {p: lda}, protocol: {type: monte-carlo, train-sizes: 10, repetitions: 120%s}}";

    Derived.of(study.formatted(""), folder.resolve("exact"));
    Derived drawn = Derived.of(study.formatted(", test-size: 6"), folder.resolve("drawn"));

    assertThat(folder.resolve("exact/out/confusion_matrices")).doesNotExist();
    assertThat(drawn.rows("roc_curves")).hasSize(54).allMatch(row -> row.get("fits").equals(100));
  }

  private static List<Map<String, Object>> at(
      List<Map<String, Object>> rows, Map<String, Object> mean) {
    return rows.stream()
        .filter(
            row ->
                List.of("subject", "train_size", "pipeline").stream()
                    .allMatch(key -> Objects.equals(row.get(key), mean.get(key))))
        .toList();
  }

  private static List<Map<String, Object>> overall(List<Map<String, Object>> rows, int classes) {
    return corners(rows.stream().filter(row -> classes == 2 || row.get("class") == null).toList());
  }

  private static List<Map<String, Object>> corners(List<Map<String, Object>> curve) {
    return curve.stream()
        .sorted(
            Comparator.comparingDouble(
                row -> real(row, "false_positive_rate") + real(row, "true_positive_rate")))
        .toList();
  }

  /** By the trapezoid rule. */
  private static double area(List<Map<String, Object>> curve) {
    double[] x = curve.stream().mapToDouble(row -> real(row, "false_positive_rate")).toArray();
    double[] y = curve.stream().mapToDouble(row -> real(row, "true_positive_rate")).toArray();
    return IntStream.range(1, x.length)
        .mapToDouble(i -> (x[i] - x[i - 1]) * (y[i] + y[i - 1]) / 2)
        .sum();
  }
}
