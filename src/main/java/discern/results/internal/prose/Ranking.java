package discern.results.internal.prose;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.SettingResults;
import discern.study.metric.Measure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The order of the pipelines in one setting, and how the leader compares with the others.
 *
 * @param own the leader's comparisons, the narrowest first
 * @param partial whether the pipelines' means are not all over the same subjects or repetitions
 */
record Ranking(Point point, String leader, double score, List<Comparison> own, boolean partial) {
  /**
   * Ranks in pairs, on what each pair has in common: the leader is the pipeline whose least lead is
   * the greatest. Where no fit has failed, that is the one with the best mean. Nothing if no
   * pipeline has a score.
   */
  static Optional<Ranking> of(
      SettingResults setting, List<Comparison> pairs, String measure, Measure.Goal goal) {
    List<Summary> scored =
        setting.summaries().stream()
            .filter(s -> !Double.isNaN(s.estimate(measure).mean()))
            .toList();
    boolean partial =
        scored.stream().map(s -> s.count(measure)).distinct().count() > 1
            || pairs.stream().anyMatch(c -> c.dropped() > 0);
    Comparator<Summary> byMean =
        Comparator.comparingDouble(
            s -> (goal == Measure.Goal.LOWER ? -1 : 1) * rounded(s.estimate(measure).mean()));
    Comparator<Summary> byPairs =
        Comparator.comparingDouble(
            s ->
                of(s.pipeline(), pairs).stream()
                    .mapToDouble(c -> lead(s.pipeline(), c))
                    .min()
                    .orElse(Double.NEGATIVE_INFINITY));
    return scored.stream()
        .max(partial ? byPairs.thenComparing(byMean) : byMean)
        .map(
            top ->
                new Ranking(
                    top.point(),
                    top.pipeline(),
                    top.estimate(measure).mean(),
                    of(top.pipeline(), pairs),
                    partial));
  }

  /** So that the earlier of two equal pipelines leads, whatever the last bits of their means. */
  private static double rounded(double mean) {
    return Double.isFinite(mean) ? new BigDecimal(mean, new MathContext(12)).doubleValue() : mean;
  }

  /** From one point's comparisons alone, of which there is at least one. */
  static Ranking inPairs(List<Comparison> pairs) {
    String leader =
        pairs.stream()
            .flatMap(c -> Stream.of(c.b(), c.a()))
            .distinct()
            .max(Comparator.comparingDouble(pipeline -> lead(pipeline, of(pipeline, pairs).get(0))))
            .orElseThrow();
    return new Ranking(pairs.get(0).point(), leader, Double.NaN, of(leader, pairs), true);
  }

  private static List<Comparison> of(String pipeline, List<Comparison> pairs) {
    return pairs.stream()
        .filter(c -> c.a().equals(pipeline) || c.b().equals(pipeline))
        .sorted(Comparator.comparingDouble(c -> lead(pipeline, c)))
        .toList();
  }

  private static double lead(String pipeline, Comparison c) {
    return sign(pipeline, c) * c.difference().estimate().mean() + 0.0;
  }

  /** What turns a comparison's difference into a lead of one of its pipelines. */
  static int sign(String pipeline, Comparison c) {
    return (c.a().equals(pipeline) ? 1 : -1) * (c.goal() == Measure.Goal.LOWER ? -1 : 1);
  }

  boolean beats(Comparison c) {
    return c.is(DifferenceVerdict.Verdict.DIFFERENT) && c.leader().equals(leader);
  }

  boolean isClear() {
    return own.stream().allMatch(this::beats);
  }

  String rival(Comparison c) {
    return c.a().equals(leader) ? c.b() : c.a();
  }

  double lead() {
    return lead(leader, own.get(0));
  }
}
