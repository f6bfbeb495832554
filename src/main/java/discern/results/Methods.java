package discern.results;

import discern.config.Node;
import discern.study.metric.Measure;
import discern.study.protocol.MonteCarlo;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A paragraph on how the results were made, for the methods section of a paper. */
final class Methods {
  private static final int MOST_NAMED = 30;

  private final Answers answers;
  private final Plan plan;
  private final Node.Mapping study;

  private Methods(Answers answers) {
    this.answers = answers;
    this.plan = answers.plan;
    this.study = plan.study().file().root();
  }

  static String of(Answers answers) {
    Methods m = new Methods(answers);
    return Stream.of(
            m.data(),
            m.grid(),
            m.protocol(),
            m.pipelines(),
            m.intervals(),
            m.tests(),
            m.calibration(),
            m.software())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private Optional<Node> given(String block, String key) {
    return study.get(block).orElse(null) instanceof Node.Mapping map
        ? map.get(key)
        : Optional.empty();
  }

  /** A block's keys, in brackets. */
  private String keys(String block, String... except) {
    Node node = study.get(block).orElseThrow();
    for (String key : except) {
      node = node instanceof Node.Mapping map ? map.without(key) : node;
    }
    String text = prose(node);
    return text.isEmpty() ? "" : " (" + text + ")";
  }

  /** A part of the study without YAML's punctuation: "filter (band [1, 30], order 4)". */
  private static String prose(Node node) {
    if (node instanceof Node.Sequence list) {
      List<String> items = list.items().stream().map(Methods::prose).toList();
      return list.items().stream().allMatch(Node.Scalar.class::isInstance)
          ? "[" + String.join(", ", items) + "]"
          : String.join("; ", items);
    }
    if (node instanceof Node.Mapping map) {
      return map.entries().stream().map(Methods::prose).collect(Collectors.joining(", "));
    }
    return node.text().matches("\\$[^$].*") ? "by " + node.text().substring(1) : node.text();
  }

  private static String prose(Node.Entry entry) {
    if (entry.value().text().equals("$" + entry.key())) {
      return entry.key() + " varied";
    }
    String value = prose(entry.value());
    boolean simple = entry.value() instanceof Node.Scalar || value.matches("\\[[^\\]]*]");
    return entry.key() + (simple ? " " + value : " (" + value + ")");
  }

  private static String steps(Node pipeline) {
    return pipeline instanceof Node.Sequence steps
        ? steps.items().stream().map(Methods::prose).collect(Collectors.joining(", then "))
        : prose(pipeline);
  }

  private String data() {
    List<Survey> surveys = plan.surveys();
    String origin =
        given("data", "simulate")
            .map(
                name ->
                    "Data were simulated with the "
                        + name.text()
                        + " generator"
                        + keys("data", "simulate"))
            .orElseGet(
                () ->
                    "Epochs were read from "
                        + Words.count(plan.hashes().size(), "file")
                        + keys(
                            "data",
                            "files",
                            "source",
                            "signal",
                            "events",
                            "label",
                            "label-file",
                            "axes",
                            "classes",
                            "test"));
    String shape =
        surveys.stream().allMatch(s -> s.layout().length() == 1)
            ? Words.range(surveys.stream().mapToInt(s -> s.layout().features())) + " features"
            : Words.range(surveys.stream().mapToInt(s -> s.layout().channels()))
                + " channels × "
                + Words.range(surveys.stream().mapToInt(s -> s.layout().length()))
                + " samples";
    List<String> classes = surveys.stream().flatMap(s -> s.classes().stream()).distinct().toList();
    String text =
        "%s. Each trial had %s and belonged to one of the classes %s."
            .formatted(origin, shape, Words.list(classes, MOST_NAMED));
    List<Survey> counted = surveys.stream().filter(s -> !s.classCounts().isEmpty()).toList();
    if (counted.isEmpty()) {
      return text;
    }
    long subjects = counted.stream().map(Survey::subject).distinct().count();
    return "%s %s gave %s trials%s."
        .formatted(
            text,
            subjects == 1 ? "One subject" : "The " + Words.count(subjects, "subject"),
            Words.range(
                counted.stream().mapToInt(s -> s.classCounts().stream().mapToInt(n -> n).sum())),
            subjects == 1 ? "" : " each");
  }

  private String grid() {
    List<String> axes =
        plan.study().grid().axes().stream()
            .map(
                axis ->
                    axis.column().name()
                        + " = "
                        + Words.list(axis.values().stream().map(Node::text).toList(), MOST_NAMED))
            .toList();
    return axes.isEmpty()
        ? ""
        : "The study was run for "
            + (axes.size() > 1 ? "every combination of " : "")
            + String.join("; ", axes)
            + ".";
  }

  private String protocol() {
    String sizes = Words.range(answers.summaries().stream().mapToInt(s -> s.point().size()));
    String repetitions =
        Words.range(answers.summaries().stream().mapToInt(s -> s.count() + s.failed()));
    String type = given("protocol", "type").orElse(study.get("protocol").orElseThrow()).text();
    String order = given("protocol", "order").map(Node::text).orElse("first");
    String each = "At each training size (" + sizes + " trials), ";
    String text =
        switch (type.equals("learning-curve") ? order : type) {
          case "monte-carlo" ->
              each
                  + repetitions
                  + " independent training sets were drawn"
                  + stopping()
                  + ". "
                  + given("protocol", "test-size")
                      .map(size -> "Each rule was tested on " + size.text() + " new trials.")
                      .orElse(
                          "Linear rules on two Gaussian classes were scored exactly on the population, and any others on "
                              + Words.whole(MonteCarlo.DEFAULT_TEST_SIZE)
                              + " new trials.");
          case "first" ->
              each
                  + "pipelines were trained on a subject's first trials and tested on "
                  + rest()
                  + ".";
          case "random" ->
              each
                  + "pipelines were trained on "
                  + repetitions
                  + " stratified random subsets of a subject's trials and tested on one held-out set"
                  + keys("protocol", "type", "order", "train-sizes", "repetitions")
                  + ".";
          case "holdout" ->
              "Pipelines were trained on a subject's first "
                  + sizes
                  + " trials and tested on "
                  + rest()
                  + ".";
          case "k-fold" ->
              "Pipelines were cross-validated within each subject in "
                  + given("protocol", "folds").map(Node::text).orElse("5")
                  + " folds ("
                  + repetitions
                  + " splits in all), stratified or, where epochs overlap, contiguous.";
          case "leave-one-out" ->
              "Pipelines were tested on one "
                  + given("protocol", "by").map(Node::text).orElse("group")
                  + " at a time and trained on the others.";
          default ->
              "Training sets of "
                  + sizes
                  + " trials were made by the protocol "
                  + type
                  + keys("protocol", "type")
                  + ".";
        };
    return text + " All pipelines saw the same training and test data.";
  }

  private String stopping() {
    return given("protocol", "repetitions").orElse(null) instanceof Node.Mapping precision
        ? ", until the means had a set precision (" + prose(precision) + ")"
        : "";
  }

  private String rest() {
    if (given("data", "test").isPresent()) {
      return "the declared test set";
    }
    boolean purged =
        given("protocol", "purge").filter(flag -> flag.text().equalsIgnoreCase("true")).isPresent();
    return purged ? "those of the rest that share no samples with them" : "the rest";
  }

  private String pipelines() {
    List<String> named = new ArrayList<>();
    for (String name : Reduction.plannedPipelines(plan)) {
      named.add(name + given("pipelines", name).map(own -> ": " + steps(own)).orElse(""));
    }
    List<String> measures =
        plan.measures().entrySet().stream()
            .filter(e -> e.getValue() != Measure.Goal.NONE)
            .map(e -> Words.measure(e.getKey()))
            .toList();
    long failed = answers.summaries().stream().mapToLong(Summary::failed).sum();
    return "The pipelines were as follows. "
        + String.join(". ", named.subList(0, Math.min(MOST_NAMED, named.size())))
        + (named.size() > MOST_NAMED ? ". The study file has the others." : ".")
        + (measures.isEmpty()
            ? ""
            : " They were scored by " + Words.list(measures, MOST_NAMED) + ".")
        + (failed == 0
            ? ""
            : " Failed fits ("
                + Words.whole((double) failed)
                + ") were left out of the means, and with their partners out of the comparisons.");
  }

  private String intervals() {
    Set<String> sentences = new LinkedHashSet<>();
    for (Survey survey : plan.surveys()) {
      sentences.add(
          switch (survey.design().dependence()) {
            case INDEPENDENT -> "Means are given with 95 % t intervals over repetitions.";
            case FOLDS ->
                "Within a subject, 95 % intervals use the variance over folds as corrected by Nadeau and Bengio (2003).";
            case FIXED_TEST_SET ->
                "Within a subject, 95 % intervals come from a jackknife over test trials, in contiguous blocks where epochs overlap"
                    + (survey.design().repetitions() > 1
                        ? ", plus the variance between training subsets corrected for their overlap."
                        : ", and are conditional on the training set.");
          });
    }
    if (answers.settings.stream().anyMatch(Setting::isPooled)) {
      sentences.add("Means over subjects are given with t intervals.");
    }
    return String.join(" ", sentences);
  }

  private String tests() {
    List<String> tests =
        answers.comparisons.stream()
            .map(c -> c.difference().method())
            .distinct()
            .flatMap(method -> test(method).stream())
            .toList();
    return tests.isEmpty()
        ? ""
        : "Pipelines were compared in pairs by "
            + String.join(" or ", tests)
            + ", two-sided at the 5 % level; p-values were adjusted by Holm's (1979) method over all pairs and settings of a metric.";
  }

  private static Optional<String> test(String method) {
    return Optional.ofNullable(
        switch (method) {
          case "paired-t" -> "paired t tests over repetitions";
          case "corrected-t" -> "corrected resampled t tests over folds";
          case "jackknife-t" -> "jackknife t tests over test trials";
          case "mcnemar" -> "exact McNemar tests";
          case "sign-flip" -> "exact sign-flip tests over subjects";
          case "wilcoxon" -> "Wilcoxon signed-rank tests over subjects";
          default -> null;
        });
  }

  private String calibration() {
    return answers.calibrations.isEmpty()
        ? ""
        : "The training size needed for a score is the one from which the mean curve stays at that score or better, interpolated in the logarithm of the size and never extrapolated.";
  }

  private String software() {
    return "Computations used discern %s with the seed %s."
        .formatted(
            RunRecord.productVersion(),
            study.get("seed").map(Node::text).orElse(Long.toString(plan.study().cell(0).seed())));
  }
}
