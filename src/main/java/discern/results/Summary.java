package discern.results;

import discern.api.Internal;
import discern.io.parquet.Column;
import discern.results.internal.ChanceTies;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One pipeline's scores at one point, summed up.
 *
 * @param count the rows that did not fail
 * @param failures the number of failed rows, by reason
 * @param estimates by measure; one that no row has a value of is NaN throughout
 * @param undefined by measure, how many of {@code count} have no value of it
 */
@Internal
public record Summary(
    Point point,
    String pipeline,
    int count,
    Map<String, Integer> failures,
    Map<String, Estimate> estimates,
    Map<String, Integer> undefined)
    implements Serializable {
  public Summary(
      Point point,
      String pipeline,
      int count,
      Map<String, Integer> failures,
      Map<String, Estimate> estimates) {
    this(point, pipeline, count, failures, estimates, Map.of());
  }

  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        Tables.METRIC,
        Column.integer("count"),
        Column.integer("failed"),
        Column.real("mean"),
        Column.real("mcse"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        tables.added("chance", Column.Kind.DOUBLE));
  }

  /** The means over subjects, for the cells that have several. */
  public static List<Summary> acrossSubjects(List<Summary> all) {
    return Groups.by(all, summary -> summary.point.coordinates()).stream()
        .flatMap(cell -> Point.pools(cell, Summary::point).stream())
        .flatMap(pool -> pooled(pool).stream())
        .toList();
  }

  /** Each pipeline's mean over some subjects, each of which counts once. */
  public static List<Summary> pooled(List<Summary> pool) {
    Point point = Point.pooled(pool.stream().map(Summary::point).toList());
    return Groups.by(pool, Summary::pipeline).stream().map(own -> pooled(point, own)).toList();
  }

  private static Summary pooled(Point point, List<Summary> subjects) {
    Map<String, Integer> failures = new TreeMap<>();
    subjects.forEach(
        s -> s.failures.forEach((reason, n) -> failures.merge(reason, n, Integer::sum)));
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (String measure : subjects.get(0).estimates.keySet()) {
      List<Estimate> own = subjects.stream().map(s -> s.estimate(measure)).toList();
      double[] means =
          own.stream().mapToDouble(Estimate::mean).filter(mean -> !Double.isNaN(mean)).toArray();
      estimates.put(measure, ChanceTies.allowedFor(Estimate.of(means), own));
    }
    int scored = (int) subjects.stream().filter(s -> s.count > 0).count();
    Map<String, Integer> undefined = new TreeMap<>();
    for (Summary subject : subjects) {
      subject.undefined.keySet().stream()
          .filter(measure -> subject.count(measure) == 0)
          .forEach(measure -> undefined.merge(measure, 1, Integer::sum));
    }
    return new Summary(point, subjects.get(0).pipeline, scored, failures, estimates, undefined);
  }

  public Estimate estimate(String measure) {
    return Objects.requireNonNull(estimates.get(measure), measure);
  }

  public int failed() {
    return failures.values().stream().mapToInt(n -> n).sum();
  }

  /** The rows, or across subjects the subjects, that a measure's mean is of. */
  public int count(String measure) {
    return count - undefined.getOrDefault(measure, 0);
  }

  /** A measure's row of the summary table. */
  public List<@Nullable Object> row(String measure, double chance) {
    Estimate e = estimate(measure);
    return point.row(
        pipeline,
        measure,
        count(measure),
        failed(),
        e.mean(),
        e.standardError(),
        e.low(),
        e.high(),
        chance);
  }
}
