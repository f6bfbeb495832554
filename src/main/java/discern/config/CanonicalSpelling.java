package discern.config;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Turns a value into text for comparing studies, keeping the spelling of names. As numbers 1.1 and
 * 1.10 are equal, but as the names of columns they are not.
 */
record CanonicalSpelling(Function<Node, String> form) implements Function<Node, String> {
  /** For text, whether or not it was written in quotes. */
  static final CanonicalSpelling TEXT =
      new CanonicalSpelling(
          node -> node instanceof Node.Scalar ? delimited(node.text()) : node.canonical());

  /** For a value whose parts may be numbers or names, so that "1", 1 and 1.0 all differ. */
  static final CanonicalSpelling ANY =
      new CanonicalSpelling(node -> node.replace(CanonicalSpelling::asWritten).canonical());

  /** For a list of values that have the given form. */
  static CanonicalSpelling listOf(Function<Node, String> item) {
    return new CanonicalSpelling(
        node ->
            node instanceof Node.Sequence list
                ? list.items().stream().map(item).collect(Collectors.joining(", ", "[", "]"))
                : item.apply(node));
  }

  private static Optional<Node> asWritten(Node node) {
    if (!(node instanceof Node.Scalar scalar)) {
      return Optional.empty();
    }
    String text =
        YamlReader.kindOf(scalar.text()) == scalar.kind()
            ? delimited(scalar.text())
            : quoted(scalar.text());
    return Optional.of(new Node.Scalar(text, Node.Kind.TEXT, scalar.place()));
  }

  /** In quotes if it could be taken for a list, or for several of its items. */
  private static String delimited(String text) {
    return text.contains(",") || text.startsWith("[") || text.startsWith("\"")
        ? quoted(text)
        : text;
  }

  private static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  @Override
  public String apply(Node node) {
    return form.apply(node);
  }
}
