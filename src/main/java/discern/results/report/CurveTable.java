package discern.results.report;

import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.Tables;
import discern.results.internal.Groups;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table of class averages or spectra as JSON, with a row for each curve: its keys, its positions
 * and its values.
 */
final class CurveTable {
  static final List<String> NAMES = List.of(Tables.CLASS_AVERAGES, Tables.CLASS_SPECTRA);

  /** The subject, channel, class and count follow the grid's columns. */
  private static final int KEYS = 4;

  private static final int MOST_BYTES = 700_000;
  private static final MathContext DIGITS = new MathContext(6);

  private final int axes;
  private final Map<List<@Nullable Object>, List<List<@Nullable Object>>> curves =
      new LinkedHashMap<>();

  private CurveTable(int axes) {
    this.axes = axes;
  }

  /** As many whole subjects as fit. */
  static String json(String name, List<Location> files, int axes) {
    return TableExcerpt.orRefusal(
        files,
        () -> {
          CurveTable table = new CurveTable(axes);
          List<String> columns = TableReader.columns(files.get(0));
          files.forEach(file -> TableReader.forEachRow(file, columns, table::add));
          return table.json(name);
        });
  }

  private void add(List<@Nullable Object> row) {
    curves
        .computeIfAbsent(new ArrayList<>(row.subList(0, axes + KEYS)), key -> new ArrayList<>())
        .add(new ArrayList<>(row.subList(axes + KEYS, row.size())));
  }

  private String json(String name) {
    List<String> sheets = new ArrayList<>();
    int left = MOST_BYTES;
    for (List<List<@Nullable Object>> keys :
        Groups.by(List.copyOf(curves.keySet()), key -> key.subList(0, axes + 1))) {
      List<List<@Nullable Object>> first = pointsOf(keys.get(0));
      int last = first.get(0).size() - 1;
      StringJoiner positions = new StringJoiner(",");
      IntStream.range(0, last).forEach(c -> positions.add(column(first, c)));
      StringJoiner rows = new StringJoiner(",\n");
      for (List<@Nullable Object> key : keys) {
        rows.add(
            "["
                + exact(key.subList(axes + 1, key.size()))
                + ","
                + column(pointsOf(key), last)
                + "]");
      }
      String sheet =
          "{\"keys\":[%s],\"positions\":[%s],\"curves\":[%s]}"
              .formatted(exact(keys.get(0).subList(0, axes + 1)), positions, rows);
      left -= Html.bytes(sheet);
      if (left < 0) {
        break;
      }
      sheets.add(sheet);
    }
    return TableExcerpt.exact(name) + ":[" + String.join(",\n", sheets) + "]";
  }

  private List<List<@Nullable Object>> pointsOf(List<@Nullable Object> key) {
    return Objects.requireNonNull(curves.get(key));
  }

  private static String exact(List<@Nullable Object> values) {
    return values.stream().map(TableExcerpt::exact).collect(Collectors.joining(","));
  }

  private static String column(List<List<@Nullable Object>> points, int column) {
    return points.stream()
        .map(
            point ->
                point.get(column) instanceof Double value && Double.isFinite(value)
                    ? new BigDecimal(value, DIGITS).stripTrailingZeros().toString()
                    : "null")
        .collect(Collectors.joining(",", "[", "]"));
  }
}
