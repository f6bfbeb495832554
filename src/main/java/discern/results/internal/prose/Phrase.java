package discern.results.internal.prose;

import discern.config.Citation;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.YamlReader;
import discern.config.internal.citations.Bibliography;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Fills a method's phrase with its settings, as {@link Declaration#phrased} defines. A grid or
 * inner cross-validation gives a method several settings, whose values are then joined by "or".
 * What cannot be read as a mark stays as it is written.
 */
final class Phrase {
  private static final Pattern MARK = Pattern.compile("\\[(\\d{1,3}(?:, \\d{1,3})*)]");
  private static final Pattern LABEL = Pattern.compile("([\\w.-]+):");
  private static final int MOST_RANGES = 6;
  private static final String PLURAL = "(s)";
  private static final String UNSET = "unset";

  private final Declaration declaration;
  private final Context context;
  private String latestValue = "";

  /** What a phrase needs to know beyond its own settings. */
  interface Context {
    Set<String> facts();

    /** The alternatives for a step or a list of steps, in words. */
    String steps(List<Node> chains);

    /** What these settings make in another language; empty for a method in Java. */
    Optional<String> estimator(Settings settings);
  }

  private Phrase(Declaration declaration, Context context) {
    this.declaration = declaration;
    this.context = context;
  }

  static String of(Declaration declaration, List<Settings> variants, Context context) {
    Phrase phrase = new Phrase(declaration, context);
    String words = declaration.phrase();
    return (words.isEmpty() ? declaration.name() : phrase.fill(words, variants))
        + phrase.otherKeys(variants)
        + phrase.otherSources();
  }

  /** Whether a phrase has a mark for a key. */
  static boolean mentions(String phrase, Parameter<?> key) {
    return Pattern.compile("\\{" + Pattern.quote(key.name()) + "[}:|]").matcher(phrase).find();
  }

  /** Without a phrase, nothing says what the defaults mean, so they are given too. */
  private String otherKeys(List<Settings> variants) {
    String keys =
        declaration.parameters().stream()
            .filter(key -> !mentions(declaration.phrase(), key))
            .filter(
                key ->
                    variants.stream()
                        .anyMatch(
                            own ->
                                own.has(key)
                                    || (declaration.phrase().isEmpty()
                                        && value(key, own).isPresent())))
            .map(key -> key.name() + " = " + words(key, variants, Node::text))
            .collect(Collectors.joining(", "));
    return keys.isEmpty() ? "" : " (" + keys + ")";
  }

  private String otherSources() {
    List<Citation> marked =
        MARK.matcher(declaration.phrase())
            .results()
            .flatMap(mark -> sources(mark.group(1)).stream())
            .toList();
    Citation[] others =
        declaration.sources().stream()
            .filter(work -> !marked.contains(work))
            .toArray(Citation[]::new);
    return others.length == 0 ? "" : " " + Bibliography.cite(others);
  }

  /** The sources with these numbers, or none if one is missing. */
  private List<Citation> sources(String numbers) {
    int[] indices =
        Arrays.stream(numbers.split(", ")).mapToInt(n -> Integer.parseInt(n) - 1).toArray();
    return IntStream.of(indices).allMatch(i -> i >= 0 && i < declaration.sources().size())
        ? IntStream.of(indices).mapToObj(declaration.sources()::get).toList()
        : List.of();
  }

  private String fill(String words, List<Settings> variants) {
    StringBuilder text = new StringBuilder();
    int at = 0;
    while (at < words.length()) {
      Matcher mark = MARK.matcher(words).region(at, words.length());
      List<String> parts = words.charAt(at) == '{' ? parts(words, at) : List.of();
      if (!parts.isEmpty()) {
        String inside = String.join("|", parts);
        text.append(resolve(parts, variants).orElse("{" + inside + "}"));
        at += inside.length() + 2;
      } else if (mark.lookingAt() && !sources(mark.group(1)).isEmpty()) {
        text.append(Bibliography.cite(sources(mark.group(1)).toArray(Citation[]::new)));
        at = mark.end();
      } else if (words.startsWith(PLURAL, at)) {
        text.append(latestValue.equals("1") ? "" : "s");
        at += PLURAL.length();
      } else {
        text.append(words.charAt(at++));
      }
    }
    return text.toString();
  }

  /** What stands between an opening brace and its partner, cut at its own bars. */
  private static List<String> parts(String words, int open) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = open + 1;
    for (int at = open; at < words.length(); at++) {
      char c = words.charAt(at);
      depth += (c == '{' ? 1 : 0) - (c == '}' ? 1 : 0);
      if (depth == 0 || (c == '|' && depth == 1)) {
        parts.add(words.substring(from, at));
        from = at + 1;
      }
      if (depth == 0) {
        return parts;
      }
    }
    return List.of();
  }

  private Optional<String> resolve(List<String> parts, List<Settings> variants) {
    String head = parts.get(0);
    if (head.startsWith("if ")) {
      boolean holds = Arrays.stream(head.split(" ")).skip(1).anyMatch(context.facts()::contains);
      int chosen = holds ? 1 : 2;
      return Optional.of(chosen < parts.size() ? fill(parts.get(chosen), variants) : "");
    }
    if (head.equals("estimator") && context.estimator(variants.get(0)).isPresent()) {
      return Optional.of(
          Words.either(variants.stream().flatMap(own -> context.estimator(own).stream())));
    }
    String[] nameAndForm = head.split(":", 2);
    return declaration.parameters().stream()
        .filter(key -> key.name().equals(nameAndForm[0]))
        .findFirst()
        .map(
            key ->
                parts.size() > 1
                    ? choose(key, parts.subList(1, parts.size()), variants)
                    : inForm(key, nameAndForm.length > 1 ? nameAndForm[1] : "", variants));
  }

  private String choose(Parameter<?> key, List<String> branches, List<Settings> variants) {
    Map<String, List<Settings>> byBranch =
        variants.stream()
            .collect(
                Collectors.groupingBy(
                    own -> branch(value(key, own), branches),
                    LinkedHashMap::new,
                    Collectors.toList()));
    List<String> texts =
        byBranch.entrySet().stream().map(e -> fill(e.getKey(), e.getValue())).distinct().toList();
    List<String> said = texts.stream().filter(text -> !text.isEmpty()).toList();
    if (said.isEmpty()) {
      return "";
    }
    String others =
        said.stream()
            .skip(1)
            .map(text -> " or " + text.replaceFirst("^[, ]+", ""))
            .collect(Collectors.joining());
    String all = said.get(0) + others;
    return said.size() == texts.size()
        ? all
        : all.stripTrailing() + " (or not)" + (all.endsWith(" ") ? " " : "");
  }

  private static String branch(Optional<Node> value, List<String> branches) {
    String wanted = value.map(Phrase::unwrapped).map(Node::canonical).orElse(UNSET);
    for (String branch : branches) {
      Matcher label = LABEL.matcher(branch);
      if (!label.lookingAt() && value.isPresent()) {
        return branch;
      }
      if (label.lookingAt() && label.group(1).equals(wanted)) {
        return branch.substring(label.end());
      }
    }
    return "";
  }

  private static Node unwrapped(Node node) {
    return node instanceof Node.Sequence list && list.items().size() == 1
        ? list.items().get(0)
        : node;
  }

  private String inForm(Parameter<?> key, String form, List<Settings> variants) {
    List<Node> given = variants.stream().flatMap(own -> value(key, own).stream()).toList();
    String text =
        switch (form) {
          case "range" -> Words.either(given.stream().map(NodeWords::ranges), MOST_RANGES);
          case "steps" -> context.steps(given);
          case "sets" -> sets(given, variants.get(0).get(key) instanceof Node.Mapping);
          default -> words(key, variants, NodeWords::plain);
        };
    latestValue = text;
    return text;
  }

  /** "(1) ... and (2) ...", or by their names. Alternatives with the same sets are told as one. */
  private String sets(List<Node> alternatives, boolean named) {
    Map<List<String>, List<List<Node>>> byNames = new LinkedHashMap<>();
    for (Node node : alternatives) {
      List<Node> sets =
          named && node instanceof Node.Mapping map
              ? map.entries().stream().map(Node.Entry::value).toList()
              : NodeWords.items(node);
      List<String> names =
          named && node instanceof Node.Mapping map
              ? map.entries().stream().map(Node.Entry::key).toList()
              : IntStream.rangeClosed(1, sets.size()).mapToObj(Integer::toString).toList();
      byNames.computeIfAbsent(names, own -> new ArrayList<>()).add(sets);
    }
    return Words.either(
        byNames.entrySet().stream()
            .map(
                e ->
                    Words.all(
                        IntStream.range(0, e.getKey().size())
                            .mapToObj(
                                i ->
                                    "(%s) %s"
                                        .formatted(
                                            e.getKey().get(i),
                                            context.steps(
                                                e.getValue().stream()
                                                    .map(own -> own.get(i))
                                                    .toList()))))));
  }

  private static String words(
      Parameter<?> key, List<Settings> variants, Function<Node, String> form) {
    return Words.either(
        variants.stream().map(own -> value(key, own).map(form).orElse("the default")));
  }

  /** As written, or else the default. An empty list is no value. */
  private static Optional<Node> value(Parameter<?> key, Settings settings) {
    return settings
        .written(key.name())
        .or(
            () ->
                Optional.of(key.fallbackText())
                    .filter(text -> !text.isEmpty())
                    .map(text -> YamlReader.value(text, settings.place())))
        .filter(node -> !(node instanceof Node.Sequence list && list.items().isEmpty()));
  }
}
