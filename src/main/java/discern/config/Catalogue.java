package discern.config;

import discern.api.Internal;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The plugins on a class path, by kind and name. */
@Internal
public final class Catalogue {
  private final ClassLoader loader;
  private final @Nullable ForeignCode foreignCode;
  private final List<Plugin<?>> plugins = new ArrayList<>();
  private final Set<Class<?>> named = ConcurrentHashMap.newKeySet();

  /** A plugin's product with the settings that it was made from. */
  public record Configured<T>(T value, Settings settings) {}

  private Catalogue(ClassLoader loader, @Nullable ForeignCode foreignCode) {
    this.loader = loader;
    this.foreignCode = foreignCode;
    try {
      for (Plugin<?> plugin : ServiceLoader.load(Plugin.class, loader)) {
        plugins.add(declared(plugin));
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new InputException(
          "--jars: a class listed in META-INF/services/%s does not load: %s"
              .formatted(Plugin.class.getName(), reason(e)),
          e);
    }
    plugins.sort(Comparator.comparing(plugin -> plugin.declaration().name()));
  }

  /** The plugins that this thread can see, which under Spark includes those of {@code --jars}. */
  public static Catalogue load() {
    return load(null);
  }

  /** As {@link #load()}. Without {@code foreignCode}, a plugin that would run any must refuse. */
  public static Catalogue load(@Nullable ForeignCode foreignCode) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return new Catalogue(context != null ? context : Catalogue.class.getClassLoader(), foreignCode);
  }

  /** The plugins of one kind, sorted by name. */
  public <P> List<P> all(Class<P> kind) {
    return plugins.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** Whether a plugin of this kind has that name. */
  public boolean has(Class<? extends Plugin<?>> kind, String name) {
    return all(kind).stream().anyMatch(plugin -> plugin.declaration().name().equals(name));
  }

  /** The plugin with a name, or of a class so named. {@code noun} is the kind, for messages. */
  public <P extends Plugin<?>> P find(Class<P> kind, String noun, String name, Place place) {
    P plugin = lookUp(kind, noun, name, place);
    named.add(plugin.getClass());
    return plugin;
  }

  /**
   * A plugin's declaration. Work is shared between equal definitions, so a plugin that the declared
   * name would not find goes by the name of its class.
   */
  public Declaration declaration(Plugin<?> plugin) {
    Declaration own = plugin.declaration();
    List<Plugin<?>> namesakes =
        plugins.stream().filter(other -> other.declaration().name().equals(own.name())).toList();
    boolean keepsName =
        isBuiltIn(plugin.getClass())
            || (namesakes.size() == 1 && namesakes.get(0).getClass() == plugin.getClass());
    return keepsName
        ? own
        : new Declaration(
            plugin.getClass().getName(),
            own.summary(),
            own.parameters(),
            own.phrase(),
            own.sources());
  }

  /** A hash of each piece of the user's code that has been looked up so far, by class or file. */
  public SortedMap<String, String> userCode() {
    SortedMap<String, String> hashes = new TreeMap<>();
    named.stream()
        .filter(type -> !isBuiltIn(type))
        .forEach(type -> hashes.put(type.getName(), CodeHash.of(type)));
    foreignCode().ifPresent(code -> hashes.putAll(code.hashes()));
    return hashes;
  }

  /** The version of the software outside Java that the plugins looked up so far use, by name. */
  public SortedMap<String, String> environment() {
    return new TreeMap<>(foreignCode().map(ForeignCode::versions).orElse(Map.of()));
  }

  /** What runs code in another language, if the user has allowed that. */
  public Optional<ForeignCode> foreignCode() {
    return Optional.ofNullable(foreignCode);
  }

  private static boolean isBuiltIn(Class<?> type) {
    // The package counts too, for users who put their classes and these into one jar.
    return type.getName().startsWith("discern.")
        && Objects.equals(
            type.getProtectionDomain().getCodeSource(),
            Catalogue.class.getProtectionDomain().getCodeSource());
  }

  private <P extends Plugin<?>> P lookUp(Class<P> kind, String noun, String name, Place place) {
    List<P> found = all(kind).stream().filter(p -> p.declaration().name().equals(name)).toList();
    if (found.size() > 1) {
      List<String> classes = found.stream().map(p -> p.getClass().getName()).toList();
      throw place.refuse("'" + name + "' is declared by " + classes + "; name one by its class.");
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    if (name.contains(".")) {
      return declared(instantiate(kind, noun, name, place));
    }
    List<String> names = all(kind).stream().map(p -> p.declaration().name()).toList();
    throw place.refuse("unknown " + noun + " '" + name + "'. " + Spelling.suggest(name, names));
  }

  /** Configures the plugin that a node names, as {@code name} or {@code {name: settings}}. */
  public <T> Configured<T> configure(Class<? extends Plugin<T>> kind, String noun, Node node) {
    Node.Entry use = use(noun, node);
    Plugin<T> plugin = find(kind, noun, use.key(), use.place());
    Settings settings = Settings.read(declaration(plugin), use.value(), this);
    return new Configured<>(plugin.configure(settings), settings);
  }

  /** Takes {@code name} or {@code {name: settings}} apart. */
  public static Node.Entry use(String noun, Node node) {
    if (node instanceof Node.Scalar name) {
      return new Node.Entry(name.text(), name.place(), new Node.Mapping(List.of(), name.place()));
    }
    if (node instanceof Node.Mapping map && map.entries().size() == 1) {
      return map.entries().get(0);
    }
    throw node.place()
        .refuse("write a " + noun + " as name or {name: {key: value}}, not " + node.text() + ".");
  }

  private <P> P instantiate(Class<P> kind, String noun, String name, Place place) {
    try {
      // Not initialized until it is known to be a plugin: a study file runs no other class's code.
      Class<?> type = Class.forName(name, false, loader);
      if (!kind.isAssignableFrom(type)) {
        throw place.refuse(name + " is no " + noun + ": it must implement " + kind.getName() + ".");
      }
      return kind.cast(type.getConstructor().newInstance());
    } catch (ClassNotFoundException e) {
      throw place.refuse(
          "unknown " + noun + " '" + name + "'. Pass the jar of its class with --jars.");
    } catch (InvocationTargetException | LinkageError e) {
      throw place.refuse(name + " does not load: " + reason(e));
    } catch (ReflectiveOperationException e) {
      throw place.refuse(name + " must be public, with a public constructor without arguments.");
    }
  }

  private static <P extends Plugin<?>> P declared(P plugin) {
    try {
      Objects.requireNonNull(plugin.declaration().name(), "it has no name");
      return plugin;
    } catch (RuntimeException e) {
      throw new InputException(
          "--jars: declaration() of " + plugin.getClass().getName() + " fails: " + reason(e), e);
    }
  }

  private static String reason(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String root = cause.toString().lines().findFirst().orElse("");
    if (error instanceof ServiceConfigurationError) {
      return error.getMessage() + (error.getCause() == null ? "" : " (" + root + ")");
    }
    return root;
  }
}
