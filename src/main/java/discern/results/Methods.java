package discern.results;

import discern.config.Node;
import discern.config.Parameter;
import discern.study.Simulation;
import discern.study.StudyKeys;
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

  /** The values that a block's key has in the cells; a block without the key has the fallback. */
  private List<String> values(Parameter<? extends Node> block, String key, String fallback) {
    return plan.study().cells().stream()
        .<Node>map(cell -> cell.settings().get(block))
        .map(node -> node instanceof Node.Mapping map ? map.get(key) : Optional.<Node>empty())
        .map(value -> value.map(Node::text).orElse(fallback))
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }

  private String inProtocol(String key, String fallback) {
    return String.join(" or ", values(StudyKeys.PROTOCOL, key, fallback));
  }

  private String origin() {
    List<String> generators = values(StudyKeys.DATA, "simulate", "");
    String simulated =
        "Data were simulated with the " + String.join(" or ", generators) + " generator";
    if (plan.study().cells().stream().allMatch(cell -> cell.source() instanceof Simulation)) {
      return simulated + keys("data", "simulate");
    }
    return (generators.isEmpty() ? "Epochs were read from " : simulated + " or read from ")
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
            "test");
  }

  private String data() {
    List<Survey> surveys = plan.surveys();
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
            .formatted(origin(), shape, Words.list(classes, MOST_NAMED));
    List<Survey> counted = surveys.stream().filter(s -> !s.classCounts().isEmpty()).toList();
    if (counted.isEmpty()) {
      return text;
    }
    long subjects = counted.stream().map(Survey::subject).distinct().count();
    return "%s %s gave %s trials%s."
        .formatted(
            text,
            subjects == 1 ? "One subject" : "The " + Words.count(subjects, "subject"),
            Words.range(counted.stream().mapToInt(Survey::trials)),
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
    String type =
        plan.study().cells().stream()
            .map(cell -> cell.settings().get(StudyKeys.PROTOCOL))
            .map(node -> node instanceof Node.Mapping map ? map.get("type").orElseThrow() : node)
            .map(Node::text)
            .distinct()
            .collect(Collectors.joining(" or "));
    String order = inProtocol("order", "first");
    String each = "At each training size (" + sizes + " trials), ";
    String text =
        switch (type.equals("learning-curve") ? order : type) {
          case "monte-carlo" ->
              each
                  + repetitions
                  + " independent training sets were drawn"
                  + stopping()
                  + ". "
                  + testing();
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
                  + inProtocol("folds", "5")
                  + " folds ("
                  + repetitions
                  + " splits in all), stratified or, where epochs overlap, contiguous.";
          case "leave-one-out" ->
              "Pipelines were tested on one "
                  + inProtocol("by", "group")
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

  private String testing() {
    String sizes = inProtocol("test-size", "");
    return sizes.isEmpty()
        ? "Linear rules on two Gaussian classes were scored exactly on the population, and any others on "
            + Words.whole(MonteCarlo.DEFAULT_TEST_SIZE)
            + " new trials."
        : "Each rule was tested on " + sizes + " new trials.";
  }

  private String stopping() {
    return given("protocol", "repetitions").orElse(null) instanceof Node.Mapping precision
        ? ", until the means had a set precision (" + prose(precision) + ")"
        : "";
  }

  private String rest() {
    if (!values(StudyKeys.DATA, "test", "").isEmpty()) {
      return "the declared test set";
    }
    boolean purged = inProtocol("purge", "false").equalsIgnoreCase("true");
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
    List<String> seeds =
        plan.study().cells().stream().map(cell -> Long.toString(cell.seed())).distinct().toList();
    return "Computations used discern %s with the %s %s."
        .formatted(
            RunRecord.productVersion(),
            seeds.size() == 1 ? "seed" : "seeds",
            Words.list(seeds, MOST_NAMED));
  }
}
