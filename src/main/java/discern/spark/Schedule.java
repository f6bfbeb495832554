package discern.spark;

import discern.results.Point;
import discern.results.RunRecord;
import discern.results.state.Ledger;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.protocol.PrecisionGoal;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides which rows are still to be computed. Where a study repeats until a precision is reached,
 * it asks for the repetitions up to the next checkpoint, and tests the precision once all pipelines
 * have them.
 */
final class Schedule {
  private final Plan plan;
  private final Ledger ledger;

  /** The points that are on their way to a checkpoint. */
  private final Map<Point, Goal> open = new HashMap<>();

  /** The repetitions that each planned point has been asked for. */
  private final Map<Point, Integer> repetitions = new HashMap<>();

  private long outstanding;
  private int shortOfPrecision;

  private record Goal(Survey survey, String files, int repetitions) {
    Goal at(int checkpoint) {
      return new Goal(survey, files, checkpoint);
    }
  }

  /** {@code ledger} holds the stored rows, and is kept up to date. */
  Schedule(Plan plan, Ledger ledger) {
    this.plan = plan;
    this.ledger = ledger;
  }

  /**
   * The blocks to begin with. A subject's stay together, so that it is read once; among them the
   * dearest come first.
   */
  List<RepetitionBlock> start() {
    Map<List<String>, List<RepetitionBlock>> bySubject = new LinkedHashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      List<String> key =
          cell.protocol().drawsData()
              ? List.of()
              : List.of(cell.source().definition(), survey.subject());
      Goal goal = new Goal(survey, RepetitionBlock.filesOf(survey), survey.design().repetitions());
      for (int size : survey.design().sizes()) {
        bySubject
            .computeIfAbsent(key, k -> new ArrayList<>())
            .addAll(pursue(new Point(cell.coordinates(), survey.subject(), size), goal));
      }
    }
    return bySubject.values().stream()
        .flatMap(
            blocks ->
                SharedFits.join(plan.study(), blocks).stream()
                    .sorted(Comparator.comparingDouble(RepetitionBlock::cost).reversed()))
        .toList();
  }

  /** Takes note of published rows, and returns the blocks that they call for. */
  List<RepetitionBlock> advance(Ledger published) {
    ledger.absorb(published);
    outstanding -= published.rows();
    List<RepetitionBlock> blocks = new ArrayList<>();
    for (Point point : published.points()) {
      Goal goal = open.get(point);
      if (goal != null && ledger.gaps(point, pipelines(goal), goal.repetitions()).isEmpty()) {
        open.remove(point);
        blocks.addAll(pursue(point, goal));
      }
    }
    return SharedFits.join(plan.study(), blocks);
  }

  /** The rows that are stored or asked for, those that are stored, and the failed among them. */
  RunRecord.Counts counts() {
    return new RunRecord.Counts(ledger.rows() + outstanding, ledger.rows(), ledger.failed());
  }

  /** For each planned point, the repetitions that a run into an empty folder would have by now. */
  Map<Point, Integer> repetitions() {
    return Map.copyOf(repetitions);
  }

  /** The number of points that stopped at their most repetitions without reaching the precision. */
  int shortOfPrecision() {
    return shortOfPrecision;
  }

  private List<RepetitionBlock> pursue(Point point, Goal first) {
    PrecisionGoal precision = first.survey().design().precision();
    Goal goal = first;
    List<Ledger.Gap> gaps = ledger.gaps(point, pipelines(goal), goal.repetitions());
    while (gaps.isEmpty() && precision != null && !reached(point, goal, precision)) {
      if (goal.repetitions() == precision.max()) {
        shortOfPrecision++;
        break;
      }
      goal = goal.at(precision.checkpointAfter(goal.repetitions()));
      gaps = ledger.gaps(point, pipelines(goal), goal.repetitions());
    }
    repetitions.put(point, goal.repetitions());
    if (precision != null && !gaps.isEmpty()) {
      open.put(point, goal);
    }
    List<RepetitionBlock> blocks =
        gaps.stream()
            .map(gap -> RepetitionBlock.of(first.survey(), first.files(), point.size(), gap))
            .toList();
    outstanding += blocks.stream().mapToLong(RepetitionBlock::fits).sum();
    return blocks;
  }

  private boolean reached(Point point, Goal goal, PrecisionGoal precision) {
    return cell(goal).measures(goal.survey().classes()).stream()
        .filter(precision::judges)
        .map(Measure::column)
        .allMatch(
            column ->
                pipelines(goal).stream()
                    .allMatch(
                        pipeline ->
                            ledger.reaches(
                                point, pipeline, column, goal.repetitions(), precision.mcse())));
  }

  private List<String> pipelines(Goal goal) {
    return List.copyOf(cell(goal).pipelines().keySet());
  }

  private Cell cell(Goal goal) {
    return plan.study().cell(goal.survey().cell());
  }
}
