package discern.results.internal.inference;

import discern.config.Interval;
import discern.config.Node;
import discern.config.Type;
import discern.io.parquet.Column;
import discern.study.Grid;
import discern.study.Study;
import discern.study.internal.OverTime;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A grid axis along which scores form a line: one of numbers, or of pairs {@code [from, to]} that
 * follow each other.
 *
 * @param index its place among the grid's axes
 * @param part what a position is of its pair or window: middle, start or end; empty for a number
 * @param overTime whether it moves a window through the epoch
 * @param positions by the values in its column, ascending
 */
public record LineAxis(
    int index, String name, String part, boolean overTime, Map<Object, Double> positions) {

  public static final List<Column> COLUMNS =
      List.of(
          Column.text("axis"),
          Column.text("value"),
          Column.real("position"),
          Column.text("label"),
          new Column("over_time", Column.Kind.FLAG));

  private static final String MIDDLE = "middle";

  /** Two windows are two settings to compare, and not yet a course of time. */
  private static final int FEWEST_WINDOWS = 3;

  /** A study's axes of this kind. At most one is {@link #overTime}. */
  static List<LineAxis> of(Study study) {
    List<LineAxis> lines = new ArrayList<>();
    List<Grid.Axis> axes = study.grid().axes();
    int stride = study.grid().size();
    for (int a = 0; a < axes.size(); a++) {
      List<Node> values = axes.get(a).values();
      stride /= values.size();
      List<Interval> spans = values.stream().flatMap(value -> span(value).stream()).toList();
      if (spans.size() < Math.max(2, values.size()) || !followEachOther(spans)) {
        continue;
      }
      String name = axes.get(a).column().name();
      boolean overTime =
          values.size() >= FEWEST_WINDOWS
              && lines.stream().noneMatch(LineAxis::overTime)
              && givesWindows(name, study.file().root());
      String part = overTime && values.get(0) instanceof Node.Scalar ? MIDDLE : partOf(spans);
      Map<Object, Double> positions = new LinkedHashMap<>();
      for (int v : ascending(spans)) {
        positions.put(study.grid().coordinates(v * stride).get(a), position(spans.get(v), part));
      }
      lines.add(new LineAxis(a, name, part, overTime, positions));
    }
    return lines;
  }

  /** A number is a span without length. */
  private static Optional<Interval> span(Node value) {
    return value instanceof Node.Scalar
        ? Type.number().parser().apply(value).map(number -> new Interval(number, number))
        : Type.interval().parser().apply(value);
  }

  private static List<Integer> ascending(List<Interval> spans) {
    return IntStream.range(0, spans.size())
        .boxed()
        .sorted(
            Comparator.comparing(
                spans::get,
                Comparator.comparingDouble(Interval::from).thenComparingDouble(Interval::to)))
        .toList();
  }

  /** Whether none lies wholly inside another, so that they have one order. */
  private static boolean followEachOther(List<Interval> spans) {
    double[] ends = ascending(spans).stream().mapToDouble(v -> spans.get(v).to()).toArray();
    return IntStream.range(1, ends.length).allMatch(i -> ends[i - 1] <= ends[i])
        && spans.stream().mapToDouble(span -> position(span, MIDDLE)).distinct().count()
            == spans.size();
  }

  private static String partOf(List<Interval> spans) {
    if (spans.stream().allMatch(span -> span.from() == span.to())) {
      return "";
    }
    if (spans.stream().mapToDouble(Interval::from).distinct().count() == 1) {
      return "end";
    }
    return spans.stream().mapToDouble(Interval::to).distinct().count() == 1 ? "start" : MIDDLE;
  }

  private static double position(Interval span, String part) {
    return switch (part) {
      case "end" -> span.to();
      // As decimals, so that the middle of [0.1, 0.2] is 0.15.
      case MIDDLE ->
          BigDecimal.valueOf(span.from()).add(BigDecimal.valueOf(span.to())).doubleValue() / 2;
      default -> span.from();
    };
  }

  /** Whether an axis is that of {@code over-time}, or else the value of a crop or an epoch. */
  private static boolean givesWindows(String axis, Node.Mapping study) {
    if (OverTime.isIn(study)) {
      return axis.equals(OverTime.AXIS);
    }
    Set<String> references = Set.of("$" + axis, "{seconds: $" + axis + "}");
    return entries(study)
        .anyMatch(
            entry ->
                Set.of("crop", "epoch").contains(entry.key())
                    && references.contains(entry.value().text()));
  }

  private static Stream<Node.Entry> entries(Node node) {
    if (node instanceof Node.Mapping map) {
      return map.entries().stream()
          .flatMap(entry -> Stream.concat(Stream.of(entry), entries(entry.value())));
    }
    return node instanceof Node.Sequence list
        ? list.items().stream().flatMap(LineAxis::entries)
        : Stream.empty();
  }

  /** Where a value of this axis's column lies. */
  public double position(Object value) {
    return Objects.requireNonNull(positions.get(value));
  }

  /** Some items in runs of neighbours on this axis, in its order. No two have the same value. */
  public <T> List<List<T>> runs(List<T> items, Function<T, Object> valueOf) {
    Map<Object, T> byValue = new LinkedHashMap<>();
    items.forEach(item -> byValue.put(valueOf.apply(item), item));
    List<List<T>> runs = new ArrayList<>(List.of(new ArrayList<>()));
    for (Object value : positions.keySet()) {
      T item = byValue.get(value);
      if (item == null) {
        runs.add(new ArrayList<>());
      } else {
        runs.get(runs.size() - 1).add(item);
      }
    }
    runs.removeIf(List::isEmpty);
    return runs;
  }

  /** Its rows in the table of such axes. */
  public Stream<List<?>> rows() {
    String label =
        overTime
            ? (part.equals(MIDDLE) ? "time" : "window's " + part) + " (s)"
            : name + (part.isEmpty() ? "" : " (" + part + ")");
    return positions.entrySet().stream()
        .map(
            own ->
                Arrays.<@Nullable Object>asList(
                    name,
                    own.getKey() instanceof String text ? text : null,
                    own.getValue(),
                    label,
                    overTime));
  }
}
