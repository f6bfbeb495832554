package discern.results.internal.prose;

import discern.results.Point;
import discern.results.internal.Groups;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.ComparisonTable;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.JointAdjustment;
import discern.results.internal.inference.MetaAnalysis;
import discern.results.internal.inference.SampleSizeForecast;
import discern.results.internal.inference.WholeCurve;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Who leads in one measure, on each whole curve and at each size, and whether that is established.
 *
 * <p>A leader is best only if it passes its test against every rival. A false claim must then pass
 * the test against the true best, so the number of rivals needs no adjustment (as in Hsu's
 * comparisons with the best). Only the leader's weakest test counts, and it is two-sided because
 * the data chose the leader. Those tests are adjusted over the settings.
 */
record Standings(List<RankingVerdict> curves, List<RankingVerdict> sizes) {
  /** Where a curve has no winner, its sizes are a second try, and get this share of the level. */
  private static final double SECOND_TRY = 0.2;

  /** Within each data set. Settings in which no pipeline has a score are left out. */
  static Standings of(Inferences inferences, String measure, Measure.Goal goal) {
    return of(
        rankings(inferences, inferences.overall(), measure, goal),
        rankings(inferences, inferences.bySize(), measure, goal),
        point -> inferences.plan().study().datasetAt(point.coordinates()));
  }

  /**
   * Over all data sets together, at points that lack the data set. None unless there are several.
   */
  static Standings combined(Inferences inferences, String measure) {
    if (inferences.plan().study().datasets().size() < 2) {
      return new Standings(List.of(), List.of());
    }
    return of(
        combined(inferences.overall(), measure),
        combined(inferences.bySize(), measure),
        point -> 0);
  }

  /** Within each of several subjects, at each size. */
  static List<RankingVerdict> bySubject(Inferences inferences, String measure, Measure.Goal goal) {
    return judged(
        rankings(inferences, inferences.bySubject(), measure, goal),
        point -> inferences.plan().study().datasetAt(point.coordinates()),
        point -> 1);
  }

  /** Whether some cell has several sizes. If none has, the curves repeat the sizes. */
  boolean hasCurves() {
    return sizes.size() > curves.size();
  }

  private static Standings of(
      List<Ranking> curves, List<Ranking> sizes, Function<Point, Object> family) {
    List<RankingVerdict> overall = judged(curves, family, point -> 1);
    Set<Point> won =
        overall.stream()
            .filter(own -> own.status() == RankingVerdict.Status.BEST)
            .map(own -> own.contest().point())
            .collect(Collectors.toSet());
    Map<Point, Long> lengths =
        sizes.stream()
            .collect(
                Collectors.groupingBy(own -> WholeCurve.of(own.point()), Collectors.counting()));
    return new Standings(
        overall,
        judged(
            sizes,
            family,
            point -> {
              Point curve = WholeCurve.of(point);
              return won.contains(curve) || lengths.getOrDefault(curve, 1L) == 1 ? 1 : SECOND_TRY;
            }));
  }

  /** Tests each leader. {@code share} is the part of the level that a setting's test gets. */
  private static List<RankingVerdict> judged(
      List<Ranking> rankings, Function<Point, Object> familyOf, ToDoubleFunction<Point> share) {
    List<RankingVerdict> verdicts = new ArrayList<>();
    for (List<Ranking> family : Groups.by(rankings, own -> familyOf.apply(own.point()))) {
      List<Comparison> weakest = family.stream().flatMap(own -> own.weakest().stream()).toList();
      double[] adjusted =
          JointAdjustment.pValues(weakest.stream().map(Comparison::difference).toList());
      Map<Point, Double> pValues = new HashMap<>();
      for (int i = 0; i < adjusted.length; i++) {
        pValues.put(weakest.get(i).point(), adjusted[i]);
      }
      SampleSizeForecast forecast =
          new SampleSizeForecast(
              weakest.stream()
                  .filter(c -> pValues.getOrDefault(c.point(), Double.NaN) >= Comparison.LEVEL)
                  .map(Comparison::difference)
                  .toList());
      for (Ranking own : family) {
        // What holds among all pairs holds for the leader, whatever the luck of the draws.
        double p =
            Math.min(
                pValues.getOrDefault(own.point(), Double.NaN),
                own.contested().mapToDouble(Comparison::adjusted).max().orElse(Double.NaN));
        verdicts.add(
            RankingVerdict.of(
                own.tested(Math.min(1, p / share.applyAsDouble(own.point()))), forecast));
      }
    }
    return verdicts;
  }

  private static List<Ranking> rankings(
      Inferences inferences, ComparisonTable table, String measure, Measure.Goal goal) {
    Map<Point, List<Comparison>> byPoint =
        scored(table.comparisons().stream(), measure)
            .collect(Collectors.groupingBy(Comparison::point));
    return table.settings().stream()
        .flatMap(
            setting ->
                Ranking.of(
                    setting,
                    byPoint.getOrDefault(setting.point(), List.of()),
                    measure,
                    goal,
                    inferences.chanceTests().isBeaten(setting.point(), measure))
                    .stream())
        .toList();
  }

  private static List<Ranking> combined(ComparisonTable table, String measure) {
    List<Comparison> pairs =
        scored(table.metaAnalyses().stream().map(MetaAnalysis::combined), measure).toList();
    return Groups.by(pairs, Comparison::point).stream().map(Ranking::inPairs).toList();
  }

  static Stream<Comparison> scored(Stream<Comparison> all, String measure) {
    return all.filter(
        c -> c.measure().equals(measure) && !Double.isNaN(c.difference().estimate().mean()));
  }
}
