package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.Point;
import discern.results.Tables;
import discern.study.protocol.PrecisionGoal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which rows of scores there are. It is made from the rows themselves and never stored. */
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
    List<String> names = new ArrayList<>(axes.names());
    Stream.of(Tables.SUBJECT, Tables.TRAIN_SIZE, Tables.REPETITION, Tables.PIPELINE, Tables.STATUS)
        .forEach(column -> names.add(column.name()));
    int first = names.size();
    names.addAll(precisions.isEmpty() ? List.of() : measures);
    Ledger ledger = new Ledger();
    TableReader.forEachRow(
        file,
        names,
        row -> {
          Point point = Point.of(axes.convert(row), axes.columns().size());
          int repetition = (Integer) Objects.requireNonNull(row.get(first - 3));
          String pipeline = (String) Objects.requireNonNull(row.get(first - 2));
          ledger.add(
              point, pipeline, repetition, repetition + 1, "ok".equals(row.get(first - 1)) ? 0 : 1);
          PrecisionGoal precision = precisions.get(point.coordinates());
          for (int c = first; precision != null && c < names.size(); c++) {
            if (row.get(c) instanceof Double value) {
              ledger.observe(
                  point, pipeline, precision.checkpointAfter(repetition), names.get(c), value);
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
    Entry entry = points.getOrDefault(row.point(), Map.of()).get(row.pipeline());
    return entry != null && entry.repetitions.contains(row.repetition());
  }

  /** Whether the two have a row in common. */
  public boolean overlaps(Ledger other) {
    return other.series().stream()
        .anyMatch(
            series -> {
              Entry ours = points.getOrDefault(series.point(), Map.of()).get(series.pipeline());
              return ours != null
                  && ours.repetitions.overlaps(
                      other.entry(series.point(), series.pipeline()).repetitions);
            });
  }

  /** The rows at a point that are here, and not in another ledger. */
  public List<Gap> beyond(Ledger other, Point point) {
    List<String> pipelines = pipelines(point).stream().sorted().toList();
    List<Gap> gaps = new ArrayList<>();
    for (int from = 0, to; from < Integer.MAX_VALUE; from = to) {
      to = Integer.MAX_VALUE;
      List<String> own = new ArrayList<>();
      for (String pipeline : pipelines) {
        RepetitionSet ours = entry(point, pipeline).repetitions;
        RepetitionSet theirs =
            other
                .points
                .getOrDefault(point, Map.of())
                .getOrDefault(pipeline, new Entry())
                .repetitions;
        if (ours.contains(from) && !theirs.contains(from)) {
          own.add(pipeline);
        }
        to = Math.min(to, Math.min(ours.nextChange(from), theirs.nextChange(from)));
      }
      if (!own.isEmpty()) {
        gaps.add(new Gap(from, to, own));
      }
    }
    return gaps;
  }

  /** Names rows that were entered twice, if any were. */
  public Optional<String> doubled() {
    return Optional.ofNullable(doubled);
  }

  /** What these pipelines lack of their first {@code count} repetitions. */
  public List<Gap> gaps(Point point, List<String> pipelines, int count) {
    Map<String, Entry> entries = points.getOrDefault(point, Map.of());
    List<Gap> gaps = new ArrayList<>();
    int from = 0;
    while (from < count) {
      int to = count;
      List<String> lacking = new ArrayList<>();
      for (String pipeline : pipelines) {
        Entry entry = entries.get(pipeline);
        if (entry == null || !entry.repetitions.contains(from)) {
          lacking.add(pipeline);
        }
        to = entry == null ? to : Math.min(to, entry.repetitions.nextChange(from));
      }
      if (!lacking.isEmpty()) {
        gaps.add(new Gap(from, to, lacking));
      }
      from = to;
    }
    return gaps;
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
