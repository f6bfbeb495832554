package discern.results.internal.inference;

import discern.results.Point;
import discern.stats.Crossing;
import discern.stats.Estimate;
import discern.study.CalibrationGoal;
import discern.study.Cell;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The training trials that a pipeline needs to reach a score.
 *
 * @param point the curve's cell and subject, and the smallest size of any pipeline
 * @param atChance whether the cost is meaningless, because the target is no better than chance or
 *     no pipeline beats chance
 * @param comparable whether this curve and the baseline's are means over the same number of
 *     subjects
 */
public record Calibration(
    Point point,
    String measure,
    double target,
    String pipeline,
    Crossing own,
    String baseline,
    Crossing base,
    boolean atChance,
    boolean comparable) {

  /** Each pipeline's cost for each score that a cell asks for, from a curve of ascending sizes. */
  static List<Calibration> of(
      List<SettingResults> curve,
      Cell cell,
      Measure measure,
      ChanceLevels chances,
      ChanceTests tests) {
    List<Calibration> costs = new ArrayList<>();
    if (curve.size() < 2) {
      return costs;
    }
    CalibrationGoal goal = CalibrationGoal.of(cell);
    Point first = curve.get(0).point();
    boolean independent = curve.get(0).independent() && !cell.protocol().commonDraws();
    boolean beaten = tests.isBeaten(WholeCurve.of(first), measure.column());
    double sign = measure.goal() == Measure.Goal.LOWER ? -1 : 1;
    for (double target : goal.scores(measure)) {
      boolean empty =
          !beaten
              || curve.stream()
                  .allMatch(
                      s -> sign * (chances.at(s.summaries(), measure.column()) - target) > -1e-9);
      Crossing base = crossing(curve, goal.baseline(), measure, target, independent);
      for (String pipeline : cell.pipelines().keySet()) {
        costs.add(
            new Calibration(
                first,
                measure.column(),
                target,
                pipeline,
                crossing(curve, pipeline, measure, target, independent),
                goal.baseline(),
                base,
                empty,
                curve.stream()
                    .allMatch(
                        s -> s.hasSameSubjects(pipeline, goal.baseline(), measure.column()))));
      }
    }
    return costs;
  }

  private static Crossing crossing(
      List<SettingResults> curve,
      String pipeline,
      Measure measure,
      double target,
      boolean independent) {
    boolean falls = measure.goal() == Measure.Goal.LOWER;
    List<Estimate> rising =
        curve.stream()
            .map(setting -> setting.estimate(pipeline, measure.column()))
            .map(e -> falls ? new Estimate(-e.mean(), e.standardError(), -e.high(), -e.low()) : e)
            .toList();

    return Crossing.of(
        curve.stream().mapToInt(setting -> setting.point().size()).toArray(),
        rising,
        falls ? -target : target,
        independent);
  }

  /** Whether the curve crosses the target between two of its sizes, or is there with no trials. */
  public boolean crosses() {
    return !atChance && !Double.isNaN(measured(own, own.size()));
  }

  String status() {
    if (crosses()) {
      return "reached";
    }
    if (Double.isInfinite(own.size())) {
      return "not reached";
    }
    return atChance ? "at chance" : "at smallest size";
  }

  /** NaN unless both curves cross between two sizes that have scores. */
  public double saved() {
    return atChance || !comparable || own.afterGap() || base.afterGap()
        ? Double.NaN
        : measured(base, base.size()) - measured(own, own.size());
  }

  public List<@Nullable Object> row() {
    boolean isBaseline = pipeline.equals(baseline);
    List<@Nullable Object> row = new ArrayList<>(point.coordinates());
    Collections.addAll(
        row, point.isPooled() ? null : point.subject(), measure, target, pipeline, status());
    for (double size :
        List.of(
            atMost(own, own.size()),
            measured(own, own.low()),
            atMost(own, own.high()),
            atMost(own, own.first()))) {
      row.add(atChance ? Double.NaN : size);
    }
    boolean bounded = !isBaseline && !atChance && comparable;
    Collections.addAll(
        row,
        baseline,
        saved(),
        bounded ? atLeast(base, base.low()) - atMost(own, own.high()) : saved(),
        bounded ? atMost(base, base.high()) - atLeast(own, own.low()) : saved());
    return row;
  }

  /** A size, or NaN if it lies outside the measured ones. Nothing lies below a measured 0. */
  private static double measured(Crossing curve, double size) {
    return (size > 0 || curve.smallest() == 0) && Double.isFinite(size) ? size : Double.NaN;
  }

  private static double atMost(Crossing curve, double size) {
    return size == 0 ? curve.smallest() : measured(curve, size);
  }

  private static double atLeast(Crossing curve, double size) {
    return Double.isInfinite(size) ? curve.largest() : measured(curve, size);
  }
}
