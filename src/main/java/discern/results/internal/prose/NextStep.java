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
    List<RankingVerdict.Forecast> all =
        open.stream()
            .flatMap(s -> s.hardest().stream())
            .sorted(Comparator.comparingInt(RankingVerdict.Forecast::needed))
            .toList();
    if (all.isEmpty()) {
      return Optional.of(withoutForecast(open.get(0).open().difference()));
    }
    // A grid may have settings of both kinds, whose counts cannot be ranked together.
    String unit = all.get(0).comparison().difference().unit();
    List<RankingVerdict.Forecast> forecast =
        all.stream().filter(own -> own.comparison().difference().unit().equals(unit)).toList();
    Comparison middle = forecast.get((forecast.size() - 1) / 2).comparison();
    int needed = forecast.get((forecast.size() - 1) / 2).needed();
    int most = forecast.get(forecast.size() - 1).needed();
    long settled = forecast.stream().filter(own -> own.needed() <= needed).count();
    String place = "open " + Words.place(middle.point());
    String what =
        open.size() == 1
            ? (standings.size() == 1 ? "it" : "the " + place)
            : (settled == open.size() ? "each" : Words.whole((double) settled))
                + " of the "
                + Words.count(open.size(), place);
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
