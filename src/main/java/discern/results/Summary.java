package discern.results;

import discern.io.parquet.Column;
import discern.stats.Estimate;
import discern.study.protocol.Design;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One pipeline's scores at one point, summed up.
 *
 * @param count the rows that did not fail
 * @param failures the number of failed rows, by reason
 * @param estimates by measure; one that no row has a value of is NaN throughout
 */
public record Summary(
    Point point,
    String pipeline,
    int count,
    Map<String, Integer> failures,
    Map<String, Estimate> estimates)
    implements Serializable {

  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        Column.text("metric"),
        Column.integer("count"),
        Column.integer("failed"),
        Column.real("mean"),
        Column.real("mcse"),
        Column.real("ci_low"),
        Column.real("ci_high"));
  }

  /** A summary per pipeline. Only independent repetitions give an interval. */
  public static List<Summary> of(
      Point point, Slice slice, Tables tables, Design.Dependence dependence) {
    List<Summary> summaries = new ArrayList<>();
    slice
        .pipelines()
        .forEach(
            (pipeline, series) -> {
              Map<String, Estimate> estimates = new LinkedHashMap<>();
              for (int m = 0; m < tables.measures().size(); m++) {
                Estimate estimate =
                    Estimate.of(
                        Arrays.stream(series.values(m)).filter(v -> !Double.isNaN(v)).toArray());
                if (dependence != Design.Dependence.INDEPENDENT) {
                  estimate = new Estimate(estimate.mean(), Double.NaN, Double.NaN, Double.NaN);
                }
                estimates.put(tables.measures().get(m), estimate);
              }
              summaries.add(
                  new Summary(point, pipeline, series.count(), series.failures(), estimates));
            });
    return summaries;
  }

  public int failed() {
    return failures.values().stream().mapToInt(n -> n).sum();
  }

  /** A row of the summary table per measure. */
  public List<List<@Nullable Object>> rows() {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    estimates.forEach(
        (measure, e) ->
            rows.add(
                point.row(
                    pipeline,
                    measure,
                    count,
                    failed(),
                    e.mean(),
                    e.standardError(),
                    e.low(),
                    e.high())));
    return rows;
  }
}
