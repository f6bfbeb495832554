package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.stats.SampleMean;
import discern.study.metric.Measure;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A mean score beside those that shuffled labels give.
 *
 * @param shuffles those that gave a score
 * @param pValue (1 + the shuffles that are at least as good) / (1 + shuffles)
 */
public record PermutationTest(
    Point point,
    String pipeline,
    String measure,
    double mean,
    int shuffles,
    double nullMean,
    double pValue) {
  /** Means that agree so far differ by the order of their sums. */
  private static final double ROUNDING = 1e-12;

  /** Names a summary's mean of one measure. */
  public record Key(Point point, String pipeline, String measure) implements Serializable {}

  /**
   * The tests of every summary that has been shuffled: of single subjects, and then across them.
   *
   * @param nulls each shuffle's mean, NaN where it has none
   */
  static List<PermutationTest> of(
      List<Summary> summaries, Map<String, Measure.Goal> goals, Map<Key, double[]> nulls) {
    if (nulls.isEmpty()) {
      return List.of();
    }
    List<PermutationTest> tests = new ArrayList<>();
    BiConsumer<Summary, List<Summary>> add =
        (summary, subjects) ->
            goals.forEach(
                (measure, goal) -> {
                  List<double[]> own =
                      subjects.stream()
                          .filter(
                              s ->
                                  s.pipeline().equals(summary.pipeline())
                                      && (s.count(measure) > 0 || subjects.size() == 1))
                          .flatMap(
                              s ->
                                  Stream.ofNullable(
                                      nulls.get(new Key(s.point(), s.pipeline(), measure))))
                          .toList();
                  if (!own.isEmpty()) {
                    tests.add(of(summary, measure, goal, own));
                  }
                });
    summaries.forEach(summary -> add.accept(summary, List.of(summary)));
    for (List<Summary> cell : Groups.by(summaries, summary -> summary.point().coordinates())) {
      Point.pools(cell, Summary::point)
          .forEach(pool -> Summary.pooled(pool).forEach(summary -> add.accept(summary, pool)));
    }
    return tests;
  }

  private static PermutationTest of(
      Summary summary, String measure, Measure.Goal goal, List<double[]> subjects) {
    double[] means =
        IntStream.range(0, subjects.get(0).length)
            .mapToDouble(
                shuffle ->
                    SampleMean.mean(
                        subjects.stream()
                            .mapToDouble(own -> own[shuffle])
                            .filter(Double::isFinite)
                            .toArray()))
            .filter(Double::isFinite)
            .toArray();
    double mean = summary.estimate(measure).mean();
    double sign = goal == Measure.Goal.LOWER ? -1 : 1;
    long asGood =
        Arrays.stream(means)
            .filter(other -> sign * (other - mean) >= -ROUNDING * Math.max(1, Math.abs(mean)))
            .count();
    return new PermutationTest(
        summary.point(),
        summary.pipeline(),
        measure,
        mean,
        means.length,
        SampleMean.mean(means),
        Double.isNaN(mean) || means.length == 0 ? Double.NaN : (1.0 + asGood) / (1 + means.length));
  }

  /** The p-value of a mean that no shuffle reaches. */
  double leastPValue() {
    return 1.0 / (1 + shuffles);
  }

  public List<@Nullable Object> row() {
    return point.row(pipeline, measure, mean, shuffles, nullMean, pValue);
  }
}
