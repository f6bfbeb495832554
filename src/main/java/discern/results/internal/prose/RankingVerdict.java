package discern.results.internal.prose;

import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.results.internal.inference.SampleSizeForecast;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * A setting's ranking, and whether its leader is established.
 *
 * @param hardest the leader's open comparison that needs the most units, if each has a forecast
 */
record RankingVerdict(Ranking contest, Status status, Optional<Forecast> hardest) {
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

  /** The units in all that would probably settle a comparison. */
  record Forecast(Comparison comparison, int needed) {}

  static RankingVerdict of(Ranking contest, SampleSizeForecast forecast) {
    if (!contest.aboveChance() || contest.own().isEmpty()) {
      Status status = contest.aboveChance() ? Status.ALONE : Status.AT_CHANCE;
      return new RankingVerdict(contest, status, Optional.empty());
    }
    List<Comparison> open = contest.contested().filter(c -> !contest.beats(c)).toList();
    if (open.isEmpty()) {
      Status status = contest.isClear() ? Status.BEST : Status.EQUIVALENT;
      return new RankingVerdict(contest, status, Optional.empty());
    }
    List<Forecast> forecasts = new ArrayList<>();
    for (Comparison c : open) {
      Integer needed = forecast.units(c.difference(), c.judgement().smallest());
      if (needed == null) {
        return new RankingVerdict(contest, Status.OPEN, Optional.empty());
      }
      forecasts.add(new Forecast(c, needed));
    }
    return new RankingVerdict(
        contest, Status.OPEN, forecasts.stream().max(Comparator.comparingInt(Forecast::needed)));
  }

  /** The leader's comparisons with those that it does not clearly beat, the narrowest first. */
  List<Comparison> close() {
    return contest.own().stream().filter(c -> !contest.beats(c)).toList();
  }

  /** Of an open verdict, the narrowest comparison that keeps it open. */
  Comparison open() {
    return close().stream()
        .filter(c -> !c.is(DifferenceVerdict.Verdict.EQUIVALENT))
        .findFirst()
        .orElseThrow();
  }
}
