package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Derived;
import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.prose.Winners;
import discern.stats.Estimate;
import discern.study.metric.Measure;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import discern.study.run.Survey;
import discern.testing.Studies;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * How often a study names a winner, over the curve or at any size: where all pipelines are equal,
 * where two tie for first, and where one leads. The slow tests print the rows of the table in
 * docs/statistics.md.
 */
class WinnerPowerTest {
  private static final int SEED = Integer.getInteger("seed", 1);
  private static final int STUDIES = Integer.getInteger("studies", 400);

  /** Two that tie for first come closest to the limit, so made scores get more of them. */
  private static final int TIED_STUDIES = 5 * STUDIES / 2;

  /** The SD of the subjects' differences between two pipelines, in their means over the sizes. */
  private static final double SD = 0.04;

  @TempDir Path folder;

  /** How the subjects' scores scatter. */
  enum Scatter {
    NORMAL,
    /** Sizes share nothing, so that each is a new try. */
    UNRELATED_SIZES,
    /** Subjects' SDs run from a quarter to seven quarters of their mean. */
    WIDE,
    /** Exponential, with the long tail below. */
    SKEWED,
    /** One subject has five times the SD of the others. */
    OUTLIER;

    double sd(int subject, int subjects) {
      return switch (this) {
        case WIDE -> 0.25 + 1.5 * subject / (subjects - 1);
        case OUTLIER -> subject == 0 ? 5 : 1;
        default -> 1;
      };
    }

    double draw(Random random) {
      return this == SKEWED ? 1 + Math.log(1 - random.nextDouble()) : random.nextGaussian();
    }
  }

  /** The shares of studies that name a winner, the first pipeline overall, and any pair. */
  private record Claims(double any, double first, double pairs) {}

  @Test
  void nineSubjects() {
    Plan plan = plan(9, 5, 1, false);
    assertThat(claims(200, study -> scores(plan, Scatter.NORMAL, 2, study)).any())
        .isBetween(0.01, 0.07);
    assertThat(claims(60, study -> scores(plan, Scatter.NORMAL, 1, study)).first())
        .isGreaterThan(0.8);
  }

  /** Two designs fall short of a power of 80 %, for reasons that the manual gives. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "9, 5, 1, NORMAL, false", "9, 5, 1, WIDE, false", "9, 5, 1, SKEWED, false",
    "9, 5, 1, OUTLIER, false", "9, 2, 1, UNRELATED_SIZES, false", "15, 3, 3, NORMAL, false",
    "25, 3, 1, SKEWED, false", "9, 5, 1, NORMAL, true"
  })
  void madeScores(int subjects, int pipelines, int cells, Scatter scatter, boolean mutual) {
    Plan plan = plan(subjects, pipelines, cells, mutual);
    check(
        "%s subjects, %s pipelines, %s cells, %s, %s"
            .formatted(subjects, pipelines, cells, scatter, mutual),
        mutual ? 0.35 : scatter == Scatter.OUTLIER ? 0.7 : 0.8,
        leaders ->
            claims(
                leaders == 2 ? TIED_STUDIES : STUDIES,
                study -> scores(plan, scatter, leaders, study)));
  }

  /** Each pipeline sees features of its own, so those with as strong a signal are equally good. */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , subjects: 9, epochs: 40 | 1.0 | type: leave-one-out, by: subject
          , subjects: 9, epochs: 60 | 0.95 | type: learning-curve, train-sizes: [10, 30], test-from: 30, sources: others
          , epochs: 200 | 1.1 | type: k-fold
          , epochs: 240 | 1.2 | type: learning-curve, order: random, train-sizes: [20, 40, 80], test-size: 120, repetitions: 5
          , epochs: 240 | 1.1 | type: learning-curve, order: first, train-sizes: [20, 40, 80]
          | 0.75 | type: monte-carlo, train-sizes: [20, 40, 80], test-size: 50, repetitions: 10
          """)
  void fittedPipelines(String data, double strong, String protocol) {
    String pooling = protocol.contains("sources") ? "pool-subjects, " : "";
    String pipelines =
        IntStream.range(0, 3)
            .mapToObj(
                p ->
                    "p%s: [{pick-channels: [%s, %s]}, %slda]"
                        .formatted(p, 2 * p + 1, 2 * p + 2, pooling))
            .collect(Collectors.joining(", "));
    check(
        protocol,
        0.15,
        leaders -> {
          List<Double> means =
              IntStream.range(0, 6).mapToObj(j -> j < 2 * leaders ? strong : 0.5).toList();
          return claims(
              STUDIES,
              study ->
                  Derived.infer(
                      "seed: %s\ndata: {simulate: gaussian, means: [[0, 0, 0, 0, 0, 0], %s]%s}\nprotocol: {%s}\nmetrics: [auc]\npipelines: {%s}"
                          .formatted(
                              SEED * STUDIES + study,
                              means,
                              data == null ? "" : data,
                              protocol,
                              pipelines),
                      folder.resolve(leaders + "-" + study)));
        });
  }

  private static void check(String design, double power, IntFunction<Claims> withLeaders) {
    Claims equal = withLeaders.apply(0);
    Claims tied = withLeaders.apply(2);
    Claims led = withLeaders.apply(1);
    System.out.printf(
        Locale.ROOT,
        "| %s | equal %.1f, tied %.1f | power %.0f | any pair, of equal ones %.1f%n",
        design,
        100 * equal.any(),
        100 * tied.any(),
        100 * led.first(),
        100 * equal.pairs());
    if (design.contains("order: first")) {
      // With one training set, the tests are about the rules as fitted, and those do differ.
      assertThat(tied.any()).isLessThanOrEqualTo(0.12);
    } else {
      assertThat(List.of(equal.any(), tied.any(), equal.pairs())).allMatch(share -> share <= 0.07);
    }
    assertThat(led.first()).isGreaterThan(power);
  }

  private static Claims claims(int studies, IntFunction<Inferences> study) {
    double any = 0;
    double first = 0;
    double pairs = 0;
    for (int number = 0; number < studies; number++) {
      Inferences inferences = study.apply(number);
      Winners winners = new Winners(inferences);
      List<List<Object>> overall = winners.overall();
      any +=
          Stream.concat(overall.stream(), winners.bySize().stream())
                  .anyMatch(row -> row.contains("best"))
              ? 1
              : 0;
      List<Object> row = overall.get(0);
      int pipeline = row.indexOf("auc") + 1;
      first += row.get(pipeline).equals("p0") && row.contains("best") ? 1 : 0;
      pairs += inferences.comparisons().stream().anyMatch(Comparison::isSignificant) ? 1 : 0;
    }
    return new Claims(any / studies, first / studies, pairs / studies);
  }

  private static Plan plan(int subjects, int pipelines, int cells, boolean mutual) {
    return Plan.of(
        Studies.parse(
            """
            grid: {cell: %s}
            seed: $cell
            data: {simulate: gaussian, subjects: %s, epochs: 100}
            protocol: {type: learning-curve, train-sizes: [10, 20, 40, 80]%s}
            metrics: [auc]
            pipelines: {%s}
            """
                .formatted(
                    IntStream.range(0, cells).boxed().toList(),
                    subjects,
                    mutual ? ", sources: others" : "",
                    IntStream.range(0, pipelines)
                        .mapToObj(p -> "p" + p + (mutual ? ": [pool-subjects, lda]" : ": lda"))
                        .collect(Collectors.joining(", ")))),
        new SubjectCache());
  }

  /**
   * A study of made scores, in which so many pipelines are 1.5 SD ahead of the others. Of the
   * variance at one size, half is the subject's own liking for a pipeline, which all sizes share.
   */
  private static Inferences scores(Plan plan, Scatter scatter, int leaders, int study) {
    Random random = new Random(new SplittableRandom(1_000_000L * SEED + study).nextLong());
    List<String> pipelines = plan.pipelines();
    int subjects = plan.surveys().size() / plan.study().cells().size();
    double shared = scatter == Scatter.UNRELATED_SIZES ? 0 : 1;
    double meanSquare =
        IntStream.range(0, subjects)
            .mapToDouble(s -> Math.pow(scatter.sd(s, subjects), 2))
            .average()
            .orElseThrow();
    double unit = SD / Math.sqrt(2 * meanSquare * (shared + 0.25));
    List<ReducedPoint> digests = new ArrayList<>();
    for (Survey survey : plan.surveys()) {
      double sd = unit * scatter.sd(Integer.parseInt(survey.subject()) - 1, subjects);
      double level = 0.7 + 0.08 * random.nextGaussian();
      double[] liking =
          pipelines.stream().mapToDouble(p -> shared * scatter.draw(random)).toArray();
      for (int size : survey.design().sizes()) {
        double[] scores =
            IntStream.range(0, liking.length)
                .mapToDouble(
                    p ->
                        level
                            + (p < leaders ? 1.5 * SD : 0)
                            + sd * (liking[p] + scatter.draw(random)))
                .toArray();
        digests.add(
            digest(
                new Point(plan.study().cell(survey.cell()).coordinates(), survey.subject(), size),
                pipelines,
                scores));
      }
    }
    return new Inferences(plan, Tables.of(plan), digests);
  }

  private static ReducedPoint digest(Point point, List<String> pipelines, double[] scores) {
    List<Summary> summaries = new ArrayList<>();
    List<Comparison> comparisons = new ArrayList<>();
    for (int a = 0; a < scores.length; a++) {
      summaries.add(
          new Summary(
              point,
              pipelines.get(a),
              1,
              Map.of(),
              new HashMap<>(Map.of("auc", Estimate.of(new double[] {scores[a]})))));
      for (int b = 0; b < a; b++) {
        comparisons.add(
            new Comparison(
                point,
                "auc",
                Measure.Goal.HIGHER,
                pipelines.get(a),
                pipelines.get(b),
                0,
                scores[a],
                scores[b],
                PairedDifference.acrossSubjects(new double[] {scores[a] - scores[b]})));
      }
    }
    return new ReducedPoint(point, Design.Dependence.FIXED_TEST_SET, summaries, comparisons);
  }
}
