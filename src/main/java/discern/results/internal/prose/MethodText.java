package discern.results.internal.prose;

import discern.config.Catalogue;
import discern.config.Citation;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.internal.ForeignMethod;
import discern.model.ClassifierPlugin;
import discern.model.StepPlugin;
import discern.results.internal.Groups;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Puts the methods that a study names in words, and collects the works and libraries behind them.
 * Each is given as the alternatives that the grid and inner cross-validation make of it.
 */
final class MethodText {
  private final Catalogue catalogue;
  private final Set<String> facts;
  private final List<Citation> sources = new ArrayList<>();
  private final Map<String, String> versions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** {@code facts} are those of the study that a phrase may ask for. */
  MethodText(Catalogue catalogue, Set<String> facts) {
    this.catalogue = catalogue;
    this.facts = facts;
  }

  /** The works that the methods so far have declared, whether or not their phrases cited them. */
  List<Citation> sources() {
    return sources;
  }

  /** Those of Python and of the libraries that the estimators so far come from. */
  Map<String, String> versions() {
    return versions;
  }

  /** A pipeline's steps and classifier, each in words. */
  List<String> pipeline(List<Node> alternatives) {
    return chain(alternatives, true, facts);
  }

  /** A metric, an analysis or a generator. */
  String method(Class<? extends Plugin<?>> kind, List<Node> alternatives) {
    return method(kind, alternatives, facts);
  }

  static String inTurn(List<String> steps) {
    boolean commas =
        steps.stream().anyMatch(step -> step.replaceAll("\\([^()]*\\)", "").contains(","));
    return String.join(commas ? "; then " : ", then ", steps);
  }

  /**
   * Alternatives that differ in one method at most are told side by side. Others are told one after
   * another, since mixing their steps would describe pipelines that were not run.
   */
  private List<String> chain(List<Node> alternatives, boolean classifies, Set<String> known) {
    List<List<Node>> chains = alternatives.stream().map(NodeWords::items).toList();
    List<List<Node>> kinds = Groups.by(alternatives, MethodText::names);
    int length = chains.get(0).size();
    boolean alike =
        chains.stream().allMatch(own -> own.size() == length)
            && IntStream.range(0, length)
                    .filter(
                        i -> chains.stream().map(own -> name(own.get(i))).distinct().count() > 1)
                    .count()
                <= 1;
    if (!alike) {
      return List.of(
          "either "
              + Words.either(
                  IntStream.range(0, kinds.size())
                      .mapToObj(
                          k ->
                              "(%d) %s".formatted(k + 1, whole(kinds.get(k), classifies, known)))));
    }
    List<String> steps = new ArrayList<>();
    Set<String> before = new HashSet<>(known);
    for (int i = 0; i < length; i++) {
      int at = i;
      List<Node> uses = chains.stream().map(own -> own.get(at)).toList();
      steps.add(
          method(
              classifies && i == length - 1 ? ClassifierPlugin.class : StepPlugin.class,
              uses,
              Set.copyOf(before)));
      uses.forEach(use -> before.add(name(use)));
    }
    return steps;
  }

  private String whole(List<Node> alternatives, boolean classifies, Set<String> known) {
    List<String> steps = chain(alternatives, classifies, known);
    return steps.isEmpty() ? "the unchanged input" : String.join(", then ", steps);
  }

  private static List<String> names(Node chain) {
    return NodeWords.items(chain).stream().map(MethodText::name).toList();
  }

  static String name(Node use) {
    return Catalogue.use("method", use).key();
  }

  private String method(Class<? extends Plugin<?>> kind, List<Node> uses, Set<String> known) {
    List<List<Node>> byName = Groups.by(uses, MethodText::name);
    return (byName.size() > 1 ? "either " : "")
        + Words.either(byName.stream().map(own -> phrase(kind, own, known)));
  }

  private String phrase(Class<? extends Plugin<?>> kind, List<Node> uses, Set<String> known) {
    Plugin<?> plugin = catalogue.find(kind, "method", name(uses.get(0)), uses.get(0).place());
    Declaration declaration = plugin.declaration();
    sources.addAll(declaration.sources());
    List<Settings> variants =
        Groups.by(uses, Node::text).stream()
            .map(
                same ->
                    Settings.read(
                        declaration, Catalogue.use("method", same.get(0)).value(), catalogue))
            .toList();
    return Phrase.of(
        declaration,
        variants,
        new Phrase.Context() {
          @Override
          public Set<String> facts() {
            return known;
          }

          @Override
          public String steps(List<Node> chains) {
            return whole(
                chains.isEmpty()
                    ? List.of(new Node.Sequence(List.of(), uses.get(0).place()))
                    : chains,
                false,
                facts);
          }

          @Override
          public Optional<String> estimator(Settings settings) {
            if (!(plugin.configure(settings) instanceof ForeignMethod method)) {
              return Optional.empty();
            }
            versions.putAll(method.description().versions());
            return Optional.of(method.description().text());
          }
        });
  }
}
