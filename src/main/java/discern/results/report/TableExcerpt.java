package discern.results.report;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import discern.config.InputException;
import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.Tables;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a stored table, as JSON.
 *
 * @param axes how many of its first columns are the grid's
 */
record TableExcerpt(String name, List<Location> files, int axes) {
  private static final MathContext DIGITS = new MathContext(7);

  /** JavaScript's numbers hold no larger whole number exactly. */
  private static final long LARGEST_WHOLE = 1L << 53;

  /** No figure is drawn from a table with a row per repetition, so it gets little room. */
  private static final int MOST_RAW_BYTES = 250_000;

  /** As many rows as fit in {@code room} bytes. Where it can, this ends with a whole cell. */
  String json(int room) {
    return orRefusal(files, () -> read(room));
  }

  /** What is read from a table's files, or a refusal if they are damaged. */
  static String orRefusal(List<Location> files, Supplier<String> reading) {
    try {
      return reading.get();
    } catch (InputException | UncheckedIOException explained) {
      throw explained;
    } catch (RuntimeException e) { // Parquet has no exception of its own for a damaged file.
      throw new InputException(
          files.get(0).parent() + ": this table is damaged. " + Report.REMEDY, e);
    }
  }

  private String read(int room) {
    List<String> columns = TableReader.columns(files.get(0));
    Rows rows =
        new Rows(
            columns.contains(Tables.REPETITION.name()) ? Math.min(room, MOST_RAW_BYTES) : room);
    for (Location file : files) {
      if (!rows.isFull()) {
        TableReader.forEachRow(file, columns, rows::offer);
      }
    }
    return "{\"name\":%s,\"complete\":%s,\"columns\":%s,\"rows\":[\n%s]}"
        .formatted(exact(name), !rows.isFull(), array(columns), String.join(",\n", rows.kept()));
  }

  private final class Rows {
    private final List<String> texts = new ArrayList<>();
    private List<?> cell = List.of();
    private int cellStart;
    private long left;

    Rows(int room) {
      this.left = room;
    }

    void offer(List<@Nullable Object> row) {
      if (isFull()) {
        return;
      }
      if (!row.subList(0, axes).equals(cell)) {
        cell = row.subList(0, axes);
        cellStart = texts.size();
      }
      String text = array(row);
      left -= Html.bytes(text) + 2;
      if (!isFull()) {
        texts.add(text);
      }
    }

    boolean isFull() {
      return left < 0;
    }

    List<String> kept() {
      return isFull() && cellStart > 0 ? texts.subList(0, cellStart) : texts;
    }
  }

  /** Grid values are keys, and so are not rounded. */
  private String array(List<?> row) {
    StringJoiner text = new StringJoiner(",", "[", "]");
    for (int c = 0; c < row.size(); c++) {
      text.add(
          c >= axes && row.get(c) instanceof Double value && Double.isFinite(value)
              ? new BigDecimal(value, DIGITS).stripTrailingZeros().toString()
              : exact(row.get(c)));
    }
    return text.toString();
  }

  static String exact(@Nullable Object value) {
    boolean quoted =
        value instanceof String
            || (value instanceof Double real && !Double.isFinite(real))
            || (value instanceof Long whole && (whole > LARGEST_WHOLE || whole < -LARGEST_WHOLE));
    String text = String.valueOf(value);
    return quoted
        ? Html.embed('"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"')
        : text;
  }
}
