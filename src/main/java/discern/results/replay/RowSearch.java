package discern.results.replay;

import discern.config.InputException;
import discern.config.Spelling;
import discern.config.internal.Listing;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.Manifest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks through a folder's scores for the one row that meets some conditions. */
final class RowSearch {
  private static final int VALUES_SHOWN = 12;

  private final ResultFolder folder;
  private final Axes axes;
  private final List<String> measures;

  /** The columns that tell rows apart, and last the status. */
  private final List<Column> keys;

  private final Map<Integer, String> wanted = new TreeMap<>();
  private final Map<Integer, NavigableSet<Object>> valuesOfAll = new TreeMap<>();
  private final Map<Integer, NavigableSet<Object>> valuesOfMatches = new TreeMap<>();
  private @Nullable StoredRow first;
  private long matches;

  private RowSearch(ResultFolder folder, Manifest manifest) {
    this.folder = folder;
    this.axes = Axes.of(manifest);
    this.measures = manifest.measures();
    this.keys =
        new Tables(axes.columns(), measures)
            .axesAnd(
                Tables.SUBJECT,
                Tables.TRAIN_SIZE,
                Tables.REPETITION,
                Tables.PIPELINE,
                Tables.STATUS);
  }

  /** The row that conditions of the form {@code column=value} leave, or a refusal. */
  static StoredRow find(ResultFolder folder, Manifest manifest, List<String> conditions) {
    RowSearch search = new RowSearch(folder, manifest);
    conditions.forEach(search::require);
    List<String> columns = new ArrayList<>(search.names());
    columns.add(Tables.MESSAGE.name());
    columns.addAll(search.measures);
    for (Location file : folder.files(Tables.SCORES)) {
      TableReader.forEachRow(file, columns, row -> search.meet(search.axes.convert(row)));
    }
    return search.only();
  }

  private List<String> names() {
    return keys.stream().map(Column::name).toList();
  }

  private void require(String condition) {
    int equals = condition.indexOf('=');
    if (equals < 1) {
      throw new InputException(condition + ": write COLUMN=VALUE, such as repetition=0.");
    }
    String name = condition.substring(0, equals);
    int key = names().indexOf(names().contains(name) ? name : name.replace('-', '_'));
    if (key < 0) {
      throw new InputException(
          condition + ": the rows have no key '" + name + "'. " + Spelling.suggest(name, names()));
    }
    String value = condition.substring(equals + 1);
    if (wanted.put(key, keys.get(key).kind() == Column.Kind.TEXT ? value : Axes.plain(value))
        != null) {
      throw new InputException(condition + ": '" + name + "' is given twice.");
    }
  }

  private void meet(List<@Nullable Object> row) {
    boolean matching = true;
    for (Map.Entry<Integer, String> condition : wanted.entrySet()) {
      Object value = Objects.requireNonNull(row.get(condition.getKey()));
      note(valuesOfAll, condition.getKey(), value);
      String text = value instanceof Double ? Axes.plain(value.toString()) : value.toString();
      matching &= text.equals(condition.getValue());
    }
    if (matching) {
      for (int key = 0; key < keys.size() - 1; key++) {
        note(valuesOfMatches, key, Objects.requireNonNull(row.get(key)));
      }
      if (matches++ == 0) {
        first = stored(row);
      }
    }
  }

  /** Keeps the smallest values of a key, and one more to tell that there are more. */
  private static void note(Map<Integer, NavigableSet<Object>> values, int key, Object value) {
    NavigableSet<Object> seen = values.computeIfAbsent(key, k -> new TreeSet<>());
    if (seen.add(value) && seen.size() > VALUES_SHOWN + 1) {
      seen.pollLast();
    }
  }

  private StoredRow stored(List<@Nullable Object> row) {
    int status = keys.size() - 1;
    Map<String, Double> scores = new LinkedHashMap<>();
    for (int m = 0; m < measures.size(); m++) {
      if (row.get(status + 2 + m) instanceof Double value) {
        scores.put(measures.get(m), value);
      }
    }
    return new StoredRow(
        IntStream.range(0, status)
            .mapToObj(key -> keys.get(key).name() + "=" + row.get(key))
            .toList(),
        Point.of(row, axes.columns().size()),
        (Integer) Objects.requireNonNull(row.get(status - 2)),
        (String) Objects.requireNonNull(row.get(status - 1)),
        Optional.ofNullable((String) row.get(status + 1))
            .filter(message -> !"ok".equals(row.get(status))),
        scores);
  }

  private StoredRow only() {
    if (first == null) {
      throw new InputException(
          folder.root() + ": no row of scores is like that." + listed(valuesOfAll));
    }
    if (matches > 1) {
      valuesOfMatches.values().removeIf(values -> values.size() == 1);
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s: %,d rows fit. Choose one by adding COLUMN=VALUE for each of:%s",
              folder.root(),
              matches,
              listed(valuesOfMatches)));
    }
    return first;
  }

  private String listed(Map<Integer, NavigableSet<Object>> values) {
    StringBuilder text = new StringBuilder();
    values.forEach(
        (key, seen) ->
            text.append("\n  ")
                .append(keys.get(key).name())
                .append(": ")
                .append(Listing.withEllipsis(seen.stream().map(Object::toString), VALUES_SHOWN)));
    return text.toString();
  }
}
