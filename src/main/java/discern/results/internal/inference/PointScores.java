package discern.results.internal.inference;

import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.linalg.Vectors;
import discern.results.Point;
import discern.results.SpellerTables;
import discern.results.Tables;
import discern.results.internal.ClassTally;
import discern.results.internal.influence.Influence;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The scores of all pipelines at one point, or of those that one file holds. */
public final class PointScores implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, Series> pipelines = new TreeMap<>();

  /** For the point of a {@link WholeCurve}, which has no rows of its own: those of each size. */
  private final SortedMap<Integer, PointScores> sizes = new TreeMap<>();

  /** One pipeline's rows. */
  static final class Series implements Serializable {
    private static final long serialVersionUID = 1;

    /** Reasons may hold numbers, and so be as many as the rows. */
    private static final int MOST_REASONS = 20;

    private static final String OTHER_REASONS = "(other reasons)";

    private final int width;
    private final SortedMap<String, Integer> reasons = new TreeMap<>();
    private final SortedMap<Integer, Influence> influences = new TreeMap<>();
    private final SelectionTally selections = new SelectionTally();
    private final ClassTally tally = new ClassTally();
    private int failed;

    /** For each row that did not fail: its repetition, then each measure, NaN standing for null. */
    private double[] rows = new double[0];

    private int length;
    private transient int @Nullable [] order;

    private Series(int measures) {
      this.width = measures + 1;
    }

    /** The number of failed rows, by reason. */
    Map<String, Integer> failures() {
      Map<String, Integer> failures = new TreeMap<>(reasons);
      int others = failed - reasons.values().stream().mapToInt(count -> count).sum();
      if (others > 0) {
        failures.put(OTHER_REASONS, others);
      }
      return failures;
    }

    /** Keeps the first reasons of the alphabet, which are the same in whatever order rows come. */
    private void note(String reason, int count) {
      reasons.merge(reason, count, Integer::sum);
      if (reasons.size() > MOST_REASONS) {
        reasons.remove(reasons.lastKey());
      }
    }

    SelectionTally selections() {
      return selections;
    }

    /** Absent unless it is of all the first repetitions that did not fail; older rows have none. */
    Optional<ClassTally> tally(int first) {
      long scored = Arrays.stream(repetitions()).takeWhile(own -> own < first).count();
      return Optional.of(tally).filter(own -> own.fits() > 0 && own.fits() == scored);
    }

    int rows() {
      return count() + failed;
    }

    /** The values that a measure has. */
    ScoreSample sample(int index, String measure) {
      double[] values = values(index);
      ScoreSample all = new ScoreSample(measure, repetitions(), values, influences);
      return Double.isNaN(Vectors.sum(values)) ? all.where(i -> !Double.isNaN(values[i])) : all;
    }

    /** The number of rows that did not fail. */
    int count() {
      return length / width;
    }

    /** The repetitions that did not fail, in ascending order. */
    private int[] repetitions() {
      int[] sorted = order();
      int[] repetitions = new int[sorted.length];
      for (int i = 0; i < sorted.length; i++) {
        repetitions[i] = (int) rows[sorted[i] * width];
      }
      return repetitions;
    }

    /** A measure's value in each of {@link #repetitions}; NaN where it has none. */
    private double[] values(int measure) {
      int[] sorted = order();
      double[] values = new double[sorted.length];
      for (int i = 0; i < sorted.length; i++) {
        values[i] = rows[sorted[i] * width + 1 + measure];
      }
      return values;
    }

    /** Sums must not depend on the order in which tasks ended. */
    private int[] order() {
      if (order == null || order.length != count()) {
        long[] keys = new long[count()];
        Arrays.setAll(keys, row -> (long) rows[row * width] << Integer.SIZE | row);
        Arrays.sort(keys);
        order = new int[keys.length];
        Arrays.setAll(order, i -> (int) keys[i]);
      }
      return order;
    }

    private void append(double[] values, int count) {
      if (length + count > rows.length) {
        rows = Arrays.copyOf(rows, Math.max(length + count, length + length / 2));
      }
      System.arraycopy(values, 0, rows, length, count);
      length += count;
    }
  }

  /** The points in one file of scores. */
  public static Map<Point, PointScores> read(
      Location file, Tables tables, Optional<PlannedRows> only) {
    List<String> names = new ArrayList<>();
    tables
        .axesAnd(
            Tables.SUBJECT,
            Tables.TRAIN_SIZE,
            Tables.REPETITION,
            Tables.PIPELINE,
            Tables.STATUS,
            Tables.MESSAGE)
        .forEach(column -> names.add(column.name()));
    int first = names.size();
    names.addAll(tables.measures());
    int measures = tables.measures().size();
    Finder finder = new Finder(tables, only);
    double[] values = new double[measures + 1];
    TableReader.forEachRow(
        file,
        names,
        row -> {
          Series series = finder.seriesOf(row);
          if (series == null) {
            return;
          }
          if (!"ok".equals(row.get(first - 2)) && row.get(first - 1) instanceof String reason) {
            series.failed++;
            series.note(reason, 1);
            return;
          }
          values[0] = (Integer) Objects.requireNonNull(row.get(first - 4));
          for (int m = 0; m < measures; m++) {
            values[m + 1] = row.get(first + m) instanceof Double value ? value : Double.NaN;
          }
          series.append(values, values.length);
        });
    return finder.points;
  }

  /** The points in one file of the influence table, to be absorbed by those of the scores. */
  public static Map<Point, PointScores> readInfluence(
      Location file, Tables tables, Optional<PlannedRows> only) {
    return readBeside(
        file,
        tables,
        only,
        tables.influence(),
        (series, rest) ->
            series.influences.put(
                (Integer) Objects.requireNonNull(rest.get(0)),
                Influence.read(rest.subList(2, rest.size()), tables.measures())));
  }

  /** As {@link #readInfluence}, for the table of a speller's selections. */
  public static Map<Point, PointScores> readSelections(
      Location file, Tables tables, Optional<PlannedRows> only) {
    return readBeside(
        file,
        tables,
        only,
        SpellerTables.selections(tables),
        (series, rest) ->
            series.selections.add(
                (Integer) Objects.requireNonNull(rest.get(2)),
                (String) Objects.requireNonNull(rest.get(3))));
  }

  /** As {@link #readInfluence}, for the table of {@link ClassTally}. */
  public static Map<Point, PointScores> readTallies(
      Location file, Tables tables, Optional<PlannedRows> only) {
    return readBeside(
        file,
        tables,
        only,
        tables.classTallies(),
        (series, rest) -> series.tally.add((String) Objects.requireNonNull(rest.get(2))));
  }

  /** Reads a side table. {@code add} gets each row's values from its repetition on. */
  private static Map<Point, PointScores> readBeside(
      Location file,
      Tables tables,
      Optional<PlannedRows> only,
      List<Column> columns,
      BiConsumer<Series, List<@Nullable Object>> add) {
    Finder finder = new Finder(tables, only);
    TableReader.forEachRow(
        file,
        columns.stream().map(Column::name).toList(),
        row -> {
          Series series = finder.seriesOf(row);
          if (series != null) {
            add.accept(series, row.subList(tables.axes().size() + 2, row.size()));
          }
        });
    return finder.points;
  }

  /** Sorts rows into points. Those of one point come in runs, so it is looked up once for each. */
  private static final class Finder {
    private final Map<Point, PointScores> points = new HashMap<>();
    private final Map<String, Series> latest = new HashMap<>();
    private final Tables tables;
    private final Optional<PlannedRows> only;
    private final int axes;
    private @Nullable List<@Nullable Object> latestRow;
    private int repetitions;

    Finder(Tables tables, Optional<PlannedRows> only) {
      this.tables = tables;
      this.only = only;
      this.axes = tables.axes().size();
    }

    /**
     * The series of a row that starts with a point, a repetition and a pipeline; null if the row is
     * not planned.
     */
    @Nullable Series seriesOf(List<@Nullable Object> row) {
      if (!continuesRun(row)) {
        latestRow = row;
        latest.clear();
        repetitions =
            only.map(planned -> planned.at(Point.of(row, axes))).orElse(Integer.MAX_VALUE);
      }
      if ((Integer) Objects.requireNonNull(row.get(axes + 2)) >= repetitions) {
        return null;
      }
      String pipeline = (String) Objects.requireNonNull(row.get(axes + 3));
      Series known = latest.get(pipeline);
      return known != null ? known : find(Point.of(row, axes), pipeline);
    }

    private boolean continuesRun(List<@Nullable Object> row) {
      for (int c = 0; c < axes + 2; c++) {
        if (latestRow == null || !Objects.equals(row.get(c), latestRow.get(c))) {
          return false;
        }
      }
      return true;
    }

    private @Nullable Series find(Point point, String pipeline) {
      if (only.isPresent() && !only.get().has(point, pipeline)) {
        return null;
      }
      Series series =
          points
              .computeIfAbsent(point, own -> new PointScores())
              .pipelines
              .computeIfAbsent(pipeline, name -> new Series(tables.measures().size()));
      latest.put(pipeline, series);
      return series;
    }
  }

  /** The series by pipeline name. */
  Map<String, Series> pipelines() {
    return pipelines;
  }

  SortedMap<Integer, PointScores> sizes() {
    return sizes;
  }

  /** A copy of these scores, as one size of a curve. */
  PointScores asSize(int size) {
    PointScores curve = new PointScores();
    curve.sizes.put(size, new PointScores().absorb(this));
    return curve;
  }

  /** Adds another file's rows to this one. */
  public PointScores absorb(PointScores other) {
    other.sizes.forEach((size, theirs) -> sizes.merge(size, theirs, PointScores::absorb));
    other.pipelines.forEach(
        (name, theirs) -> {
          Series ours = pipelines.computeIfAbsent(name, n -> new Series(theirs.width - 1));
          ours.append(theirs.rows, theirs.length);
          ours.failed += theirs.failed;
          theirs.reasons.forEach(ours::note);
          ours.influences.putAll(theirs.influences);
          ours.selections.absorb(theirs.selections);
          ours.tally.absorb(theirs.tally);
        });
    return this;
  }

  /**
   * These scores by their repetition's quotient by {@code length}. The failures and the tally go
   * with the first.
   */
  Map<Integer, PointScores> cut(int length) {
    Map<Integer, PointScores> pieces = new HashMap<>();
    pipelines.forEach(
        (name, all) -> {
          IntFunction<Series> own =
              index ->
                  pieces
                      .computeIfAbsent(index, i -> new PointScores())
                      .pipelines
                      .computeIfAbsent(name, n -> new Series(all.width - 1));
          if (all.failed > 0) {
            own.apply(0).failed = all.failed;
            own.apply(0).reasons.putAll(all.reasons);
          }
          if (all.tally.fits() > 0) {
            own.apply(0).tally.absorb(all.tally);
          }
          int from = 0;
          while (from < all.length) {
            int index = (int) all.rows[from] / length;
            int to = from;
            while (to < all.length && (int) all.rows[to] / length == index) {
              to += all.width;
            }
            own.apply(index).append(Arrays.copyOfRange(all.rows, from, to), to - from);
            from = to;
          }
        });
    return pieces;
  }
}
