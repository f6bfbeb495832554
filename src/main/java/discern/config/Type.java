package discern.config;

import discern.api.Supported;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The values that a key of a study file accepts, and how they are parsed.
 *
 * @param description completes the sentence "it must be ...", in messages and in help
 * @param parser gives the value, or nothing if the node is not of this type
 * @param canonical text that is equal for nodes of equal meaning
 */
@Supported
public record Type<T>(
    String description, Function<Node, Optional<T>> parser, Function<Node, String> canonical) {

  public static <T> Type<T> of(String description, Function<Node, Optional<T>> parser) {
    return new Type<>(description, parser, Node::canonical);
  }

  /** Any value, for parameters that are read further by their owner. */
  public static Type<Node> node(String description) {
    return new Type<>(description, Optional::of, CanonicalSpelling.ANY);
  }

  public static Type<Node.Mapping> mapping(String description) {
    return new Type<>(
        description,
        n -> n instanceof Node.Mapping m ? Optional.of(m) : Optional.empty(),
        CanonicalSpelling.ANY);
  }

  public static Type<String> text() {
    return new Type<>(
        "text", n -> scalar(n).filter(s -> !s.isNull()).map(Node::text), CanonicalSpelling.TEXT);
  }

  public static Type<Boolean> flag() {
    return of(
        "true or false",
        n -> scalar(n).filter(s -> s.kind() == Node.Kind.FLAG).map(s -> Boolean.valueOf(s.text())));
  }

  public static Type<Long> longInteger() {
    return of(
        "a whole number",
        n ->
            scalar(n)
                .flatMap(Node.Scalar::number)
                .filter(v -> v.scale() <= 0 && v.toBigInteger().bitLength() < Long.SIZE)
                .map(BigDecimal::longValue));
  }

  public static Type<Integer> integer(int min) {
    return integer(min, Integer.MAX_VALUE).described("a whole number, at least " + min);
  }

  public static Type<Integer> integer(int min, int max) {
    return longInteger()
        .where("a whole number from " + min + " to " + max, v -> v >= min && v <= max)
        .map(Long::intValue);
  }

  /** Any finite number. */
  public static Type<Double> number() {
    return of("a number", n -> scalar(n).flatMap(Node.Scalar::number).map(BigDecimal::doubleValue));
  }

  public static Type<Double> positive() {
    return number().where("a number above 0", v -> v > 0);
  }

  public static Type<Double> nonNegative() {
    return number().where("a number, at least 0", v -> v >= 0);
  }

  public static Type<Double> fraction() {
    return number().where("a number from 0 to 1", v -> v >= 0 && v <= 1);
  }

  public static Type<Interval> interval() {
    return number()
        .list()
        .where("[from, to] with from below to", v -> v.size() == 2 && v.get(0) < v.get(1))
        .map(v -> new Interval(v.get(0), v.get(1)));
  }

  /** One of an enum's constants, written in lower case with hyphens. */
  public static <E extends Enum<E>> Type<E> choice(Class<E> choices) {
    Map<String, E> byWord = new LinkedHashMap<>();
    for (E choice : choices.getEnumConstants()) {
      byWord.put(word(choice), choice);
    }
    return of(
        String.join(" or ", byWord.keySet()),
        node -> {
          if (node instanceof Node.Scalar s && s.kind() == Node.Kind.TEXT) {
            if (!byWord.containsKey(s.text())) {
              String advice = Spelling.suggest(s.text(), byWord.keySet());
              throw s.place().refuse("unknown value '" + s.text() + "'. " + advice);
            }
            return Optional.of(byWord.get(s.text()));
          }
          return Optional.empty();
        });
  }

  /** How a study file spells an enum's constant. */
  public static String word(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** A list of at least one such value; a single value stands for a list of one. */
  public Type<List<T>> list() {
    return new Type<>(
        "a list, each " + description,
        node -> {
          if (node instanceof Node.Sequence list && !list.items().isEmpty()) {
            List<T> values = list.items().stream().flatMap(n -> parser.apply(n).stream()).toList();
            if (values.size() == list.items().size()) {
              return Optional.of(values);
            }
          }
          return parser.apply(node).map(List::of);
        },
        CanonicalSpelling.listOf(canonical));
  }

  /** As {@link #list}, with no value given twice. */
  public Type<List<T>> distinctList() {
    return list()
        .where(
            "a list without repeats, each " + description, v -> Set.copyOf(v).size() == v.size());
  }

  /** A type of list that also takes {@code []}. */
  public static <T> Type<List<T>> orNone(Type<List<T>> lists) {
    return new Type<>(
        lists.description,
        node ->
            node instanceof Node.Sequence list && list.items().isEmpty()
                ? Optional.of(List.of())
                : lists.parser.apply(node),
        lists.canonical);
  }

  public Type<T> withCanonical(Function<Node, String> other) {
    return new Type<>(description, parser, other);
  }

  public Type<T> where(String narrower, Predicate<T> condition) {
    return new Type<>(narrower, node -> parser.apply(node).filter(condition), canonical);
  }

  public <U> Type<U> map(Function<T, U> conversion) {
    return new Type<>(description, node -> parser.apply(node).map(conversion), canonical);
  }

  /** A value of this type or else of the other. */
  public Type<T> or(Type<T> other) {
    return new Type<>(
        description + ", or " + other.description,
        node -> parser.apply(node).or(() -> other.parser.apply(node)),
        new CanonicalSpelling(
            node -> (parser.apply(node).isPresent() ? canonical : other.canonical).apply(node)));
  }

  public Type<T> described(String other) {
    return new Type<>(other, parser, canonical);
  }

  /** The value at a node, or a refusal that calls it {@code name}. */
  public T read(String name, Node node) {
    return parser
        .apply(node)
        .orElseThrow(
            () -> {
              boolean quoted =
                  node instanceof Node.Scalar s
                      && s.kind() == Node.Kind.TEXT
                      && YamlReader.kindOf(s.text()) != s.kind();
              String found = node.isNull() ? "empty" : node.text() + (quoted ? " in quotes" : "");
              return node.place()
                  .refuse("'" + name + "' must be " + description + ", but is " + found + ".");
            });
  }

  private static Optional<Node.Scalar> scalar(Node node) {
    return node instanceof Node.Scalar scalar ? Optional.of(scalar) : Optional.empty();
  }
}
