package discern.model;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.Node;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.data.Origin;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A pipeline in which values are written as {@code {cv: [a, b]}}. Every combination of them is a
 * candidate, fitted whole within each fold; the best is fitted once more on all training rows.
 */
@Internal
public final class Tuning implements Classifier {
  private static final Parameter<Node> VALUES =
      Parameter.required(
          "cv", Type.node("a list"), "The values to choose from; of equal ones, the first wins.");
  private static final Parameter<Integer> FOLDS =
      Parameter.withDefault(
          "folds",
          Type.integer(2),
          Integer.toString(CrossValidation.DEFAULT.folds()),
          "The number of folds, or the trials of the rarest class if those are fewer.");
  private static final Parameter<CrossValidation.Criterion> METRIC =
      Parameter.withDefault(
          "metric",
          Type.choice(CrossValidation.Criterion.class),
          Type.word(CrossValidation.DEFAULT.criterion()),
          "What to maximize, as a mean over the folds.");

  public static final Declaration DECLARATION =
      Declaration.of(
          "cv",
          "Stands for any value in a pipeline, which cross-validation on the training rows then"
              + " chooses: {knn: {k: {cv: [1, 5, 15]}}}.",
          VALUES,
          FOLDS,
          METRIC);

  private static final int MOST_CANDIDATES = 1000;

  private final List<Pipeline> candidates;

  /** For each candidate, the value that it gives each open parameter. */
  private final List<Map<String, String>> values;

  private final CrossValidation validation;
  private final List<Node> variants;

  /** A value that is left open, and the keys that lead to it, such as {@code knn.k}. */
  private record Choice(Node node, String path) {}

  private Tuning(
      List<Pipeline> candidates,
      List<Map<String, String>> values,
      CrossValidation validation,
      List<Node> variants) {
    this.variants = variants;
    this.candidates = candidates;
    this.values = values;
    this.validation = validation;
  }

  /** Whether a pipeline, as written, leaves a value to be chosen. */
  static boolean isAskedFor(Node pipeline) {
    return firstChoice(pipeline, "").isPresent();
  }

  /**
   * Only the steps that all candidates begin with and that learn nothing stay outside the folds.
   */
  static Pipeline read(Node node, Catalogue catalogue) {
    List<Settings> choices = new ArrayList<>();
    List<Pipeline> candidates = new ArrayList<>();
    List<Node> variants = new ArrayList<>();
    List<Map<String, String>> values = new ArrayList<>();
    expand(
        node,
        catalogue,
        Map.of(),
        choices,
        (candidate, own) -> {
          variants.add(candidate);
          candidates.add(Pipeline.read(candidate, catalogue));
          values.add(own);
          if (candidates.size() > MOST_CANDIDATES) {
            throw node.place()
                .refuse("the 'cv' lists give more than " + MOST_CANDIDATES + " combinations.");
          }
        });
    CrossValidation validation =
        new CrossValidation(agreed(choices, FOLDS), agreed(choices, METRIC));
    List<Stage> common = candidates.get(0).fixedStages();
    for (Pipeline candidate : candidates) {
      common = commonStart(common, candidate.stages());
    }
    int outside = common.size();
    Tuning tuning =
        new Tuning(
            candidates.stream().map(c -> c.from(outside)).toList(), values, validation, variants);
    return new Pipeline(common, tuning, tuning.definition());
  }

  private static void expand(
      Node node,
      Catalogue catalogue,
      Map<String, String> given,
      List<Settings> choices,
      BiConsumer<Node, Map<String, String>> candidates) {
    Choice choice = firstChoice(node, "").orElse(null);
    if (choice == null) {
      candidates.accept(node, given);
      return;
    }
    Settings settings = Settings.read(DECLARATION, choice.node(), catalogue);
    choices.add(settings);
    if (!(settings.get(VALUES) instanceof Node.Sequence values) || values.items().isEmpty()) {
      throw settings.refuse(VALUES, "'cv' must list the values to choose from, such as [1, 5].");
    }
    String name = choice.path().isEmpty() ? "step" : choice.path();
    for (Node value : values.items()) {
      Map<String, String> more = new LinkedHashMap<>(given);
      more.put(given.containsKey(name) ? name + " " + (given.size() + 1) : name, value.text());
      expand(replaceFirst(node, choice.node(), value), catalogue, more, choices, candidates);
    }
  }

  private static Node replaceFirst(Node tree, Node wanted, Node value) {
    boolean[] done = {false};
    return tree.replace(
        node -> {
          if (done[0] || !node.equals(wanted)) {
            return Optional.empty();
          }
          done[0] = true;
          return Optional.of(value);
        });
  }

  private static Optional<Choice> firstChoice(Node node, String path) {
    if (node instanceof Node.Mapping map) {
      // scikit-learn has a parameter of that name.
      return map.get(VALUES.name()).isPresent() && !path.endsWith("python.parameters")
          ? Optional.of(new Choice(map, path))
          : map.entries().stream()
              .flatMap(
                  e ->
                      firstChoice(e.value(), path.isEmpty() ? e.key() : path + "." + e.key())
                          .stream())
              .findFirst();
    }
    return node instanceof Node.Sequence list
        ? list.items().stream().flatMap(item -> firstChoice(item, path).stream()).findFirst()
        : Optional.empty();
  }

  /** The value that those of a pipeline's choices that give one agree on, or else the default. */
  private static <T> T agreed(List<Settings> choices, Parameter<T> key) {
    List<Settings> giving = choices.stream().filter(choice -> choice.has(key)).toList();
    T value = (giving.isEmpty() ? choices : giving).get(0).get(key);
    for (Settings choice : giving) {
      if (!value.equals(choice.get(key))) {
        throw choice.refuse(
            key, "a pipeline's values are chosen together, so give '" + key.name() + "' once.");
      }
    }
    return value;
  }

  private static List<Stage> commonStart(List<Stage> stages, List<Stage> others) {
    int count = 0;
    while (count < Math.min(stages.size(), others.size())
        && stages.get(count).definition().equals(others.get(count).definition())) {
      count++;
    }
    return stages.subList(0, count);
  }

  List<Pipeline> candidates() {
    return candidates;
  }

  /** Each candidate as a study would write it. */
  public List<Node> variants() {
    return variants;
  }

  /** What a Methods section says of the choice. */
  public String clause() {
    List<String> keys =
        values.stream()
            .flatMap(own -> own.keySet().stream())
            .map(path -> path.replaceAll(".*\\.| \\d+$", ""))
            .distinct()
            .map(key -> key.equals("step") ? "the method" : "“" + key + "”")
            .toList();
    return "cross-validation within each training set (up to %s folds) chose %s by %s"
        .formatted(
            validation.folds(),
            Listing.withAnd(keys, MOST_CANDIDATES),
            Type.word(validation.criterion()).replace('-', ' ').replace("auc", "AUC"));
  }

  private String definition() {
    return "cv {folds: %s, metric: %s, of: [%s]}"
        .formatted(
            validation.folds(),
            Type.word(validation.criterion()),
            candidates.stream().map(Pipeline::definition).collect(Collectors.joining(", ")));
  }

  @Override
  public Rule fit(Training training) {
    return chosen(training).fit(training);
  }

  /** The candidate that scores best on folds of a training set. */
  public Pipeline chosen(Training training) {
    int best = choose(training);
    Pipeline chosen = candidates.get(best);
    values.get(best).forEach(training::chose);
    training.note("chosen by inner cross-validation", chosen::definition);
    return chosen;
  }

  private static Epochs inOrderOfTime(Epochs rows) {
    Comparator<Origin> order =
        Comparator.comparingInt(Origin::trial).thenComparingInt(Origin::packet);
    return rows.select(
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(Comparator.comparing(rows::origin, order))
            .mapToInt(row -> row)
            .toArray());
  }

  private int choose(Training training) {
    try {
      int[] best =
          validation.best(
              training,
              candidates.size(),
              (fold, heldOut) ->
                  c ->
                      Rule.blindly(
                          fold.fit(candidates.get(c), training.key(), new HashMap<>()),
                          candidates.get(c).adapts() ? inOrderOfTime(heldOut) : heldOut));
      return best[0];
    } catch (FitException noChoice) {
      // A study is checked on a few rows, which may allow no fold. A value that does not suit the
      // data must be refused all the same, and only its fit can tell.
      for (Pipeline candidate : candidates) {
        try {
          candidate.fit(training);
        } catch (FitException alsoFailed) {
          // The first reason stands.
        }
      }
      throw noChoice;
    }
  }
}
