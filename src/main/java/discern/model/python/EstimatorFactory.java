package discern.model.python;

import discern.config.Place;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * The Python class, function or pickle that a study names, from which estimators are made.
 *
 * @param folders where its imports are looked for first
 * @param path the file, for the kinds {@code file} and {@code pickle}
 * @param code that file's contents
 */
record EstimatorFactory(
    String kind, List<String> folders, String module, String name, String path, byte[] code)
    implements Serializable {
  private static final String IDENTIFIERS = "[\\p{L}_][\\p{L}\\p{N}_.]*";

  static boolean isFactory(String text) {
    return text.endsWith(".pkl") || text.matches("(.+\\.py|" + IDENTIFIERS + "):" + IDENTIFIERS);
  }

  /** The target of a text that {@link #isFactory}. */
  static EstimatorFactory ofFactory(String factory, PythonCode code, Place place) {
    if (factory.endsWith(".pkl")) {
      PythonCode.UserFile file = code.read(factory, place);
      return new EstimatorFactory("pickle", List.of(), "", "", file.path(), file.contents());
    }
    int colon = factory.lastIndexOf(':');
    String source = factory.substring(0, colon);
    String name = factory.substring(colon + 1);
    if (!source.endsWith(".py")) {
      return new EstimatorFactory("module", List.of(code.home()), source, name, "", new byte[0]);
    }
    PythonCode.UserFile file = code.read(source, place);
    String beside = file.path().substring(0, Math.max(1, file.path().lastIndexOf('/')));
    return new EstimatorFactory(
        "file",
        Stream.of(beside, code.home()).distinct().toList(),
        "",
        name,
        file.path(),
        file.contents());
  }

  static EstimatorFactory ofMoabb(PythonCode code) {
    return new EstimatorFactory("moabb", List.of(code.home()), "", "", "", new byte[0]);
  }

  /** Equal for targets that are the same within a run. */
  String id() {
    return String.join(":", kind, path, module, name);
  }
}
