package discern.config;

import discern.api.Supported;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The checked values that a study gives for the keys of one {@link Declaration}. */
@Supported
public final class Settings {
  private final Declaration declaration;
  private final Node.Mapping given;
  private final Catalogue catalogue;

  private Settings(Declaration declaration, Node.Mapping given, Catalogue catalogue) {
    this.declaration = declaration;
    this.given = given;
    this.catalogue = catalogue;
  }

  /** Checks the keys at a node. A bare value stands for the first parameter. */
  public static Settings read(Declaration declaration, Node node, Catalogue catalogue) {
    Node.Mapping given = asMapping(declaration, node);
    requireKnownKeys(declaration, given);
    Settings settings = new Settings(declaration, given, catalogue);
    for (Parameter<?> parameter : declaration.parameters()) {
      settings.get(parameter);
    }
    return settings;
  }

  /** Refuses a key that the declaration lacks, naming the nearest that it has. */
  public static void requireKnownKeys(Declaration declaration, Node.Mapping given) {
    List<String> names = declaration.parameters().stream().map(Parameter::name).toList();
    for (Node.Entry entry : given.entries()) {
      if (!names.contains(entry.key())) {
        String advice = names.isEmpty() ? "It takes none." : Spelling.suggest(entry.key(), names);
        throw entry
            .place()
            .refuse("unknown key '" + entry.key() + "' for " + declaration.name() + ". " + advice);
      }
    }
  }

  private static Node.Mapping asMapping(Declaration declaration, Node node) {
    if (node instanceof Node.Mapping mapping) {
      return mapping;
    }
    Node.Mapping empty = new Node.Mapping(List.of(), node.place());
    if (node.isNull()) {
      return empty;
    }
    if (declaration.parameters().isEmpty()) {
      throw node.place().refuse(declaration.name() + " takes no settings.");
    }
    return empty.with(declaration.parameters().get(0).name(), node);
  }

  public <T> T get(Parameter<T> parameter) {
    Optional<Node> node = given.get(parameter.name());
    if (node.isPresent()) {
      return parameter.type().read(parameter.name(), node.get());
    }
    T fallback = parameter.fallback();
    if (fallback == null) {
      throw refuse(
          "%s needs '%s': %s."
              .formatted(declaration.name(), parameter.name(), parameter.type().description()));
    }
    return fallback;
  }

  /** Whether the user wrote this key. */
  public boolean has(Parameter<?> parameter) {
    return given.get(parameter.name()).isPresent();
  }

  /** A key's value as the user wrote it. */
  public Optional<Node> written(String key) {
    return given.get(key);
  }

  /** Where these settings were written. */
  public Place place() {
    return given.place();
  }

  /** A refusal that points at these settings. */
  public InputException refuse(String cause) {
    return place().refuse(cause);
  }

  /** A refusal that points at one key's value. */
  public InputException refuse(Parameter<?> parameter, String cause) {
    return given.get(parameter.name()).orElse(given).place().refuse(cause);
  }

  /** The plugins that nested steps are looked up in. */
  public Catalogue catalogue() {
    return catalogue;
  }

  /**
   * The name with the values that differ from their defaults, leaving out {@code ignored}. It is
   * equal only for settings of equal meaning; a new parameter does not alter it.
   */
  public String definition(Parameter<?>... ignored) {
    return text(parameter -> parameter.type().canonical(), ignored);
  }

  /**
   * As {@link #definition}, with whatever looks like a number taken as one. Random streams are
   * keyed by this text, so its form must never change.
   */
  public String streamName(Parameter<?>... ignored) {
    return text(
        parameter ->
            parameter.type().canonical() instanceof CanonicalSpelling
                ? Node::canonical
                : parameter.type().canonical(),
        ignored);
  }

  private String text(
      Function<Parameter<?>, Function<Node, String>> form, Parameter<?>... ignored) {
    List<String> values = new ArrayList<>();
    for (Parameter<?> parameter : declaration.parameters()) {
      given
          .get(parameter.name())
          .map(form.apply(parameter))
          .filter(text -> !text.equals(parameter.fallbackText()))
          .filter(text -> !Arrays.asList(ignored).contains(parameter))
          .ifPresent(text -> values.add(parameter.name() + ": " + text));
    }
    Collections.sort(values);
    return declaration.name() + (values.isEmpty() ? "" : " {" + String.join(", ", values) + "}");
  }
}
