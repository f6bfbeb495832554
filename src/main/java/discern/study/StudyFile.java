package discern.study;

import discern.api.Internal;
import discern.config.ForeignCode;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Place;
import discern.config.Spelling;
import discern.config.YamlReader;
import discern.config.YamlWriter;
import discern.io.Location;
import discern.io.Text;
import discern.model.python.PythonCode;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A study as written, with overrides applied: the form in which it travels to executors.
 *
 * @param dataRoot where its relative data paths start
 * @param folder where the paths of its code start
 * @param code what runs that code; null unless the user has allowed it
 */
@Internal
public record StudyFile(
    Node.Mapping root, Location dataRoot, Location folder, @Nullable ForeignCode code)
    implements Serializable {
  private static final int MOST_BYTES = 1 << 20;

  /** A study that lies beside its data, and may run no code of its own. */
  public StudyFile(Node.Mapping root, Location dataRoot) {
    this(root, dataRoot, dataRoot, null);
  }

  /** Reads a study whose data paths start at its own folder. Messages call it {@code name}. */
  public static StudyFile read(Location file, String name) {
    if (!file.exists() || file.isFolder()) {
      throw new InputException(name + ": no such study file.");
    }
    if (file.length() > MOST_BYTES) {
      throw new InputException(name + ": over 1 MB, so this is not a study file.");
    }
    return parse(Text.decodeStudy(file.readAll(), name), name, file.parent());
  }

  public static StudyFile parse(String yaml, String name, Location dataRoot) {
    Node root = YamlReader.file(yaml, name);
    if (!(root instanceof Node.Mapping mapping)) {
      throw root.place().refuse("a study needs the keys data, protocol and pipelines.");
    }
    return new StudyFile(mapping, dataRoot);
  }

  public StudyFile withRoot(Node.Mapping other) {
    return new StudyFile(other, dataRoot, folder, code);
  }

  public StudyFile withDataRoot(Location other) {
    return new StudyFile(root, other, folder, code);
  }

  public StudyFile withFolder(Location other) {
    return new StudyFile(root, dataRoot, other, code);
  }

  public StudyFile withCode(ForeignCode allowed) {
    return new StudyFile(root, dataRoot, folder, allowed);
  }

  /**
   * Applies {@code KEY=VALUE}: a dotted path and a YAML value, where {@code null} removes the key.
   */
  public StudyFile set(String assignment) {
    Place place = new Place("--set " + assignment, 0);
    int equals = assignment.indexOf('=');
    if (equals < 1) {
      throw place.refuse("write KEY=VALUE, such as protocol.repetitions=100.");
    }
    Node value = YamlReader.value(assignment.substring(equals + 1), place);
    return withRoot((Node.Mapping) set(root, assignment.substring(0, equals).strip(), value));
  }

  private static Node set(Node node, String path, Node value) {
    int dot = endOfKey(node, path);
    String key = dot < 0 ? path : path.substring(0, dot);
    if (node instanceof Node.Sequence list
        && key.matches("\\d{1,6}")
        && Integer.parseInt(key) < list.items().size()) {
      List<Node> items = new ArrayList<>(list.items());
      int index = Integer.parseInt(key);
      items.set(index, dot < 0 ? value : set(items.get(index), path.substring(dot + 1), value));
      return new Node.Sequence(List.copyOf(items), list.place());
    }
    if (!(node instanceof Node.Mapping map)) {
      throw value.place().refuse(node.text() + " has no part '" + key + "'.");
    }
    if (dot < 0 || map.get(path).isPresent()) {
      if (value.isNull() && map.get(path).isEmpty()) {
        List<String> keys = map.entries().stream().map(Node.Entry::key).toList();
        throw value
            .place()
            .refuse("there is no '" + path + "' to remove. " + Spelling.suggest(path, keys));
      }
      return value.isNull() ? map.without(path) : map.with(path, value);
    }
    Node inner = map.get(key).orElse(new Node.Mapping(List.of(), value.place()));
    return map.with(key, set(inner, path.substring(dot + 1), value));
  }

  /** The dot that ends a path's first key, or -1. A name such as v1.2 has dots of its own. */
  private static int endOfKey(Node node, String path) {
    for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
      if (node instanceof Node.Mapping map && map.get(path.substring(0, dot)).isPresent()) {
        return dot;
      }
    }
    return path.indexOf('.');
  }

  /** The study as YAML. */
  public String text() {
    return YamlWriter.write(root);
  }

  /**
   * This study with the consent to run its Python. The caller closes its {@link #code}.
   *
   * @param interpreters each machine uses the first of these that it has
   * @param elsewhere where to look for a file that is not in the study's folder
   */
  public StudyFile withPython(List<String> interpreters, List<Location> elsewhere) {
    return withCode(
        new PythonCode(
            interpreters,
            folder.toString(),
            path ->
                Stream.concat(Stream.of(folder), elsewhere.stream())
                    .map(place -> place.resolve(path))
                    .filter(file -> file.exists() && !file.isFolder())
                    .findFirst()
                    .map(file -> new PythonCode.UserFile(file.toString(), file.readAll()))));
  }
}
