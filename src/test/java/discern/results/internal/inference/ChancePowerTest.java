package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Summary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * How often {@code p_chance} is below 0.025, on noise and with a signal. The yardstick is the
 * permutation test at its best: a study passes if under 2.5 % of the studies of noise score as
 * well. The slow test prints the rows of the table in docs/statistics.md.
 */
class ChancePowerTest {
  private static final int SEED = Integer.getInteger("seed", 1);
  private static final int STUDIES = Integer.getInteger("studies", 1000);
  private static final String PIPELINES = "{lda: [shrinkage-lda], nn: [{knn: 1}]}";

  @TempDir Path folder;

  private record Rates(String name, double alarms, double power, double yardstick) {}

  @Test
  void fiveFolds() {
    for (Rates own :
        rates(
            300,
            "variables: 6, epochs: 60",
            1.2,
            "type: k-fold",
            "[accuracy, auc]",
            "{lda: lda}")) {
      assertThat(own.alarms()).isLessThanOrEqualTo(0.04);
      assertThat(own.power()).isGreaterThan(Math.max(0.5, own.yardstick() - 0.15));
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          variables: 6, epochs: 40 | 1.4 | type: k-fold
          variables: 1, epochs: 120 | 0.6 | type: k-fold
          variables: 40, epochs: 120 | 1.3 | type: k-fold
          variables: 6, epochs: 400 | 0.45 | type: k-fold, folds: 2
          variables: 6, epochs: 100 | 0.9 | type: k-fold, folds: 10
          variables: 6, epochs: 100 | 0.9 | type: k-fold, folds: 2, repetitions: 5
          variables: 6, epochs: 120, classes: 3 | 0.5 | type: k-fold
          variables: 6, epochs: 80, classes: 4 | 0.5 | type: k-fold
          variables: 6, epochs: 200, priors: [0.8, 0.2] | 0.9 | type: k-fold
          variables: 6, epochs: 120, priors: [0.6, 0.3, 0.1] | 0.7 | type: k-fold
          variables: 6, epochs: 100, sessions: 2 | 1.0 | type: leave-one-out, by: session
          variables: 6, epochs: 100 | 1.1 | type: holdout, train: 60
          variables: 6, epochs: 200, priors: [0.75, 0.25] | 1.0 | type: holdout, train: 100
          variables: 6, epochs: 120 | 1.0 | type: learning-curve, order: random, train-sizes: 60, test-size: 40, repetitions: 10
          variables: 6, epochs: 200 | 0.8 | type: learning-curve, order: random, train-sizes: 20, test-size: 50, repetitions: 10
          variables: 6, epochs: 40, subjects: 5 | 0.75 | type: k-fold, folds: 2
          variables: 6, epochs: 40, subjects: 5 | 0.6 | type: leave-one-out, by: subject
          variables: 6 | 0.6 | type: monte-carlo, train-sizes: 40, test-size: 50, repetitions: 5
          """)
  void everyDesign(String data, double distance, String protocol) {
    List<Rates> all =
        rates(
            STUDIES,
            data,
            distance,
            protocol,
            "[accuracy, auc, balanced-accuracy, kappa]",
            PIPELINES);
    StringBuilder line = new StringBuilder(data + "; " + protocol + "\n");
    all.forEach(
        own ->
            line.append(
                String.format(
                    Locale.ROOT,
                    " | %s %.1f %.0f/%.0f",
                    own.name(),
                    100 * own.alarms(),
                    100 * own.power(),
                    100 * own.yardstick())));
    System.out.println(line);
  }

  private List<Rates> rates(
      int studies,
      String data,
      double distance,
      String protocol,
      String metrics,
      String pipelines) {
    Inferences noise = run(studies, data, 0, protocol, metrics, pipelines);
    Inferences signal = run(studies, data, distance, protocol, metrics, pipelines);
    List<Rates> rates = new ArrayList<>();
    for (String pipeline : noise.plan().pipelines()) {
      for (String measure : noise.plan().measures().keySet()) {
        double[] nulls = scores(noise, pipeline, measure);
        Arrays.sort(nulls);
        double threshold = nulls[studies - (int) Math.ceil(0.025 * studies)] + 1e-9;
        rates.add(
            new Rates(
                pipeline + " " + measure.substring(0, 3),
                passed(noise, pipeline, measure),
                passed(signal, pipeline, measure),
                (double)
                        Arrays.stream(scores(signal, pipeline, measure))
                            .filter(x -> x > threshold)
                            .count()
                    / studies));
      }
    }
    return rates;
  }

  /** A study is a subject, unless it needs several or draws its own data. */
  private Inferences run(
      int studies,
      String data,
      double distance,
      String protocol,
      String metrics,
      String pipelines) {
    boolean whole = data.contains("subjects") || protocol.contains("monte-carlo");
    String seeds =
        whole
            ? "grid: {draw: %s}\nseed: $draw"
                .formatted(IntStream.range(SEED * studies, (SEED + 1) * studies).boxed().toList())
            : "seed: " + SEED;
    return Derived.infer(
        "%s\ndata: {simulate: gaussian, distance: %s, %s%s}\nprotocol: {%s}\nmetrics: %s\npipelines: %s"
            .formatted(
                seeds,
                distance,
                data,
                whole ? "" : ", subjects: " + studies,
                protocol,
                metrics,
                pipelines),
        folder.resolve("at" + distance));
  }

  private static List<Summary> studies(Inferences all, String pipeline) {
    return (all.settings().size() > 1
            ? all.settings().stream().flatMap(setting -> setting.summaries().stream())
            : all.summaries().stream())
        .filter(own -> own.pipeline().equals(pipeline))
        .toList();
  }

  private static double[] scores(Inferences all, String pipeline, String measure) {
    return studies(all, pipeline).stream()
        .mapToDouble(own -> own.estimate(measure).mean())
        .toArray();
  }

  private static double passed(Inferences all, String pipeline, String measure) {
    return studies(all, pipeline).stream()
        .mapToInt(own -> all.chanceTests().pValue(own, measure) < 0.025 ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
