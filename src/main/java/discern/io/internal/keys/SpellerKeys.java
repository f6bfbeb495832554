package discern.io.internal.keys;

import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What {@code data.speller} says. Without a {@code variable} and {@code flashes}, each run is a
 * selection.
 *
 * @param code the field that says what flashed; without it, each event's own value does
 * @param variable the field that tells selections apart
 * @param flashes how many a selection has
 * @param sets the codes of each; none if all codes form one set
 * @param pause the seconds between two selections
 */
public record SpellerKeys(
    Optional<String> code,
    Optional<String> variable,
    Optional<Integer> flashes,
    List<List<String>> sets,
    Optional<Double> secondsPerFlash,
    double pause,
    boolean dropsIdle) {
  public static final String RUN = "run";

  private enum Idle {
    KEEP,
    DROP
  }

  private static final Parameter<Optional<String>> CODE =
      Parameter.optional(
          "code",
          Type.text(),
          "The variable, column, channel or event field that says what flashed. Default: each event's own value.");
  private static final Parameter<Node> SELECTION =
      Parameter.withDefault(
          "selection",
          Type.node("")
              .where(
                  "run, a variable's name, or a whole number of flashes, at least 2",
                  SpellerKeys::isSelection),
          RUN,
          "What one selection is. For a variable that is itself called run, write `{variable: run}`.");
  private static final Parameter<Optional<List<List<String>>>> SETS =
      Parameter.optional(
          "sets",
          Type.of(
              "lists of two codes or more, such as [[1, 2, 3], [4, 5, 6]]", SpellerKeys::parseSets),
          "The sets of codes, of which a selection takes one each, such as columns and rows. Default: one set of all codes.");
  private static final Parameter<Optional<Double>> SECONDS =
      Parameter.optional(
          "seconds-per-flash",
          Type.positive(),
          "From one flash's onset to the next. Default: the median of that in a continuous recording.");
  private static final Parameter<Double> PAUSE =
      Parameter.withDefault(
          "pause", Type.nonNegative(), "0", "The seconds between two selections.");
  private static final Parameter<Idle> IDLE =
      Parameter.withDefault(
          "idle",
          Type.choice(Idle.class),
          "keep",
          "Whether the epochs of selections without a target are kept, as non-targets.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "speller",
          "Under `data`: which flashes make a selection, for its accuracy and bit rate.",
          CODE,
          SELECTION,
          SETS,
          SECONDS,
          PAUSE,
          IDLE);

  /** The times change no row of scores, and so do not define the data. */
  public static final Parameter<Optional<Node.Mapping>> SPELLER =
      Parameter.optional(
          "speller",
          Type.mapping("keys such as {code: StimulusCode, selection: run}")
              .withCanonical(
                  node ->
                      Type.node("")
                          .canonical()
                          .apply(
                              node instanceof Node.Mapping keys
                                  ? keys.without(SECONDS.name()).without(PAUSE.name())
                                  : node)),
          "Which flashes make a selection, for the tables of its accuracy and bit rate.");

  public static Optional<SpellerKeys> of(Settings data) {
    return data.get(SPELLER).map(node -> read(node, data));
  }

  private static SpellerKeys read(Node.Mapping node, Settings data) {
    Optional<Node> targets = node.get(TargetKeys.TARGETS.name());
    if (targets.isPresent()) {
      String cause =
          "'targets' gives the epochs their labels, so it belongs under data, beside speller.";
      throw targets.get().place().refuse(cause);
    }

    Settings keys = Settings.read(DECLARATION, node, data.catalogue());
    List<List<String>> sets = keys.get(SETS).orElse(List.of());
    Set<String> seen = new HashSet<>();
    for (String code : sets.stream().flatMap(List::stream).toList()) {
      if (!seen.add(code)) {
        throw keys.refuse(SETS, "the code " + code + " is given twice in sets.");
      }
    }
    Node selection = keys.get(SELECTION);
    return new SpellerKeys(
        keys.get(CODE),
        variableIn(selection),
        Type.integer(2).parser().apply(selection),
        sets,
        keys.get(SECONDS),
        keys.get(PAUSE),
        keys.get(IDLE) == Idle.DROP);
  }

  private static boolean isSelection(Node node) {
    return node.text().equals(RUN)
        || variableIn(node).isPresent()
        || Type.integer(2).parser().apply(node).isPresent();
  }

  private static Optional<String> variableIn(Node node) {
    if (node instanceof Node.Mapping keys) {
      return keys.get("variable")
          .filter(name -> keys.entries().size() == 1)
          .flatMap(Type.text().parser());
    }
    return node instanceof Node.Scalar name
            && name.kind() == Node.Kind.TEXT
            && !name.text().equals(RUN)
        ? Optional.of(name.text())
        : Optional.empty();
  }

  /** A plain list of codes is one set. */
  private static Optional<List<List<String>>> parseSets(Node node) {
    Type<List<String>> set =
        ClassMap.LABEL.map(ClassMap::plain).list().where("", codes -> codes.size() > 1);
    return set.list().parser().apply(node);
  }

  /**
   * The speller of a separate test set, which may read its codes and selections from other fields.
   */
  public static Node ofTestSet(Settings data, Node written) {
    Node.Mapping merged =
        data.get(SPELLER)
            .orElseThrow(
                () ->
                    written
                        .place()
                        .refuse(
                            "speller belongs under data. Under test, give only the variables that differ."));
    for (Node.Entry entry : SPELLER.type().read(SPELLER.name(), written).orElseThrow().entries()) {
      boolean renames =
          entry.key().equals(CODE.name())
              || (entry.key().equals(SELECTION.name())
                  && variableIn(entry.value()).isPresent()
                  && merged.get(entry.key()).flatMap(SpellerKeys::variableIn).isPresent());
      if (!renames
          && !merged
              .get(entry.key())
              .map(Node::canonical)
              .equals(Optional.of(entry.value().canonical()))) {
        throw entry
            .place()
            .refuse(
                "the test set's speller may differ only in the variables that code and selection name, not in '"
                    + entry.key()
                    + "'.");
      }
      merged = merged.with(entry.key(), entry.value());
    }
    return merged;
  }

  public boolean isByRun() {
    return variable.isEmpty() && flashes.isEmpty();
  }

  /** The variables or columns that it reads. */
  public Stream<String> fields() {
    return Stream.concat(code.stream(), variable.stream());
  }
}
