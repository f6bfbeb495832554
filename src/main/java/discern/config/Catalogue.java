package discern.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** The plugins on a class path, by kind and name. */
public final class Catalogue {
  private final ClassLoader loader;
  private final List<Plugin<?>> plugins = new ArrayList<>();

  /** A plugin's product with the settings that it was made from. */
  public record Configured<T>(T value, Settings settings) {}

  private Catalogue(ClassLoader loader) {
    this.loader = loader;
    for (Plugin<?> plugin : ServiceLoader.load(Plugin.class, loader)) {
      plugins.add(plugin);
    }
    plugins.sort(Comparator.comparing(plugin -> plugin.declaration().name()));
  }

  /** The plugins that this thread can see, which under Spark includes those of {@code --jars}. */
  public static Catalogue load() {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return new Catalogue(context != null ? context : Catalogue.class.getClassLoader());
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
    List<P> found = all(kind).stream().filter(p -> p.declaration().name().equals(name)).toList();
    if (found.size() > 1) {
      List<String> classes = found.stream().map(p -> p.getClass().getName()).toList();
      throw place.refuse("'" + name + "' is declared by " + classes + "; name one by its class.");
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    if (name.contains(".")) {
      return instantiate(kind, noun, name, place);
    }
    List<String> names = all(kind).stream().map(p -> p.declaration().name()).toList();
    throw place.refuse("unknown " + noun + " '" + name + "'. " + Spelling.suggest(name, names));
  }

  /** Configures the plugin that a node names, as {@code name} or {@code {name: settings}}. */
  public <T> Configured<T> configure(Class<? extends Plugin<T>> kind, String noun, Node node) {
    Node.Entry use = use(noun, node);
    Plugin<T> plugin = find(kind, noun, use.key(), use.place());
    Settings settings = Settings.read(plugin.declaration(), use.value(), this);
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
    } catch (ReflectiveOperationException e) {
      throw place.refuse(name + " must be public, with a public constructor without arguments.");
    }
  }
}
