package discern.results.state;

import discern.api.Internal;
import discern.config.Node;
import discern.config.Place;
import discern.io.parquet.Column;
import discern.results.ResultFolder;
import discern.study.CellDefinition;
import discern.study.Grid;
import discern.study.Study;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The grid's columns in a result folder. A column's type only ever widens: from whole numbers to
 * numbers, and from any type to text.
 *
 * @param spellings for each axis, the text that stands for a value, by its canonical form
 * @param implied the value of the rows that are older than an axis, by its name
 */
@Internal
public record Axes(
    List<Column> columns, List<Map<String, String>> spellings, Map<String, Object> implied)
    implements Serializable {

  /** Axes that all rows have. */
  public Axes(List<Column> columns, List<Map<String, String>> spellings) {
    this(columns, spellings, Map.of());
  }

  /** The columns that hold a study's values and those stored before, if the axes are the same. */
  public static Axes of(Study study, ResultFolder folder, Optional<Manifest> stored) {
    List<Column> before = stored.map(Manifest::axes).orElse(study.grid().columns());
    List<String> now = names(study.grid().columns());
    if (!Set.copyOf(now).equals(Set.copyOf(names(before)))) {
      throw Extension.refuse(
          study,
          folder,
          List.of(
              new CellDefinition.Difference("grid", "the list of grid axes", now, names(before))));
    }
    List<Column> columns = new ArrayList<>();
    List<Map<String, String>> spellings = new ArrayList<>();
    for (Grid.Axis axis : study.grid().axes()) {
      String name = axis.column().name();
      Column.Kind kind = before.get(names(before).indexOf(name)).kind();
      columns.add(new Column(name, wider(kind, axis.column().kind())));
      Map<String, String> spelling = new HashMap<>();
      axis.values().forEach(value -> spelling.put(value.canonical(), value.text()));
      if (kind == Column.Kind.TEXT) {
        // A value keeps the text that it has, also in a widening that was cut short.
        stored.stream()
            .flatMap(manifest -> manifest.cells().stream())
            .forEach(
                cell ->
                    spelling.put(
                        StoredGrid.value(cell, name).canonical(),
                        Objects.requireNonNull(cell.coordinates().get(name))));
      }
      spellings.add(spelling);
    }
    return new Axes(columns, spellings, stored.map(Axes::implied).orElse(Map.of()));
  }

  /** The columns as they are stored. */
  public static Axes of(Manifest manifest) {
    return new Axes(
        manifest.axes(), Collections.nCopies(manifest.axes().size(), Map.of()), implied(manifest));
  }

  private static Map<String, Object> implied(Manifest manifest) {
    Map<String, Object> values = new HashMap<>();
    for (Column axis : manifest.axes()) {
      String text = manifest.implied().get(axis.name());
      if (text != null) {
        values.put(axis.name(), parse(text, axis.kind()));
      }
    }
    return values;
  }

  /** A stored cell's coordinates, typed and ordered as these columns are. */
  List<Object> coordinatesOf(Manifest.StoredCell cell, List<Column> stored) {
    Object[] coordinates = new Object[stored.size()];
    for (Column axis : stored) {
      int position = names().indexOf(axis.name());
      String text = Objects.requireNonNull(cell.coordinates().get(axis.name()));
      coordinates[position] = convert(position, parse(text, axis.kind()));
    }
    return List.of(coordinates);
  }

  private static Object parse(String text, Column.Kind kind) {
    return switch (kind) {
      case INT, LONG -> Long.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case FLAG -> Boolean.valueOf(text);
      case TEXT -> text;
    };
  }

  /** The implied values as a manifest with these columns has them. */
  Map<String, String> impliedTexts() {
    Map<String, String> texts = new TreeMap<>();
    implied.forEach(
        (name, value) -> texts.put(name, convert(names().indexOf(name), value).toString()));
    return texts;
  }

  /** The study that these axes were made for, with its cells' coordinates as they are stored. */
  public Study applyTo(Study study) {
    boolean same = columns.equals(study.grid().columns());
    for (int a = 0; a < columns.size(); a++) {
      for (Node value : study.grid().axes().get(a).values()) {
        same &= value.text().equals(spellings.get(a).get(value.canonical()));
      }
    }
    return same ? study : Study.unchecked(study.file(), columns, spellings);
  }

  private static Column.Kind wider(Column.Kind a, Column.Kind b) {
    Set<Column.Kind> numbers = Set.of(Column.Kind.LONG, Column.Kind.DOUBLE);
    if (a == b) {
      return a;
    }
    return numbers.contains(a) && numbers.contains(b) ? Column.Kind.DOUBLE : Column.Kind.TEXT;
  }

  /** The one form that all ways to write a number share; other text stays as it is. */
  public static String plain(String text) {
    return new Node.Scalar(text, Node.Kind.REAL, new Place("", 0)).canonical();
  }

  public List<String> names() {
    return names(columns);
  }

  private static List<String> names(List<Column> columns) {
    return columns.stream().map(Column::name).toList();
  }

  /** Gives the leading values of a row, which are these axes', their columns' types. */
  public List<@Nullable Object> convert(List<@Nullable Object> row) {
    for (int a = 0; a < columns.size(); a++) {
      Object value = row.get(a) != null ? row.get(a) : implied.get(columns.get(a).name());
      row.set(a, convert(a, Objects.requireNonNull(value)));
    }
    return row;
  }

  Object convert(int axis, Object value) {
    Column.Kind kind = columns.get(axis).kind();
    if (kind == Column.Kind.DOUBLE && value instanceof Long whole) {
      return whole.doubleValue();
    }
    if (kind == Column.Kind.TEXT && !(value instanceof String)) {
      String plain = plain(value.toString());
      return spellings.get(axis).getOrDefault(plain, plain);
    }
    return value;
  }
}
