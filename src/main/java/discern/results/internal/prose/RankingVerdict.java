package discern.results.internal.prose;

import discern.results.Point;
import discern.results.internal.Groups;
import discern.results.internal.inference.ChanceLevels;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.MetaAnalysis;
import discern.results.internal.inference.SettingResults;
import discern.study.metric.Measure;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A setting's ranking, and whether its leader is established. */
record RankingVerdict(Ranking contest, Status status) {
  enum Status {
    /** The leader is ahead of every other pipeline, significantly and by enough to matter. */
    BEST,
    /** Those that it is not so far ahead of are equivalent to it. */
    EQUIVALENT,
    OPEN,
    /** No other pipeline has a score. */
    ALONE,
    AT_CHANCE
  }

  /** Of the settings in which a pipeline has a score. */
  static List<RankingVerdict> of(
      List<SettingResults> settings,
      List<Comparison> comparisons,
      ChanceLevels chances,
      String measure,
      Measure.Goal goal) {
    Map<Point, List<Comparison>> byPoint =
        scored(comparisons.stream(), measure).collect(Collectors.groupingBy(Comparison::point));
    return settings.stream()
        .flatMap(
            setting ->
                Ranking.of(setting, byPoint.getOrDefault(setting.point(), List.of()), measure, goal)
                    .map(
                        contest ->
                            of(contest, chances.isBeaten(setting.summaries(), measure, goal)))
                    .stream())
        .toList();
  }

  /**
   * Over all data sets together, at points that lack the data set. None unless there are several.
   */
  static List<RankingVerdict> combined(Inferences inferences, String measure) {
    if (inferences.plan().study().datasets().size() < 2) {
      return List.of();
    }
    List<Comparison> pairs =
        scored(inferences.metaAnalyses().stream().map(MetaAnalysis::combined), measure).toList();
    return Groups.by(pairs, Comparison::point).stream()
        .map(own -> of(Ranking.inPairs(own), own.stream().anyMatch(Comparison::aboveChance)))
        .toList();
  }

  private static Stream<Comparison> scored(Stream<Comparison> all, String measure) {
    return all.filter(
        c -> c.measure().equals(measure) && !Double.isNaN(c.difference().estimate().mean()));
  }

  private static RankingVerdict of(Ranking contest, boolean aboveChance) {
    if (!aboveChance || contest.own().isEmpty()) {
      return new RankingVerdict(contest, aboveChance ? Status.ALONE : Status.AT_CHANCE);
    }
    if (contest.isClear()) {
      return new RankingVerdict(contest, Status.BEST);
    }
    boolean settled =
        contest.own().stream()
            .allMatch(c -> contest.beats(c) || c.is(DifferenceVerdict.Verdict.EQUIVALENT));
    return new RankingVerdict(contest, settled ? Status.EQUIVALENT : Status.OPEN);
  }

  /** The leader's comparisons with those that it does not clearly beat, the narrowest first. */
  List<Comparison> close() {
    return contest.own().stream().filter(c -> !contest.beats(c)).toList();
  }

  /** The one of the leader's open comparisons that needs the most units, if each has a forecast. */
  Optional<Comparison> hardest() {
    List<Comparison> open =
        close().stream().filter(c -> !c.is(DifferenceVerdict.Verdict.EQUIVALENT)).toList();
    return open.stream().anyMatch(c -> c.judgement().needed() == null)
        ? Optional.empty()
        : open.stream().max(Comparator.comparingInt(RankingVerdict::needed));
  }

  /** Of a comparison that has a forecast. */
  static int needed(Comparison c) {
    return Objects.requireNonNull(c.judgement().needed());
  }
}
