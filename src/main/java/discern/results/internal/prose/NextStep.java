package discern.results.internal.prose;

import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.PairedDifference;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What would settle the settings whose winner is open. */
final class NextStep {
  private NextStep() {}

  /** Absent if none is open. */
  static Optional<String> sentence(List<RankingVerdict> standings) {
    List<RankingVerdict> open =
        standings.stream().filter(s -> s.status() == RankingVerdict.Status.OPEN).toList();
    if (open.isEmpty()) {
      return Optional.empty();
    }
    List<Comparison> forecast =
        open.stream()
            .flatMap(s -> s.hardest().stream())
            .sorted(Comparator.comparingInt(RankingVerdict::needed))
            .toList();
    if (forecast.isEmpty()) {
      return Optional.of(withoutForecast(open.get(0).close().get(0).difference()));
    }
    // A grid may have settings of both kinds, whose counts cannot be ranked together.
    String unit = forecast.get(0).difference().unit();
    forecast = forecast.stream().filter(c -> c.difference().unit().equals(unit)).toList();
    Comparison middle = forecast.get((forecast.size() - 1) / 2);
    int needed = RankingVerdict.needed(middle);
    int most = RankingVerdict.needed(forecast.get(forecast.size() - 1));
    long settled = forecast.stream().filter(c -> RankingVerdict.needed(c) <= needed).count();
    String what =
        open.size() == 1
            ? (standings.size() == 1 ? "it" : "the open setting")
            : (settled == open.size() ? "each" : Words.whole((double) settled))
                + " of the "
                + Words.count(open.size(), "open setting");
    return Optional.of(
        "About %s %s (%s more) would probably settle %s%s."
            .formatted(
                Words.count(needed, unit),
                middle.dropped() > 0 ? "on which both pipelines fit" : "in all",
                Words.whole(needed - middle.difference().count()),
                what,
                most > needed ? "; the hardest needs " + Words.whole(most) : ""));
  }

  private static String withoutForecast(PairedDifference open) {
    if (open.method().equals("stouffer")) {
      return "Settling what is open takes more subjects or data sets; comparisons/ forecasts the subjects within each.";
    }
    return open.unit().equals("repetition") || open.unit().equals("subject")
        ? "Settling what is open takes more " + open.unit() + "s; these do not tell how many."
        : "Settling what is open takes more trials or subjects; one subject does not tell how many.";
  }
}
