package discern.io;

import discern.config.Node;
import discern.config.Type;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The classes in order, each with the labels that stand for it. */
public record ClassMap(List<String> names, Map<String, Integer> classByLabel) {
  static final Type<ClassMap> TYPE =
      new Type<>(
          "at least two classes, as {name: label} or as a list of labels",
          ClassMap::parse,
          Node::text);

  /** A class for each distinct label, in sorted order. */
  static ClassMap sorted(Collection<String> labels) {
    List<String> names =
        labels.stream().map(ClassMap::plain).distinct().sorted(NaturalOrder.INSTANCE).toList();
    Map<String, Integer> index = new LinkedHashMap<>();
    names.forEach(name -> index.put(name, index.size()));
    return new ClassMap(names, index);
  }

  /** A label in the form in which labels are compared: 1.0 is 1. */
  static String plain(String label) {
    String trimmed = label.strip();
    return NaturalOrder.isNumber(trimmed)
        ? new BigDecimal(trimmed).stripTrailingZeros().toPlainString()
        : trimmed;
  }

  /** The class of a label, or −1 if it has none. */
  int classOf(String label) {
    return classByLabel.getOrDefault(plain(label), -1);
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
      for (String label : Type.text().list().read("classes." + entry.key(), entry.value())) {
        if (classByLabel.put(plain(label), k) != null) {
          throw entry.place().refuse("the label " + label + " is given twice in classes.");
        }
      }
    }
    List<String> names = entries.stream().map(Node.Entry::key).toList();
    return names.size() < 2 ? Optional.empty() : Optional.of(new ClassMap(names, classByLabel));
  }
}
