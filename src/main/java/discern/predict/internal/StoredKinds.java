package discern.predict.internal;

import discern.config.Place;
import discern.io.DataFile;
import discern.model.Saveable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The names under which model files store rules and transforms. The built-in ones are listed in
 * {@code kinds.properties}. A plug-in's goes by the name of its class.
 */
final class StoredKinds {
  private static final String PLUG_IN = "class ";
  private static final Map<String, String> CLASSES = load();

  private StoredKinds() {}

  private static Map<String, String> load() {
    Properties table = new Properties();
    try (InputStream in = StoredKinds.class.getResourceAsStream("kinds.properties")) {
      table.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return table.stringPropertyNames().stream()
        .collect(Collectors.toUnmodifiableMap(kind -> kind, table::getProperty));
  }

  static Set<String> builtIn() {
    return CLASSES.keySet();
  }

  /** Empty if values of this class cannot be saved. */
  static Optional<String> kindOf(Class<?> type) {
    return isPlugIn(type)
        ? Optional.of(PLUG_IN + type.getName())
        : builtIn().stream().filter(kind -> type.getName().equals(CLASSES.get(kind))).findFirst();
  }

  /** A file can name no class but those that have opted in. No other class is even initialized. */
  static Class<?> classOf(String kind, Place file) {
    String shown = DataFile.excerpt(kind);
    boolean plugIn = kind.startsWith(PLUG_IN);
    String name = plugIn ? kind.substring(PLUG_IN.length()) : CLASSES.get(kind);
    if (name == null) {
      throw file.refuse(
          "it has a part of the kind '"
              + shown
              + "', which this release does not know. Use a newer discern.");
    }
    try {
      Class<?> type =
          Class.forName(
              name,
              false,
              plugIn
                  ? Thread.currentThread().getContextClassLoader()
                  : StoredKinds.class.getClassLoader());
      if (plugIn && !isPlugIn(type)) {
        throw file.refuse(
            "it names the " + shown + ", which is no record that implements Saveable.");
      }
      return type;
    } catch (ClassNotFoundException | LinkageError absent) {
      throw file.refuse("it needs the " + shown + ". Give its jar with --jars.");
    }
  }

  private static boolean isPlugIn(Class<?> type) {
    return type.isRecord() && Saveable.class.isAssignableFrom(type);
  }

  /** The key of a record's component: {@code sampleRate} is {@code sample_rate}. */
  static String keyOf(RecordComponent component) {
    return component.getName().replaceAll("(?<=.)(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
  }

  static Class<?> rawClass(Type type) {
    return type instanceof ParameterizedType generic
        ? (Class<?>) generic.getRawType()
        : type instanceof Class<?> plain ? plain : Object.class;
  }

  /** The type of what a list, an optional or a map holds. */
  static Type itemType(Type type) {
    if (!(type instanceof ParameterizedType generic)) {
      return Object.class;
    }
    Type[] arguments = generic.getActualTypeArguments();
    return arguments[arguments.length - 1];
  }
}
