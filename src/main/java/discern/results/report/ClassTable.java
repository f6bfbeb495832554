package discern.results.report;

import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.Tables;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The first confusion matrices or ROC curves as JSON, with a row for each: its keys, and then for
 * each other column the number of a list of values. Equal lists are stored once.
 */
final class ClassTable {
  /** By table, how many columns after the grid's are the same within a matrix or curve. */
  static final Map<String, Integer> KEYS =
      Map.of(Tables.CONFUSION_MATRICES, 3, Tables.ROC_CURVES, 6);

  private static final int MOST_BYTES = 300_000;
  private static final MathContext DIGITS = new MathContext(4);

  private final int keys;
  private final Map<String, Integer> lists = new LinkedHashMap<>();
  private final List<String> rows = new ArrayList<>();
  private final List<List<@Nullable Object>> open = new ArrayList<>();
  private int bytes;
  private boolean complete = true;

  private ClassTable(int keys) {
    this.keys = keys;
  }

  static String json(String name, List<Location> files, int axes) {
    return TableExcerpt.orRefusal(
        files,
        () -> {
          ClassTable table = new ClassTable(axes + KEYS.getOrDefault(name, 0));
          List<String> columns = TableReader.columns(files.get(0));
          files.forEach(file -> TableReader.forEachRow(file, columns, table::add));
          table.close();
          return "%s:{\"complete\":%s,\"keys\":%s,\"columns\":[%s],\"lists\":[%s],\"rows\":[%s]}"
              .formatted(
                  TableExcerpt.exact(name),
                  table.complete,
                  table.keys,
                  columns.stream().map(TableExcerpt::exact).collect(Collectors.joining(",")),
                  String.join(",\n", table.lists.keySet()),
                  String.join(",\n", table.rows));
        });
  }

  private void add(List<@Nullable Object> row) {
    if (!open.isEmpty() && !row.subList(0, keys).equals(open.get(0).subList(0, keys))) {
      close();
    }
    complete &= bytes < MOST_BYTES;
    if (complete) {
      open.add(row);
    }
  }

  private void close() {
    if (open.isEmpty()) {
      return;
    }
    List<String> row = new ArrayList<>();
    open.get(0).subList(0, keys).forEach(key -> row.add(TableExcerpt.exact(key)));
    for (int c = keys; c < open.get(0).size(); c++) {
      String list = column(c);
      if (lists.putIfAbsent(list, lists.size()) == null) {
        bytes += Html.bytes(list);
      }
      row.add(String.valueOf(lists.get(list)));
    }
    rows.add("[" + String.join(",", row) + "]");
    bytes += Html.bytes(rows.get(rows.size() - 1));
    open.clear();
  }

  private String column(int column) {
    return open.stream()
        .map(
            row ->
                row.get(column) instanceof Double value
                    ? new BigDecimal(value, DIGITS).stripTrailingZeros().toString()
                    : TableExcerpt.exact(row.get(column)))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
