package discern.results;

import discern.io.Location;
import discern.io.parquet.TableReader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The scores of all pipelines at one point, or of those that one file holds. */
public final class Slice implements Serializable {
  private static final long serialVersionUID = 1;

  private final Map<String, Series> pipelines = new TreeMap<>();

  /** One pipeline's rows. */
  public static final class Series implements Serializable {
    private static final long serialVersionUID = 1;

    private final int width;
    private final Map<String, Integer> failures = new TreeMap<>();

    /** For each row that did not fail: its repetition, then each measure, NaN standing for null. */
    private double[] rows = new double[0];

    private int length;

    private Series(int measures) {
      this.width = measures + 1;
    }

    /** The number of failed rows, by reason. */
    public Map<String, Integer> failures() {
      return failures;
    }

    public int failed() {
      return failures.values().stream().mapToInt(count -> count).sum();
    }

    /** The number of rows that did not fail. */
    public int count() {
      return length / width;
    }

    /** The repetitions that did not fail, in ascending order. */
    public int[] repetitions() {
      return Arrays.stream(order()).map(row -> (int) rows[row * width]).toArray();
    }

    /** A measure's value in each of {@link #repetitions}; NaN where it has none. */
    public double[] values(int measure) {
      return Arrays.stream(order()).mapToDouble(row -> rows[row * width + 1 + measure]).toArray();
    }

    /** Sums must not depend on the order in which tasks ended. */
    private int[] order() {
      long[] keys = new long[count()];
      Arrays.setAll(keys, row -> (long) rows[row * width] << Integer.SIZE | row);
      Arrays.sort(keys);
      return Arrays.stream(keys).mapToInt(key -> (int) key).toArray();
    }

    private void append(double[] values, int count) {
      if (length + count > rows.length) {
        rows = Arrays.copyOf(rows, Math.max(length + count, length + length / 2));
      }
      System.arraycopy(values, 0, rows, length, count);
      length += count;
    }
  }

  /** The slices in one file of scores. */
  public static Map<Point, Slice> read(Location file, Tables tables) {
    List<String> names = new ArrayList<>();
    tables
        .axesAnd(
            Tables.SUBJECT, Tables.TRAIN_SIZE, Tables.REPETITION, Tables.PIPELINE, Tables.MESSAGE)
        .forEach(column -> names.add(column.name()));
    int first = names.size();
    names.addAll(tables.measures());
    int measures = tables.measures().size();
    Map<Point, Slice> slices = new HashMap<>();
    double[] values = new double[measures + 1];
    TableReader.forEachRow(
        file,
        names,
        row -> {
          Series series =
              slices
                  .computeIfAbsent(Point.of(row, tables.axes().size()), point -> new Slice())
                  .pipelines
                  .computeIfAbsent((String) row.get(first - 2), name -> new Series(measures));
          if (row.get(first - 1) instanceof String reason) {
            series.failures.merge(reason, 1, Integer::sum);
            return;
          }
          values[0] = (Integer) Objects.requireNonNull(row.get(first - 3));
          for (int m = 0; m < measures; m++) {
            values[m + 1] = row.get(first + m) instanceof Double value ? value : Double.NaN;
          }
          series.append(values, values.length);
        });
    return slices;
  }

  /** The series by pipeline name. */
  public Map<String, Series> pipelines() {
    return pipelines;
  }

  /** Adds another slice's rows to this one. */
  public Slice absorb(Slice other) {
    other.pipelines.forEach(
        (name, theirs) -> {
          Series ours = pipelines.computeIfAbsent(name, n -> new Series(theirs.width - 1));
          ours.append(theirs.rows, theirs.length);
          theirs.failures.forEach(
              (reason, count) -> ours.failures.merge(reason, count, Integer::sum));
        });
    return this;
  }
}
