package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.results.Point;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.SettingResults;
import discern.results.internal.inference.TrialTime;
import discern.stats.Crossing;
import discern.study.StudyKeys;
import discern.study.run.Plan;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The calibration table in a sentence, about the score and cell that most curves reach. */
final class CostFinding {
  private static final int MOST_NAMED = 5;

  private CostFinding() {}

  /** The curves of whole settings, not of their single subjects. */
  private static List<Calibration> overall(Inferences inferences) {
    Set<Point> points =
        inferences.settings().stream().map(SettingResults::point).collect(Collectors.toSet());
    return inferences.calibrations().stream()
        .filter(cost -> points.contains(cost.point()))
        .toList();
  }

  /**
   * The costs of all pipelines for the first cell and score at which the most curves cross. Absent
   * if none does and the study asked for no score.
   */
  static Optional<List<Calibration>> mostTelling(Inferences inferences) {
    return Groups.by(overall(inferences), cost -> List.of(cost.point(), cost.target())).stream()
        .max(Comparator.comparingLong(CostFinding::crossings))
        .filter(costs -> isAskedFor(inferences.plan()) || crossings(costs) > 0);
  }

  static boolean isAskedFor(Plan plan) {
    return plan.study().file().root().get(StudyKeys.CALIBRATION.name()).isPresent();
  }

  private static long crossings(List<Calibration> costs) {
    return costs.stream().filter(Calibration::crosses).count();
  }

  static String sentence(List<Calibration> costs, Inferences inferences) {
    Tables tables = inferences.tables();
    Calibration any = costs.get(0);
    if (any.atChance()) {
      return "No calibration cost is given for %s %s, as reaching it here is no better than chance."
          .formatted(Words.measure(inferences.plan(), any.measure()), Words.plain(any.target()));
    }
    List<String> parts =
        costs.stream()
            .sorted(Comparator.comparingDouble(cost -> cost.own().size()))
            .map(CostFinding::part)
            .toList();
    return "Training trials to reach and keep %s %s%s%s: %s.%s"
        .formatted(
            Words.measure(inferences.plan(), any.measure()),
            Words.plain(any.target()),
            any.point().isPooled() ? " in the mean over subjects" : "",
            tables.axes().isEmpty() ? "" : ", for example at " + Words.cell(tables, any.point()),
            Listing.withSemicolons(parts, MOST_NAMED),
            inSeconds(costs, TrialTime.of(inferences.plan()).get(any.point().coordinates())));
  }

  /** A further sentence, if it is known how long a trial takes and a pipeline reaches the score. */
  private static String inSeconds(List<Calibration> costs, @Nullable TrialTime time) {
    if (time == null) {
      return "";
    }
    List<String> parts =
        costs.stream()
            .filter(cost -> cost.crosses() || cost.own().size() == 0)
            .sorted(Comparator.comparingDouble(cost -> cost.own().size()))
            .map(
                cost ->
                    cost.pipeline()
                        + (cost.crosses() && !cost.own().afterGap() ? " " : " at most ")
                        + Words.whole(
                            time.perTrial()
                                * (cost.crosses() ? cost.own().size() : cost.own().smallest())))
            .toList();
    return parts.isEmpty()
        ? ""
        : " At %s s a trial, the seconds of calibration are: %s."
            .formatted(
                Words.plain(Math.rint(time.perTrial() * 100) / 100),
                Listing.withSemicolons(parts, MOST_NAMED));
  }

  static String part(Calibration cost) {
    Crossing own = cost.own();
    if (!cost.crosses()) {
      return cost.pipeline()
          + (own.size() == 0
              ? " needs " + Words.whole(own.smallest()) + " or fewer"
              : (Double.isFinite(own.first())
                      ? " reaches it, but has lost it again at "
                      : " has not reached it by ")
                  + Words.whole(own.largest()));
    }
    if (own.afterGap()) {
      return cost.pipeline()
          + " needs "
          + Words.whole(own.size())
          + " or fewer (it has no score at the size before)";
    }
    String text =
        cost.pipeline()
            + (own.size() == 0 ? " needs none" : " needs about " + Words.whole(own.size()));
    if (!Double.isNaN(own.low()) && own.high() > 0) {
      text +=
          " (95 %% interval %s to %s)"
              .formatted(
                  own.low() == 0 && own.smallest() > 0
                      ? "under " + Words.whole(own.smallest())
                      : Words.whole(own.low()),
                  Double.isInfinite(own.high())
                      ? "over " + Words.whole(own.largest())
                      : Words.whole(own.high()));
    }
    if (Math.abs(cost.saved()) >= 0.5) {
      text +=
          ", "
              + Words.whole(Math.abs(cost.saved()))
              + (cost.saved() > 0 ? " fewer than " : " more than ")
              + cost.baseline();
    }
    return text;
  }
}
