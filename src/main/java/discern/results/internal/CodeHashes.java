package discern.results.internal;

import discern.config.Catalogue;
import discern.config.ForeignCode;
import discern.config.Node;
import discern.study.Cell;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The hashes of the user's code in a manifest. A Java class has one for the folder. A Python file
 * has one for each pipeline and factory that uses it, which covers what that factory can reach, so
 * an edit concerns only those pipelines. The file's own hash is of its first version, and stands in
 * for rows of release 0.2.0, which have no other.
 */
public final class CodeHashes {
  /** Separates file, factory and pipeline in a key. */
  private static final String APART = "\t";

  private CodeHashes() {}

  /** The hashes of what one pipeline's Python reaches. */
  public static Map<String, String> of(Cell cell, String pipeline) {
    Map<String, String> hashes = new TreeMap<>();
    Optional<ForeignCode> code = cell.settings().catalogue().foreignCode();
    if (code.isPresent()
        && cell.settings().written("pipelines").orElse(null) instanceof Node.Mapping all) {
      for (String factory : all.get(pipeline).stream().flatMap(CodeHashes::texts).toList()) {
        code.get()
            .hashesReachedBy(factory)
            .forEach((file, hash) -> hashes.put(String.join(APART, file, factory, pipeline), hash));
      }
    }
    return hashes;
  }

  private static Stream<String> texts(Node node) {
    if (node instanceof Node.Mapping map) {
      return map.entries().stream().flatMap(entry -> texts(entry.value()));
    }
    return node instanceof Node.Sequence list
        ? list.items().stream().flatMap(CodeHashes::texts)
        : Stream.of(node.text());
  }

  /** The Python files in which a pipeline's code is no longer what made its stored rows. */
  public static List<String> changedFiles(Map<String, String> stored, Cell cell, String pipeline) {
    return of(cell, pipeline).entrySet().stream()
        .filter(
            now ->
                stored.containsKey(now.getKey())
                    ? !now.getValue().equals(stored.get(now.getKey()))
                    : differs(stored, cell.settings().catalogue().userCode(), fileOf(now.getKey())))
        .map(now -> fileOf(now.getKey()))
        .distinct()
        .toList();
  }

  /** The user's Java classes that differ from those that made the stored rows. */
  public static List<String> changedClasses(Map<String, String> stored, Catalogue catalogue) {
    Map<String, String> classes = new TreeMap<>(catalogue.userCode());
    catalogue.foreignCode().ifPresent(code -> classes.keySet().removeAll(code.hashes().keySet()));
    return classes.keySet().stream().filter(name -> differs(stored, classes, name)).toList();
  }

  private static boolean differs(Map<String, String> stored, Map<String, String> now, String name) {
    return stored.containsKey(name) && !stored.get(name).equals(now.get(name));
  }

  private static String fileOf(String key) {
    return key.substring(0, key.indexOf(APART));
  }

  /** Adds the stored hashes to the planned ones, which count for the pipelines that are planned. */
  public static void join(Map<String, String> planned, Map<String, String> stored) {
    stored.forEach(
        (key, hash) -> planned.merge(key, hash, (now, first) -> key.contains(APART) ? now : first));
  }

  /** A hash for each whole file and class: as it is now, if the study still uses it. */
  public static Map<String, String> latest(Map<String, String> stored, Catalogue catalogue) {
    Map<String, String> hashes = new TreeMap<>(stored);
    hashes.keySet().removeIf(key -> key.contains(APART));
    hashes.putAll(catalogue.userCode());
    return hashes;
  }
}
