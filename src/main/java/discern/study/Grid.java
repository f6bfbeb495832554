package discern.study;

import discern.api.Internal;
import discern.config.Node;
import discern.config.Spelling;
import discern.config.Type;
import discern.data.Limits;
import discern.io.parquet.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The axes of a study. Every combination of their values is a cell; the last axis varies fastest.
 */
@Internal
public record Grid(List<Axis> axes) {
  /**
   * A name that {@code $name} refers to, and its values.
   *
   * @param spellings the text that a result folder has for a value, by its canonical form
   */
  public record Axis(
      Node.Entry source, Column column, List<Node> values, Map<String, String> spellings) {
    /** A value as it is stored in this axis's column. */
    Object stored(Node value) {
      return switch (column.kind()) {
        case LONG, INT -> Type.longInteger().read(column.name(), value);
        case DOUBLE -> Type.number().read(column.name(), value);
        case FLAG -> Type.flag().read(column.name(), value);
        case TEXT -> spellings.getOrDefault(value.canonical(), value.text());
      };
    }
  }

  /** Reads the grid of a study, and checks that the rest of the study uses each axis. */
  static Grid read(Optional<Node.Mapping> block, Node rest) {
    Grid grid =
        new Grid(
            block.map(Node.Mapping::entries).orElse(List.of()).stream().map(Grid::axis).toList());
    List<String> names = grid.columns().stream().map(Column::name).toList();
    Set<String> used = new HashSet<>();
    rest.replace(
        node -> {
          Optional<String> name = reference(node);
          if (name.isPresent() && !names.contains(name.get())) {
            String advice = Spelling.suggest(name.get(), names);
            throw node.place().refuse("the grid has no axis '" + name.get() + "'. " + advice);
          }
          name.ifPresent(used::add);
          return Optional.empty();
        });
    long cells = 1;
    for (Axis axis : grid.axes) {
      Node.Entry source = axis.source();
      cells *= axis.values().size();
      if (cells > Limits.CELLS) {
        throw source.place().refuse("the grid has more than " + Limits.CELLS + " cells.");
      }
      if (!used.contains(source.key())) {
        throw source
            .place()
            .refuse(
                "nothing uses this grid axis. Write $"
                    + source.key()
                    + " where its values belong.");
      }
    }
    return grid;
  }

  private static Axis axis(Node.Entry entry) {
    List<Node> values =
        entry.value() instanceof Node.Sequence list ? list.items() : List.of(entry.value());
    if (values.isEmpty() || values.stream().anyMatch(Node::isNull)) {
      throw entry
          .place()
          .refuse("the grid axis '" + entry.key() + "' needs values, none of them empty.");
    }
    Set<String> seen = new HashSet<>();
    for (Node value : values) {
      if (!seen.add(value.canonical())) {
        throw value
            .place()
            .refuse("the grid axis '" + entry.key() + "' has " + value.text() + " twice.");
      }
    }
    Column.Kind kind = Column.Kind.TEXT;
    if (values.stream()
        .allMatch(v -> v instanceof Node.Scalar s && s.kind() == Node.Kind.INTEGER)) {
      kind = Column.Kind.LONG;
    } else if (values.stream().allMatch(v -> Type.number().parser().apply(v).isPresent())) {
      kind = Column.Kind.DOUBLE;
    } else if (values.stream().allMatch(v -> Type.flag().parser().apply(v).isPresent())) {
      kind = Column.Kind.FLAG;
    }
    return new Axis(entry, new Column(entry.key(), kind), values, Map.of());
  }

  private static Optional<String> reference(Node node) {
    boolean refers = node instanceof Node.Scalar && node.text().matches("\\$[^$\\s].*");
    return refers ? Optional.of(node.text().substring(1)) : Optional.empty();
  }

  /** This grid behind another axis, which varies slowest. */
  Grid after(Axis first) {
    return new Grid(Stream.concat(Stream.of(first), axes.stream()).toList());
  }

  /** This grid with a column, wide enough for its values, and spellings for each axis in turn. */
  Grid storedAs(List<Column> columns, List<Map<String, String>> spellings) {
    List<Axis> stored = new ArrayList<>(axes);
    for (int a = 0; a < columns.size(); a++) {
      stored.set(
          a,
          new Axis(axes.get(a).source(), columns.get(a), axes.get(a).values(), spellings.get(a)));
    }
    return new Grid(stored);
  }

  public int size() {
    return axes.stream().mapToInt(axis -> axis.values().size()).reduce(1, Math::multiplyExact);
  }

  public List<Column> columns() {
    return axes.stream().map(Axis::column).toList();
  }

  /** A cell's value on each axis, as stored in {@link #columns}. */
  public List<Object> coordinates(int cell) {
    Map<String, Node> values = values(cell);
    return axes.stream()
        .map(axis -> axis.stored(Objects.requireNonNull(values.get(axis.column().name()))))
        .toList();
  }

  /** The study with a cell's values in place of the references; a leading $$ stands for $. */
  Node substitute(Node study, int cell) {
    Map<String, Node> values = values(cell);
    return study.replace(
        node ->
            node instanceof Node.Scalar && node.text().startsWith("$$")
                ? Optional.of(
                    new Node.Scalar(node.text().substring(1), Node.Kind.TEXT, node.place()))
                : reference(node).map(values::get));
  }

  private Map<String, Node> values(int cell) {
    Map<String, Node> values = new HashMap<>();
    int rest = cell;
    for (int a = axes.size() - 1; a >= 0; a--) {
      List<Node> choices = axes.get(a).values();
      values.put(axes.get(a).column().name(), choices.get(rest % choices.size()));
      rest /= choices.size();
    }
    return values;
  }
}
