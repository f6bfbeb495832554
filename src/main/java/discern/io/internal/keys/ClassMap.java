package discern.io.internal.keys;

import discern.config.Node;
import discern.config.Parameter;
import discern.config.Type;
import discern.io.internal.Names;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The classes in order, each with the labels that stand for it. */
public record ClassMap(List<String> names, Map<String, Integer> classByLabel) {

  public static final Parameter<Optional<ClassMap>> CLASSES =
      Parameter.optional(
          "classes",
          new Type<>("classes as {name: label}, or a list of labels", ClassMap::parse, Node::text),
          "Each class's label or labels, in order; of two, the second is positive. Default: all labels, sorted.");

  /** Text, or a number in any of YAML's spellings: GDF's 0x301 is 769. */
  public static final Type<String> LABEL =
      Type.of("text", node -> Type.text().parser().apply(node).map(text -> node.canonical()));

  /** A label in the form in which labels are compared: 1.0 is 1. */
  public static String plain(String label) {
    String trimmed = Names.tidy(label);
    if (trimmed.equalsIgnoreCase("true") || trimmed.equalsIgnoreCase("false")) {
      return trimmed.toLowerCase(Locale.ROOT);
    }
    return Names.isNumber(trimmed)
        ? new BigDecimal(trimmed).stripTrailingZeros().toPlainString()
        : trimmed;
  }

  /** The class of a label, or −1 if it has none. */
  public int classOf(String label) {
    return classByLabel.getOrDefault(plain(label), -1);
  }

  /**
   * The class of the first of a label's spellings that has one; without a map, the label itself.
   */
  public static Optional<String> classIn(Optional<ClassMap> classes, List<String> labels) {
    if (classes.isEmpty()) {
      return Optional.of(plain(labels.get(0))).filter(label -> !label.isEmpty());
    }
    ClassMap map = classes.get();
    int flag = labels.size() == 1 ? map.classOfFlag(labels.get(0)) : -1;
    return Stream.concat(labels.stream().map(map::classOf), Stream.of(flag))
        .filter(k -> k >= 0)
        .findFirst()
        .map(map.names()::get);
  }

  /** As {@link #classOf}, for arrays that store false and true as 0 and 1. */
  private int classOfFlag(String label) {
    return switch (plain(label)) {
      case "0" -> classOf("false");
      case "1" -> classOf("true");
      default -> -1;
    };
  }

  /** The labels that stand for a class. */
  public List<String> labelsOf(int index) {
    return classByLabel.keySet().stream().filter(label -> classOf(label) == index).toList();
  }

  private static Optional<ClassMap> parse(Node node) {
    List<Node.Entry> entries = List.of();
    if (node instanceof Node.Mapping map) {
      entries = map.entries();
    } else if (node instanceof Node.Sequence list) {
      entries =
          list.items().stream()
              .map(item -> new Node.Entry(item.text(), item.place(), item))
              .toList();
    }
    Map<String, Integer> classByLabel = new LinkedHashMap<>();
    for (int k = 0; k < entries.size(); k++) {
      Node.Entry entry = entries.get(k);
      for (String label : LABEL.list().read("classes." + entry.key(), entry.value())) {
        if (classByLabel.put(plain(label), k) != null) {
          throw entry.place().refuse("the label " + label + " is given twice in classes.");
        }
      }
    }
    List<String> names = entries.stream().map(Node.Entry::key).toList();
    return names.isEmpty() ? Optional.empty() : Optional.of(new ClassMap(names, classByLabel));
  }
}
