package discern.results.internal.inference;

import discern.results.Point;
import discern.study.Cell;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The rows that a study plans, which are those that the derived tables cover. A folder may hold
 * more.
 *
 * @param repetitions how many there are at each point
 * @param pipelines by a cell's coordinates
 */
public record PlannedRows(Map<Point, Integer> repetitions, Map<List<Object>, Set<String>> pipelines)
    implements Serializable {
  /**
   * {@code reached} has the repetitions at the points that run to a precision; without it, all up
   * to the most.
   */
  public static PlannedRows of(Plan plan, Map<Point, Integer> reached) {
    PlannedRows rows = new PlannedRows(new HashMap<>(), new HashMap<>());
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      rows.pipelines.computeIfAbsent(
          cell.coordinates(), own -> Set.copyOf(cell.pipelines().keySet()));
      for (int size : survey.design().sizes()) {
        Point point = new Point(cell.coordinates(), survey.subject(), size);
        rows.repetitions.put(point, reached.getOrDefault(point, survey.design().mostRepetitions()));
      }
    }
    return rows;
  }

  public int at(Point point) {
    return repetitions.getOrDefault(point, 0);
  }

  boolean has(Point point, String pipeline) {
    return pipelines.getOrDefault(point.coordinates(), Set.of()).contains(pipeline);
  }
}
