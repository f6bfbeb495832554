package discern.results.internal.prose;

import discern.config.ForeignCode;
import discern.config.Node;
import discern.config.Parameter;
import discern.study.Study;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Parts of a study file as they stand in a sentence. */
record StudyText(Study study) {
  Optional<Node> given(String block, String key) {
    return study.file().root().get(block).orElse(null) instanceof Node.Mapping map
        ? map.get(key)
        : Optional.empty();
  }

  /** A block's keys, in brackets. */
  String keys(String block, String... except) {
    return keys(study.file().root().get(block).orElseThrow(), except);
  }

  static String keys(Node block, String... except) {
    Node node = block;
    for (String key : except) {
      node = node instanceof Node.Mapping map ? map.without(key) : node;
    }
    String text = prose(node);
    return text.isEmpty() ? "" : " (" + text + ")";
  }

  /** A part of the study without YAML's punctuation: "filter (band [1, 30], order 4)". */
  static String prose(Node node) {
    if (node instanceof Node.Sequence list) {
      List<String> items = list.items().stream().map(StudyText::prose).toList();
      return list.items().stream().allMatch(Node.Scalar.class::isInstance)
          ? "[" + String.join(", ", items) + "]"
          : String.join("; ", items);
    }
    if (node instanceof Node.Mapping map) {
      return map.entries().stream().map(StudyText::prose).collect(Collectors.joining(", "));
    }
    return node.text().matches("\\$[^$].*") ? "by " + node.text().substring(1) : node.text();
  }

  private static String prose(Node.Entry entry) {
    if (entry.value().text().equals("$" + entry.key())) {
      return entry.key() + " varied";
    }
    String value = prose(entry.value());
    boolean simple = entry.value() instanceof Node.Scalar || value.matches("\\[[^\\]]*]");
    return entry.key() + (simple ? " " + value : " (" + value + ")");
  }

  /**
   * A pipeline in which each pickled estimator is described, since its file's name says nothing.
   */
  Node withEstimators(Node pipeline) {
    Optional<ForeignCode> code = study.cell(0).settings().catalogue().foreignCode();
    return pipeline.replace(node -> code.flatMap(own -> described(node, own)));
  }

  private static Optional<Node> described(Node step, ForeignCode code) {
    if (!(step instanceof Node.Mapping use && use.get("python").isPresent())) {
      return Optional.empty();
    }
    Node given = use.get("python").get();
    Node factory = given instanceof Node.Mapping keys ? keys.get("factory").orElse(given) : given;
    String others = given instanceof Node.Mapping ? keys(given, "factory") : "";
    return code.description(factory.text())
        .map(text -> new Node.Scalar(text + " in Python" + others, Node.Kind.TEXT, step.place()));
  }

  static String steps(Node pipeline) {
    return pipeline instanceof Node.Sequence steps
        ? steps.items().stream().map(StudyText::prose).collect(Collectors.joining(", then "))
        : prose(pipeline);
  }

  /** The values that a block's key has in the cells; a block without the key has the fallback. */
  List<String> values(Parameter<? extends Node> block, String key, String fallback) {
    return study.cells().stream()
        .<Node>map(cell -> cell.settings().get(block))
        .map(node -> node instanceof Node.Mapping map ? map.get(key) : Optional.<Node>empty())
        .map(value -> value.map(Node::text).orElse(fallback))
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }
}
