package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.results.Point;
import discern.results.Tables;
import discern.study.protocol.PrecisionGoal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An index of the rows of scores that exist, by point, pipeline and repetition. It is built from
 * the rows themselves and never stored.
 */
@Internal
public final class Ledger implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<Point, Map<String, Entry>> points = new HashMap<>();
  private long rows;
  private long failed;
  private @Nullable String doubled;

  /** One pipeline's rows at one point. */
  private static final class Entry implements Serializable {
    private static final long serialVersionUID = 1;

    final RepetitionSet repetitions = new RepetitionSet();

    /** By column, and then by the first checkpoint that the scores count for. */
    final Map<String, TreeMap<Integer, ExactSums>> sums = new HashMap<>();

    void add(String column, int checkpoint, ExactSums more) {
      sums.computeIfAbsent(column, c -> new TreeMap<>()).merge(checkpoint, more, ExactSums::plus);
    }
  }

  /** Consecutive repetitions, {@code to} excluded, that the same pipelines have no rows for. */
  public record Gap(int from, int to, List<String> pipelines) {}

  /**
   * The rows in one file of scores.
   *
   * @param precisions by coordinates, for the cells that run to one
   */
  public static Ledger read(
      Location file,
      Axes axes,
      List<String> measures,
      Map<List<Object>, PrecisionGoal> precisions) {
    List<String> names = new ArrayList<>(List.of(Tables.STATUS.name()));
    names.addAll(precisions.isEmpty() ? List.of() : measures);
    Ledger ledger = new Ledger();
    RowKey.forEachRow(
        file,
        axes,
        names,
        (key, row) -> {
          Point point = key.point();
          int repetition = key.repetition();
          ledger.add(
              point, key.pipeline(), repetition, repetition + 1, "ok".equals(row.get(0)) ? 0 : 1);
          PrecisionGoal precision = precisions.get(point.coordinates());
          for (int c = 1; precision != null && c < names.size(); c++) {
            if (row.get(c) instanceof Double value) {
              ledger.observe(
                  point,
                  key.pipeline(),
                  precision.checkpointAfter(repetition),
                  names.get(c),
                  value);
            }
          }
        });
    return ledger;
  }

  /** Enters a pipeline's rows for consecutive repetitions, of which some may have failed. */
  public void add(Point point, String pipeline, int from, int to, int failures) {
    if (!entry(point, pipeline).repetitions.add(from, to)) {
      noteDoubled(point, pipeline);
    }
    rows += to - from;
    failed += failures;
  }

  /** Enters a score that counts toward a precision from a checkpoint on. */
  public void observe(Point point, String pipeline, int checkpoint, String column, double value) {
    if (Double.isFinite(value)) {
      entry(point, pipeline).add(column, checkpoint, ExactSums.of(value));
    }
  }

  /** Enters all that another ledger holds. */
  public Ledger absorb(Ledger other) {
    other.points.forEach(
        (point, entries) -> entries.forEach((pipeline, theirs) -> absorb(point, pipeline, theirs)));
    rows += other.rows;
    failed += other.failed;
    doubled = doubled != null ? doubled : other.doubled;
    return this;
  }

  private void absorb(Point point, String pipeline, Entry theirs) {
    Entry ours = entry(point, pipeline);
    if (!ours.repetitions.addAll(theirs.repetitions)) {
      noteDoubled(point, pipeline);
    }
    theirs.sums.forEach((column, sums) -> sums.forEach((at, more) -> ours.add(column, at, more)));
  }

  public long rows() {
    return rows;
  }

  public long failed() {
    return failed;
  }

  public Set<Point> points() {
    return points.keySet();
  }

  /** The pipelines that have rows at a point. */
  public Set<String> pipelines(Point point) {
    return points.getOrDefault(point, Map.of()).keySet();
  }

  /** Every pipeline at every point that has rows. */
  public List<RowKey.Series> series() {
    List<RowKey.Series> all = new ArrayList<>();
    points.forEach(
        (point, entries) ->
            entries.keySet().forEach(pipeline -> all.add(new RowKey.Series(point, pipeline))));
    return all;
  }

  /** Up to {@code count} of a series' repetitions before {@code end}, spread evenly over them. */
  public List<Integer> spread(RowKey.Series series, int end, int count) {
    return entry(series.point(), series.pipeline()).repetitions.spread(end, count);
  }

  boolean contains(RowKey row) {
    return repetitions(row.point(), row.pipeline()).contains(row.repetition());
  }

  /** Whether the two have a row in common. */
  public boolean overlaps(Ledger other) {
    return other.series().stream()
        .anyMatch(
            own ->
                repetitions(own.point(), own.pipeline())
                    .overlaps(other.repetitions(own.point(), own.pipeline())));
  }

  /** The rows at a point that are here, and not in another ledger. */
  public List<Gap> beyond(Ledger other, Point point) {
    return other.lacking(
        point,
        pipelines(point).stream().sorted().toList(),
        pipeline -> repetitions(point, pipeline));
  }

  /** Names rows that were entered twice, if any were. */
  public Optional<String> doubled() {
    return Optional.ofNullable(doubled);
  }

  /** What these pipelines lack of their first {@code count} repetitions. */
  public List<Gap> gaps(Point point, List<String> pipelines, int count) {
    RepetitionSet first = new RepetitionSet();
    first.add(0, count);
    return lacking(point, pipelines, pipeline -> first);
  }

  /** What these pipelines lack of the repetitions that are wanted of each. */
  private List<Gap> lacking(
      Point point, List<String> pipelines, Function<String, RepetitionSet> wanted) {
    List<Gap> gaps = new ArrayList<>();
    for (int from = 0, to; from < Integer.MAX_VALUE; from = to) {
      to = Integer.MAX_VALUE;
      List<String> lacking = new ArrayList<>();
      for (String pipeline : pipelines) {
        RepetitionSet asked = wanted.apply(pipeline);
        RepetitionSet present = repetitions(point, pipeline);
        if (asked.contains(from) && !present.contains(from)) {
          lacking.add(pipeline);
        }
        to = Math.min(to, Math.min(asked.nextChange(from), present.nextChange(from)));
      }
      if (!lacking.isEmpty()) {
        gaps.add(new Gap(from, to, lacking));
      }
    }
    return gaps;
  }

  private RepetitionSet repetitions(Point point, String pipeline) {
    Entry entry = points.getOrDefault(point, Map.of()).get(pipeline);
    return entry == null ? new RepetitionSet() : entry.repetitions;
  }

  /** Whether the scores up to a checkpoint give a column's mean that small a standard error. */
  public boolean reaches(
      Point point, String pipeline, String column, int checkpoint, double error) {
    return entry(point, pipeline)
        .sums
        .getOrDefault(column, new TreeMap<>())
        .headMap(checkpoint, true)
        .values()
        .stream()
        .reduce(ExactSums.EMPTY, ExactSums::plus)
        .reaches(error);
  }

  private Entry entry(Point point, String pipeline) {
    return points
        .computeIfAbsent(point, p -> new HashMap<>())
        .computeIfAbsent(pipeline, p -> new Entry());
  }

  private void noteDoubled(Point point, String pipeline) {
    doubled = "'" + pipeline + "' for subject " + point.subject() + " and size " + point.size();
  }
}
