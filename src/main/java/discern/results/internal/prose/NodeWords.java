package discern.results.internal.prose;

import discern.config.Node;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Values of a study file as they stand in a sentence. */
final class NodeWords {
  private NodeWords() {}

  /** A list's items; any other value stands for a list of one. */
  static List<Node> items(Node node) {
    return node instanceof Node.Sequence list ? list.items() : List.of(node);
  }

  /** "1, 2 and 3", or "(C4, C3) and (P4, P3)". */
  static String plain(Node node) {
    return Words.all(items(node).stream().map(NodeWords::item));
  }

  private static String item(Node node) {
    if (node instanceof Node.Sequence list) {
      return list.items().stream().map(NodeWords::item).collect(Collectors.joining(", ", "(", ")"));
    }
    return node instanceof Node.Scalar own && own.number().isPresent()
        ? own.text().replaceFirst("^-", "−")
        : node.text();
  }

  /** A grid's values. Blocks and lists of steps are only counted, as the text has told them. */
  static String axis(List<Node> values) {
    if (values.stream().allMatch(Node.Scalar.class::isInstance)) {
      return Words.either(values.stream().map(NodeWords::item));
    }
    return values.stream().allMatch(NodeWords::isPair)
        ? Words.either(values.stream().map(NodeWords::ranges))
        : Words.count(values.size(), "alternative");
  }

  /** A pair as "8–30", and likewise a list of pairs, or pairs by name from the lowest. */
  static String ranges(Node node) {
    Stream<Node> pairs;
    if (node instanceof Node.Mapping map) {
      pairs =
          map.entries().stream()
              .map(Node.Entry::value)
              .sorted(Comparator.comparing(pair -> end(pair, 0)));
    } else {
      pairs = isPair(node) ? Stream.of(node) : items(node).stream();
    }
    return Words.all(
        pairs.map(pair -> isPair(pair) ? range(end(pair, 0), end(pair, 1)) : pair.text()));
  }

  private static boolean isPair(Node node) {
    return items(node).size() == 2
        && items(node).stream()
            .allMatch(end -> end instanceof Node.Scalar own && own.number().isPresent());
  }

  private static double end(Node pair, int index) {
    return isPair(pair) && items(pair).get(index) instanceof Node.Scalar own
        ? own.number().orElseThrow().doubleValue()
        : 0;
  }

  /** "8–30", or "−0.2 to 0.8", where a dash would look like a sign. */
  static String range(double from, double to) {
    return number(from) + (from < 0 ? " to " : "–") + number(to);
  }

  /** To four decimals, which hides the rounding in a file's rate or in a sum of seconds. */
  static String number(double value) {
    double rounded = BigDecimal.valueOf(value).setScale(4, RoundingMode.HALF_EVEN).doubleValue();
    return Words.plain(rounded == 0 && Math.abs(value) > 1e-9 ? value : rounded).replace('-', '−');
  }
}
