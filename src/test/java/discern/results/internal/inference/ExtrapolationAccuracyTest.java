package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.io.array.NpzWriter;
import discern.linalg.Vectors;
import discern.results.Derived;
import discern.results.Summary;
import discern.stats.Estimate;
import discern.study.Cell;
import discern.testing.Fixtures;
import discern.testing.Studies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Foretells scores at four times the largest measured size, and then measures them. It prints the
 * table in docs/statistics.md.
 */
@Tag("slow")
class ExtrapolationAccuracyTest {
  private static final String ERP =
      "{Toeplitz: [toeplitz-lda], shrinkage: [shrinkage-lda], auto: [auto-erp]}";
  private static final String PLAIN =
      "{LDA: [lda], diagonal: [{lda: {covariance: diagonal}}], shrinkage: [shrinkage-lda]}";

  @TempDir Path folder;
  private int studies;

  /** A curve's forecast, by discern and by two simpler rules, and what came true. */
  private record Case(boolean isMean, Estimate forecast, double power, double last, double truth) {}

  @Test
  void onTheGenerators() {
    List<Case> cases = new ArrayList<>();
    for (String generator :
        List.of(
            "grid: {p: [8, 20, 28], d: [1.5, 2.5]}\ndata: {simulate: gaussian, variables: $p, distance: $d}\nmetrics: [auc, error]\npipelines: "
                + PLAIN,
            "grid: {p: [12, 25]}\ndata: {simulate: covariate, variables: $p, separation: 0.3}\nmetrics: [auc, accuracy]\npipelines: "
                + PLAIN,
            "grid: {p: [3, 6]}\ndata: {simulate: separable-erp, channels: $p, times: 20}\nmetrics: [auc, accuracy]\npipelines: "
                + ERP)) {
      String start = generator + "\nprotocol: {type: monte-carlo, repetitions: 100, train-sizes: ";
      cases.addAll(compare(start + "[40, 80, 160]}", start + "[640]}", 640));
    }
    check("generators", cases, own -> true, 0.5);
  }

  @Test
  void onPilotsOfTheRecordings() throws IOException {
    Path data = Fixtures.recordings("p300-keys").getParent();
    List<Case> random = new ArrayList<>();
    List<Case> first = new ArrayList<>();
    for (Cell cell : Studies.job("rank-p300", data).cells()) {
      String name = cell.dataset().orElseThrow();
      if (!List.of("keys", "g.tec").contains(name)) {
        continue;
      }
      for (String subject : cell.subjects()) {
        Epochs all =
            Fixtures.transform("{bin-means: 20}", cell.source().load(subject, cell.key()).epochs());
        write(name + "-all-" + subject, all.select(Vectors.range(0, 980)));
        for (int pilot = 0; pilot < 3; pilot++) {
          write(
              name + "-" + pilot + "-" + subject,
              all.select(Vectors.range(200 * pilot, 200 * pilot + 200)));
        }
      }
      for (int pilot = 0; pilot < 3; pilot++) {
        String own = name + "-" + pilot;
        random.addAll(
            compare(
                study(
                    own,
                    "[40, 80, 160], order: random, split: contiguous, test-size: 36, repetitions: 5"),
                study(name + "-all", "[640]"),
                640));
        first.addAll(compare(study(own, "[25, 50, 100]"), study(name + "-all", "[400]"), 400));
      }
    }
    check("recordings' means, order: random", random, Case::isMean, 0.5);
    check("recordings' means, order: first", first, Case::isMean, 0.5);
    random.addAll(first);
    check("single subjects", random, own -> !own.isMean, 1);
  }

  private void write(String name, Epochs epochs) throws IOException {
    try (NpzWriter npz = new NpzWriter(Files.newOutputStream(folder.resolve(name + ".npz")))) {
      npz.begin("X", epochs.size(), epochs.layout().length(), epochs.layout().channels());
      npz.append(epochs.features().data());
      npz.integers("y", Arrays.stream(epochs.labels()).asLongStream().toArray());
    }
  }

  private String study(String files, String sizes) {
    return """
        data: {files: '%s/%s-{subject}.npz', signal: X, label: y, axes: [epoch, time, channel], sample-rate: 25}
        metrics: [auc]
        pipelines: %s
        protocol: {type: learning-curve, train-sizes: %s}"""
        .formatted(folder, files, ERP, sizes);
  }

  private List<Case> compare(String pilot, String whole, int size) {
    Inferences before =
        Derived.infer(pilot + "\nextrapolate: " + size, folder.resolve("out" + studies++));
    Inferences after = Derived.infer(whole, folder.resolve("out" + studies++));
    List<Case> cases = new ArrayList<>();
    for (Extrapolation own : before.extrapolations()) {
      List<Summary> curve = curve(before, own);
      double[] scores = curve.stream().mapToDouble(s -> s.estimate(own.measure()).mean()).toArray();
      double best = own.measure().equals("error") ? 0 : 1;
      cases.add(
          new Case(
              own.point().isPooled(),
              own.curve().at(size),
              powerLaw(scores, best),
              scores[scores.length - 1],
              curve(after, own).get(0).estimate(own.measure()).mean()));
    }
    return cases;
  }

  private static List<Summary> curve(Inferences inferences, Extrapolation like) {
    return Stream.concat(inferences.summaries().stream(), inferences.acrossSubjects().stream())
        .filter(summary -> summary.pipeline().equals(like.pipeline()))
        .filter(summary -> summary.point().subject().equals(like.point().subject()))
        .filter(summary -> summary.point().coordinates().equals(like.point().coordinates()))
        .toList();
  }

  /**
   * The inverse power law |best − score| = a + b n^−c at four times the last of three doubling
   * sizes, by least squares with a, b ≥ 0 and c up to 2.
   */
  private static double powerLaw(double[] scores, double best) {
    double[] y = Arrays.stream(scores).map(score -> Math.abs(best - score)).toArray();
    double least = Double.POSITIVE_INFINITY;
    double foretold = y[2];
    for (int step = 1; step <= 40; step++) {
      double ratio = Math.pow(2, -0.05 * step);
      double[] x = {1, ratio, ratio * ratio};
      double slope =
          (3 * Vectors.dot(x, y) - Vectors.sum(x) * Vectors.sum(y))
              / (3 * Vectors.dot(x, x) - Math.pow(Vectors.sum(x), 2));
      double a = Math.max(0, (Vectors.sum(y) - Math.max(0, slope) * Vectors.sum(x)) / 3);
      double b = (Vectors.dot(x, y) - a * Vectors.sum(x)) / Vectors.dot(x, x);
      double[] misfit = Vectors.minus(y, Arrays.stream(x).map(own -> a + b * own).toArray());
      if (Vectors.dot(misfit, misfit) < least) {
        least = Vectors.dot(misfit, misfit);
        foretold = a + b * Math.pow(ratio, 4);
      }
    }
    return Math.abs(best - foretold);
  }

  /** The mean error may be at most a share of that of repeating the last point. */
  private static void check(String name, List<Case> all, Predicate<Case> chosen, double share) {
    List<Case> cases = all.stream().filter(chosen).toList();
    List<Case> given = cases.stream().filter(own -> !Double.isNaN(own.forecast.mean())).toList();
    double error = mean(given, own -> Math.abs(own.forecast.mean() - own.truth));
    double ofLast = mean(given, own -> Math.abs(own.last - own.truth));
    double covered =
        mean(
            given,
            own -> own.forecast.low() <= own.truth && own.truth <= own.forecast.high() ? 1 : 0);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d of %d | %.3f | %.3f | %.3f | %.0f %% | %.2f |%n",
        name,
        given.size(),
        cases.size(),
        error,
        mean(given, own -> Math.abs(own.power - own.truth)),
        ofLast,
        100 * covered,
        mean(given, own -> own.forecast.high() - own.forecast.low()));
    assertThat(error).isLessThan(share * ofLast);
    assertThat(covered).isGreaterThanOrEqualTo(0.9);
  }

  private static double mean(List<Case> cases, ToDoubleFunction<Case> value) {
    return cases.stream().mapToDouble(value).average().orElseThrow();
  }
}
