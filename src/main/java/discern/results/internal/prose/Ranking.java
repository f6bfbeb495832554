package discern.results.internal.prose;

import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.SettingResults;
import discern.results.internal.inference.WholeCurve;
import discern.study.metric.Measure;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The order of the pipelines in one setting, and how the leader compares with the others.
 *
 * @param own the leader's comparisons, the narrowest first
 * @param partial whether the pipelines' means are not all over the same subjects or repetitions
 * @param aboveChance whether any pipeline is
 * @param pValue that of the claim that the leader is ahead of all that are not equivalent to it;
 *     NaN until {@link Standings} has tested it
 */
record Ranking(
    Point point,
    String leader,
    double score,
    List<Comparison> own,
    boolean partial,
    boolean aboveChance,
    double pValue) {
  /**
   * Ranks in pairs, on what each pair has in common: the leader is the pipeline whose least lead is
   * the greatest. Where no fit has failed, that is the one with the best mean. Nothing if no
   * pipeline has a score.
   */
  static Optional<Ranking> of(
      SettingResults setting,
      List<Comparison> pairs,
      String measure,
      Measure.Goal goal,
      boolean aboveChance) {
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
                    .mapToDouble(c -> roundedLead(s.pipeline(), c))
                    .min()
                    .orElse(Double.NEGATIVE_INFINITY));
    return scored.stream()
        .max(partial ? byPairs.thenComparing(byMean) : byMean)
        .map(
            top -> {
              List<Comparison> own = of(top.pipeline(), pairs);
              double score = top.estimate(measure).mean();
              if (partial && WholeCurve.is(top.point()) && !own.isEmpty()) {
                // The mean over the sizes that it shares with the runner-up.
                score =
                    own.get(0).a().equals(top.pipeline()) ? own.get(0).meanA() : own.get(0).meanB();
              }
              return new Ranking(
                  top.point(), top.pipeline(), score, own, partial, aboveChance, Double.NaN);
            });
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
            .max(
                Comparator.comparingDouble(
                    pipeline -> roundedLead(pipeline, of(pipeline, pairs).get(0))))
            .orElseThrow();
    return new Ranking(
        pairs.get(0).point(),
        leader,
        Double.NaN,
        of(leader, pairs),
        true,
        pairs.stream().anyMatch(Comparison::aboveChance),
        Double.NaN);
  }

  private static List<Comparison> of(String pipeline, List<Comparison> pairs) {
    return pairs.stream()
        .filter(c -> c.a().equals(pipeline) || c.b().equals(pipeline))
        .sorted(Comparator.comparingDouble(c -> roundedLead(pipeline, c)))
        .toList();
  }

  /** To twelve digits of the scores, so that their last bits do not order two equal pipelines. */
  private static double roundedLead(String pipeline, Comparison c) {
    double lead = lead(pipeline, c);
    double largest =
        DoubleStream.of(lead, c.meanA(), c.meanB())
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(1);
    double unit = 0x1p12 * Math.ulp(largest);
    return Math.rint(lead / unit) * unit + 0.0;
  }

  private static double lead(String pipeline, Comparison c) {
    return sign(pipeline, c) * c.difference().estimate().mean() + 0.0;
  }

  /** What turns a comparison's difference into a lead of one of its pipelines. */
  static int sign(String pipeline, Comparison c) {
    return (c.a().equals(pipeline) ? 1 : -1) * (c.goal() == Measure.Goal.LOWER ? -1 : 1);
  }

  Ranking tested(double p) {
    return new Ranking(point, leader, score, own, partial, aboveChance, p);
  }

  Ranking at(Point other) {
    return new Ranking(other, leader, score, own, partial, aboveChance, pValue);
  }

  /** The leader's comparisons with the pipelines that are not equivalent to it. */
  Stream<Comparison> contested() {
    return own.stream().filter(c -> !c.is(DifferenceVerdict.Verdict.EQUIVALENT));
  }

  /** Of those, the one with the largest p-value, or with none. */
  Optional<Comparison> weakest() {
    return contested().max(Comparator.comparingDouble(c -> c.difference().pValue()));
  }

  /**
   * Whether the leader is clearly ahead in one of its comparisons: by its test against all the
   * rest, or else by that of the pair. Pairs alone never make it the winner.
   */
  boolean beats(Comparison c) {
    if (pValue < Comparison.LEVEL && contested().allMatch(this::leadsEnough)) {
      return !c.is(DifferenceVerdict.Verdict.EQUIVALENT);
    }
    return winsPair(c) && !(contested().allMatch(this::winsPair) && isWeakest(c));
  }

  /** The adjusted p-value behind {@link #beats}. */
  double pValue(Comparison c) {
    if (pValue < Comparison.LEVEL && !c.is(DifferenceVerdict.Verdict.EQUIVALENT)) {
      return Math.min(pValue, c.adjusted());
    }
    return isWeakest(c) && !beats(c) ? pValue : c.adjusted();
  }

  private boolean isWeakest(Comparison c) {
    return weakest().filter(other -> other.pair().equals(c.pair())).isPresent();
  }

  private boolean winsPair(Comparison c) {
    return c.is(DifferenceVerdict.Verdict.DIFFERENT) && c.leader().equals(leader);
  }

  private boolean leadsEnough(Comparison c) {
    return c.hasDirection()
        && c.leader().equals(leader)
        && DifferenceVerdict.reaches(lead(leader, c), c.judgement().smallest());
  }

  /** The pipelines that the leader is clearly ahead of. */
  List<String> beaten() {
    return own.stream().filter(this::beats).map(this::rival).toList();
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
