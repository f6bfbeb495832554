package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.Point;
import discern.results.Tables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The key of a row of scores: its point, repetition and pipeline. The rows of the side tables, such
 * as predictions, start with it too.
 */
@Internal
public record RowKey(Point point, int repetition, String pipeline) implements Serializable {

  /** Passes on the key of each row of a file, with its values in some other columns. */
  public static void forEachRow(
      Location file,
      Axes axes,
      List<String> others,
      BiConsumer<RowKey, List<@Nullable Object>> action) {
    List<String> names = new ArrayList<>(axes.names());
    int count = names.size();
    Stream.of(Tables.SUBJECT, Tables.TRAIN_SIZE, Tables.REPETITION, Tables.PIPELINE)
        .forEach(column -> names.add(column.name()));
    names.addAll(others);
    TableReader.forEachRow(
        file,
        names,
        row ->
            action.accept(
                new RowKey(
                    Point.of(axes.convert(row), count),
                    (Integer) Objects.requireNonNull(row.get(count + 2)),
                    (String) Objects.requireNonNull(row.get(count + 3))),
                row.subList(count + 4, row.size())));
  }

  /** The rows that differ from this one in their repetition alone. */
  public Series series() {
    return new Series(point, pipeline);
  }

  /** The repetitions of one pipeline at one point. */
  @Internal
  public record Series(Point point, String pipeline) implements Serializable {}
}
