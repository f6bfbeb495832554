package discern.testing;

import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.TableReader;
import discern.results.ResultFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads stored tables. */
public final class Rows {
  private Rows() {}

  /** A table's rows by column name, in an order that depends on their values alone. */
  public static List<Map<String, Object>> read(Path results, String table) {
    return read(Storage.fromEnvironment().local(results.toString()), table);
  }

  public static List<Map<String, Object>> read(Location results, String table) {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (Location file : new ResultFolder(results).files(table)) {
      List<String> names = TableReader.columns(file);
      TableReader.forEachRow(
          file,
          names,
          values -> {
            Map<String, Object> row = new LinkedHashMap<>();
            IntStream.range(0, names.size()).forEach(c -> row.put(names.get(c), values.get(c)));
            rows.add(row);
          });
    }
    return rows.stream()
        .map(row -> Map.entry(row.toString(), row))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }
}
