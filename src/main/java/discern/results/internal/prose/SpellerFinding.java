package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.config.internal.citations.Bibliography;
import discern.config.internal.citations.Works;
import discern.results.Tables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.SelectionAccuracy;
import discern.results.internal.inference.SpellerCost;
import discern.stats.Crossing;
import discern.study.Source;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The selections that a speller gets right and the calibration that it takes, in sentences. */
final class SpellerFinding {
  private static final int MOST_CELLS = 6;
  private static final int MOST_NAMED = 5;

  private SpellerFinding() {}

  /** The highest share of selections right, with the other pipelines' in the same setting. */
  static Optional<String> accuracy(Inferences inferences) {
    Comparator<SelectionAccuracy> byShare =
        Comparator.comparingDouble(own -> own.accuracy().mean());
    return inferences.speller().costs().stream()
        .max(Comparator.comparing(cost -> Collections.max(cost.accuracies(), byShare), byShare))
        .map(
            cost ->
                accuracy(cost, Collections.max(cost.accuracies(), byShare), inferences.tables()));
  }

  private static String accuracy(SpellerCost cost, SelectionAccuracy best, Tables tables) {
    List<String> others =
        cost.accuracies().stream()
            .filter(
                own -> own.point().equals(best.point()) && !own.pipeline().equals(best.pipeline()))
            .sorted(Comparator.comparingDouble(own -> -own.accuracy().mean()))
            .map(own -> own.pipeline() + " gets " + Words.score(own.accuracy().mean()))
            .toList();
    return "%s gets %s of the selections right after %s, %s%s (95 %% interval %s to %s%s).%s"
        .formatted(
            best.pipeline(),
            Words.score(best.accuracy().mean()),
            Words.count(best.rounds(), "round"),
            best.point().isPooled() ? "in the mean over subjects " : "",
            Words.setting(tables, best.point()),
            Words.score(best.accuracy().low()),
            Words.score(best.accuracy().high()),
            Double.isNaN(cost.choices()) ? "" : "; chance is 1/" + Words.whole(cost.choices()),
            others.isEmpty() ? "" : " There, " + Listing.withAnd(others, MOST_NAMED) + ".");
  }

  /** The calibration, for each of the first cells. */
  static List<String> sentences(Inferences inferences) {
    return inferences.speller().costs().stream()
        .limit(MOST_CELLS)
        .map(cost -> sentence(cost, inferences.tables()))
        .toList();
  }

  private static String sentence(SpellerCost cost, Tables tables) {
    List<String> parts =
        cost.trials().entrySet().stream()
            .sorted(Comparator.comparingDouble(own -> own.getValue().size()))
            .map(own -> own.getKey() + " " + need(own.getValue(), cost))
            .toList();
    return "Calibration to get %s %% of selections right after %s%s%s: %s. Each accuracy rests on at least %s.%s"
        .formatted(
            Words.whole(100 * SpellerCost.GOAL),
            Words.count(cost.rounds(), "round"),
            cost.point().isPooled() ? " in the mean over subjects" : "",
            tables.axes().isEmpty() ? "" : ", at " + Words.cell(tables, cost.point()),
            Listing.withSemicolons(parts, MOST_NAMED),
            Words.count(cost.selections(), "selection"),
            Double.isNaN(cost.minutesPerTrial())
                ? " For minutes and bit rates, give seconds-per-flash under data.speller."
                : "");
  }

  private static String need(Crossing own, SpellerCost cost) {
    boolean reached = Double.isFinite(own.size());
    if (cost.crossed() || (reached ? own.size() == 0 && own.smallest() == 0 : own.largest() == 0)) {
      return (reached ? "reaches" : "does not reach")
          + " it with 0 minutes, trained on other recordings alone";
    }
    if (!reached) {
      return (Double.isFinite(own.first())
              ? "reaches it, but has lost it again at "
              : "has not reached it by ")
          + time(own.largest(), cost);
    }
    if (own.size() == 0) {
      return "needs " + time(own.smallest(), cost) + " or less";
    }
    String text = "needs about " + time(own.size(), cost);
    return Double.isNaN(own.low())
        ? text
        : "%s, with a 95 %% interval of %s to %s"
            .formatted(
                text,
                own.low() == 0 && own.smallest() > 0
                    ? "under " + amount(own.smallest(), cost)
                    : amount(own.low(), cost),
                Double.isInfinite(own.high())
                    ? "over " + amount(own.largest(), cost)
                    : amount(own.high(), cost));
  }

  private static String time(double trials, SpellerCost cost) {
    String count = Words.count(Math.round(trials), "trial");
    return Double.isNaN(cost.minutesPerTrial())
        ? count
        : amount(trials, cost) + " minutes (" + count + ")";
  }

  /** Trials as minutes, if the time is known. */
  private static String amount(double trials, SpellerCost cost) {
    double minutes = trials * cost.minutesPerTrial();
    return Double.isNaN(minutes)
        ? Words.whole(trials)
        : String.format(Locale.ROOT, minutes > 0 && minutes < 1 ? "%.2f" : "%.1f", minutes);
  }

  /** What a methods section says; empty without a speller. */
  static String method(Inferences inferences) {
    return inferences.speller().bySubject().isEmpty()
        ? ""
        : "A selection counted if it had a target and lay wholly in a test set. It was right after r rounds if, in every set of codes, the target had the highest mean score over its first r flashes, ties being wrong. Accuracies are given with Wilson intervals "
            + Bibliography.cite(Works.WILSON_1927)
            + " in which each selection counts once, and bit rates follow Wolpaw et al. (2002), with a pause of "
            + Words.either(
                inferences.plan().study().cells().stream()
                    .flatMap(
                        cell ->
                            cell.source() instanceof Source.Recorded own
                                ? own.recordings().speller().stream()
                                : Stream.empty())
                    .map(keys -> Words.plain(keys.pause())))
            + " s between selections.";
  }
}
