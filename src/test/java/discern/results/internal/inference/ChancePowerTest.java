package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Matrix;
import discern.results.Derived;
import discern.results.Summary;
import discern.testing.Csv;
import discern.testing.Fixtures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * How often {@code p_chance} is below 0.025, on noise and with a signal. The yardstick is the
 * permutation test at its best: a study passes if under 2.5 % of the studies of noise score as
 * well. The slow tests print the figures that docs/statistics.md sums up.
 */
class ChancePowerTest {
  private static final int SEED = Integer.getInteger("seed", 1);
  private static final int STUDIES = Integer.getInteger("studies", 1000);
  private static final String METRICS = "[accuracy, auc, balanced-accuracy]";

  @TempDir Path folder;

  private record Rates(double alarms, double power, double yardstick) {}

  @Test
  void fiveFolds() {
    check(
        "quick",
        0.15,
        1.2,
        d -> simulated(300, "variables: 6, epochs: 60", d, "type: k-fold", "[accuracy, auc]"));
  }

  /**
   * The last column is how far the power may fall short. The manual gives the reasons beyond 15.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variables: 6, epochs: 40 | 1.4 | type: k-fold | 15
          variables: 40, epochs: 120 | 1.1 | type: k-fold | 15
          variables: 6, epochs: 400 | 0.45 | type: k-fold, folds: 2 | 15
          variables: 6, epochs: 100 | 0.9 | type: k-fold, folds: 2, repetitions: 5 | 15
          variables: 6, epochs: 120, classes: 3 | 0.55 | type: k-fold | 15
          variables: 6, epochs: 80, classes: 4 | 0.6 | type: k-fold | 15
          variables: 6, epochs: 120, priors: [0.667, 0.333] | 0.9 | type: k-fold | 20
          variables: 6, epochs: 200, priors: [0.8, 0.2] | 0.9 | type: k-fold | 30
          variables: 6, epochs: 100, sessions: 2 | 1.0 | type: leave-one-out, by: session | 15
          variables: 6, epochs: 100 | 1.1 | type: holdout, train: 60 | 15
          variables: 6, epochs: 120 | 1.0 | type: learning-curve, order: random, train-sizes: 60, test-size: 40, repetitions: 10 | 15
          variables: 6, epochs: 200 | 0.8 | type: learning-curve, order: random, train-sizes: 20, test-size: 50, repetitions: 10 | 25
          variables: 6, epochs: 40, subjects: 5 | 0.85 | type: k-fold, folds: 2 | 15
          variables: 6, epochs: 60, subjects: 8, priors: [0.7, 0.3] | 0.75 | type: holdout, train: 40 | 25
          variables: 6, epochs: 40, subjects: 5 | 0.6 | type: leave-one-out, by: subject | 15
          variables: 6 | 0.6 | type: monte-carlo, train-sizes: 40, test-size: 50, repetitions: 5 | 15
          """)
  void everyDesign(String data, double distance, String protocol, int points) {
    int studies = protocol.contains("by: subject") ? 2 * STUDIES / 5 : STUDIES;
    check(
        data + "; " + protocol,
        points / 100.0,
        distance,
        d -> simulated(studies, data, d, protocol, METRICS));
  }

  /** Each subject has 40 trials, cut into 5 windows that are much alike. */
  @Tag("slow")
  @Test
  void windowsOfOneTrial() {
    check(
        "windows",
        0.25,
        0.8,
        shift -> {
          for (int s = 0; s < STUDIES; s++) {
            Matrix trials = Csv.shifted(40, 3, shift, 2L * (SEED * STUDIES + s));
            Matrix noise = Fixtures.normal(200, 3, 2L * (SEED * STUDIES + s) + 1);
            Csv.write(
                folder.resolve("s" + s + ".csv"),
                Matrix.of(200, 3, (row, j) -> trials.get(row / 5, j) + 0.5 * noise.get(row, j)),
                row -> row / 5 % 2,
                Map.of("trial", row -> row / 5));
          }
          return Derived.infer(
              "data: {files: '%s/s{subject}.csv', label: y, group: trial}\nprotocol: k-fold\nmetrics: %s\npipelines: {p: shrinkage-lda}"
                  .formatted(folder, METRICS),
              folder.resolve("at" + shift));
        });
  }

  private static void check(
      String design, double shortfall, double effect, DoubleFunction<Inferences> run) {
    Inferences noise = run.apply(0);
    Inferences signal = run.apply(effect);
    List<Rates> all =
        noise.plan().measures().keySet().stream()
            .map(measure -> rates(noise, signal, measure))
            .toList();
    System.out.printf(
        "| %s | %s | %s | %s |%n",
        design,
        percent("%.1f", all, Rates::alarms),
        percent("%.0f", all, Rates::power),
        percent("%.0f", all, Rates::yardstick));
    assertThat(all)
        .allSatisfy(
            own -> {
              assertThat(own.alarms()).isLessThanOrEqualTo(0.04);
              assertThat(own.power()).isGreaterThan(Math.max(0.15, own.yardstick() - shortfall));
            });
  }

  private static String percent(String format, List<Rates> all, ToDoubleFunction<Rates> share) {
    return all.stream()
        .map(own -> String.format(Locale.ROOT, format, 100 * share.applyAsDouble(own)))
        .collect(Collectors.joining(", "));
  }

  private static Rates rates(Inferences noise, Inferences signal, String measure) {
    double[] nulls =
        studies(noise).stream().mapToDouble(own -> own.estimate(measure).mean()).toArray();
    Arrays.sort(nulls);
    double threshold = nulls[nulls.length - (int) Math.ceil(0.025 * nulls.length)] + 1e-9;
    long beyond =
        studies(signal).stream().filter(own -> own.estimate(measure).mean() > threshold).count();
    return new Rates(
        passed(noise, measure), passed(signal, measure), (double) beyond / nulls.length);
  }

  /** A study is a subject, unless it needs several or draws its own data. */
  private Inferences simulated(
      int studies, String data, double distance, String protocol, String metrics) {
    boolean whole = data.contains("subjects") || protocol.contains("monte-carlo");
    String seeds =
        whole
            ? "grid: {draw: %s}\nseed: $draw"
                .formatted(IntStream.range(SEED * studies, (SEED + 1) * studies).boxed().toList())
            : "seed: " + SEED;
    return Derived.infer(
        "%s\ndata: {simulate: gaussian, distance: %s, %s%s}\nprotocol: {%s}\nmetrics: %s\npipelines: {p: shrinkage-lda}"
            .formatted(
                seeds, distance, data, whole ? "" : ", subjects: " + studies, protocol, metrics),
        folder.resolve("at" + distance));
  }

  private static List<Summary> studies(Inferences all) {
    return all.settings().size() > 1
        ? all.settings().stream().flatMap(setting -> setting.summaries().stream()).toList()
        : all.summaries();
  }

  private static double passed(Inferences all, String measure) {
    return studies(all).stream()
        .mapToInt(own -> all.chanceTests().pValue(own, measure) < 0.025 ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
