package discern.results.internal.prose;

import discern.config.Citation;
import discern.config.Node;
import discern.config.Plugin;
import discern.config.internal.citations.Bibliography;
import discern.config.internal.citations.Works;
import discern.data.internal.Stimuli;
import discern.model.Tuning;
import discern.results.RunRecord;
import discern.results.internal.Groups;
import discern.results.internal.inference.Inferences;
import discern.study.Cell;
import discern.study.Grid;
import discern.study.Study;
import discern.study.StudyKeys;
import discern.study.analysis.AnalysisPlugin;
import discern.study.internal.OverTime;
import discern.study.metric.MetricPlugin;
import discern.study.protocol.SourceScope;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How the results were made, for the Methods section of a paper, with the works that it cites. */
final class MethodsParagraph {
  private static final int MOST_NAMED = 30;
  private static final int MOST_WINDOWS = 6;
  private static final int LONGEST_REPEATED = 90;

  /** By the name of the distribution, in lower case. */
  private static final Map<String, Citation> LIBRARIES =
      Map.of(
          "scikit-learn",
          Works.PEDREGOSA_2011,
          "mne",
          Works.GRAMFORT_2013,
          "pyriemann",
          Works.PYRIEMANN,
          "moabb",
          Works.JAYARAM_2018);

  private final Plan plan;
  private final Study study;
  private final MethodText methods;
  private final String text;

  MethodsParagraph(Inferences inferences) {
    this.plan = inferences.plan();
    this.study = plan.study();
    this.methods = new MethodText(study.cell(0).settings().catalogue(), facts(plan));
    // The software comes last, when the libraries behind the pipelines are known.
    this.text =
        String.join(
            "\n\n",
            data(),
            new ProtocolText(plan, inferences.summaries()).text(),
            Words.sentences(pipelines(), overTime(), grid(), metrics(), patterns(), analyses()),
            Words.sentences(new StatisticsText(inferences).text(), software()));
  }

  /** The data, the protocol, the pipelines and the statistics, with an empty line between them. */
  String text() {
    return text;
  }

  List<Citation> references() {
    return Bibliography.citedIn(text, methods.sources());
  }

  private static Set<String> facts(Plan plan) {
    Set<String> facts = new HashSet<>();
    for (Survey survey : plan.surveys()) {
      if (survey.classes().size() > 2) {
        facts.add("multiclass");
      }
      if (plan.study().cell(survey.cell()).sources() != SourceScope.NONE) {
        facts.add("sources");
      }
      Stimuli.of(survey.classes())
          .filter(shown -> IntStream.range(0, survey.classes().size()).anyMatch(shown::isRest))
          .ifPresent(shown -> facts.add("rest"));
    }
    return facts;
  }

  private String data() {
    if (study.datasets().isEmpty()) {
      return Words.capitalized(new DataText(study, plan.surveys(), methods).text());
    }
    List<List<Survey>> sets =
        Groups.by(
            plan.surveys().stream().sorted(Comparator.comparingInt(Survey::cell)).toList(),
            s -> study.cell(s.cell()).dataset());
    return Words.sentences(
        "The study was run on " + Words.count(sets.size(), "data set") + ".",
        firstOf(
            sets,
            own ->
                "In “%s”, %s"
                    .formatted(
                        study.cell(own.get(0).cell()).dataset().orElseThrow(),
                        new DataText(study, own, methods).text())));
  }

  private static <T> String firstOf(List<T> items, Function<T, String> sentence) {
    return items.stream().limit(MOST_NAMED).map(sentence).collect(Collectors.joining(" "))
        + (items.size() > MOST_NAMED
            ? " The study file has the other " + (items.size() - MOST_NAMED) + "."
            : "");
  }

  /** A pipeline's steps in words, and how inner cross-validation chose among their settings. */
  private record Described(String name, List<String> steps, String tuning) {
    /** The number of leading steps that both have, short of a classifier. */
    int sharedWith(Described other) {
      return (int)
          IntStream.range(0, Math.min(steps.size(), other.steps.size()) - 1)
              .takeWhile(i -> steps.get(i).equals(other.steps.get(i)))
              .count();
    }

    String steps(int from, int to) {
      return MethodText.inTurn(steps.subList(from, to));
    }
  }

  private String pipelines() {
    List<Described> all = plan.pipelines().stream().map(this::describe).toList();
    int shared =
        all.size() == 1 ? 0 : all.stream().mapToInt(all.get(0)::sharedWith).min().orElseThrow();
    return Words.sentences(
        all.size() == 1 ? "" : "The study compared " + all.size() + " pipelines.",
        shared == 0 ? "" : "Each began with " + all.get(0).steps(0, shared) + ".",
        firstOf(all, own -> pipeline(own, all.subList(0, all.indexOf(own)), shared)));
  }

  /** A long start that an earlier pipeline has too is not told again. */
  private static String pipeline(Described own, List<Described> earlier, int shared) {
    int common = earlier.stream().mapToInt(own::sharedWith).max().orElse(shared);
    boolean refers = own.steps(shared, common).length() > LONGEST_REPEATED;
    String start = shared == 0 ? "used" : "went on with";
    if (refers) {
      start =
          "shared its first %s with “%s”, and went on with"
              .formatted(
                  common == 1 ? "step" : common + " steps",
                  earlier.stream()
                      .filter(other -> own.sharedWith(other) == common)
                      .findFirst()
                      .orElseThrow()
                      .name());
    }
    return "The pipeline “%s” %s %s%s."
        .formatted(
            own.name(),
            start,
            own.steps(refers ? common : shared, own.steps().size()),
            own.tuning());
  }

  private Described describe(String name) {
    List<Node> alternatives = new ArrayList<>();
    List<String> tunings = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (Cell cell : study.cells()) {
      Node written = cell.settings().get(StudyKeys.PIPELINES).get(name).orElse(null);
      if (written == null || !seen.add(written.text())) {
        continue;
      }
      if (cell.pipeline(name).classifier() instanceof Tuning tuning) {
        alternatives.addAll(tuning.variants());
        tunings.add(tuning.clause());
      } else {
        alternatives.add(written);
      }
    }
    return new Described(
        name,
        methods.pipeline(alternatives),
        tunings.isEmpty() ? "" : "; " + Words.eitherClause(tunings.stream()));
  }

  private boolean isWindows(Grid.Axis axis) {
    return OverTime.isIn(study.file().root()) && axis.column().name().equals(OverTime.AXIS);
  }

  private String overTime() {
    return study.grid().axes().stream()
        .filter(this::isWindows)
        .findFirst()
        .map(
            axis ->
                "To decode over time, the pipelines were trained and tested anew on each of %s of %s s, centred at %s s."
                    .formatted(
                        Words.count(axis.values().size(), "window"),
                        Words.either(
                            study.cells().stream()
                                .map(cell -> NodeWords.number(OverTime.width(cell.settings())))),
                        Words.either(axis.values().stream().map(NodeWords::plain), MOST_WINDOWS)))
        .orElse("");
  }

  private String grid() {
    List<String> axes =
        study.grid().axes().stream()
            .skip(study.datasets().isEmpty() ? 0 : 1)
            .filter(axis -> axis.values().size() > 1 && !isWindows(axis))
            .map(axis -> "“%s” (%s)".formatted(axis.column().name(), NodeWords.axis(axis.values())))
            .toList();
    return axes.isEmpty()
        ? ""
        : "The whole analysis was repeated for each %s of %s."
            .formatted(axes.size() > 1 ? "combination" : "value", Words.all(axes.stream()));
  }

  private String metrics() {
    return "Performance was measured by "
        + Words.all(named(MetricPlugin.class, cell -> cell.settings().get(StudyKeys.METRICS)))
        + ".";
  }

  private String patterns() {
    return study.cells().stream().noneMatch(cell -> cell.settings().get(StudyKeys.PATTERNS))
        ? ""
        : "To show what each pipeline relied on, it was fitted once more on all of a subject's trials. Its activation pattern %s is the covariance of the signals, or of their power where the pipeline saw that, with the score, divided by the score's standard deviation; a nonlinear rule that merely recalled its training trials got cross-validated scores."
            .formatted(Bibliography.cite(Works.HAUFE_2014));
  }

  private String analyses() {
    List<String> analyses =
        named(
                AnalysisPlugin.class,
                cell -> cell.settings().get(StudyKeys.ANALYSES).orElse(List.of()))
            .toList();
    return analyses.isEmpty()
        ? ""
        : "On the same splits, and without adjustment for multiple tests, the data were also examined by "
            + String.join("; and by ", analyses)
            + ".";
  }

  private Stream<String> named(Class<? extends Plugin<?>> kind, Function<Cell, List<Node>> uses) {
    return Groups.by(
            study.cells().stream().flatMap(cell -> uses.apply(cell).stream()).toList(),
            MethodText::name)
        .stream()
        .map(same -> methods.method(kind, same));
  }

  private String software() {
    List<String> seeds =
        study.cells().stream().map(cell -> Long.toString(cell.seed())).distinct().toList();
    String python =
        Optional.ofNullable(methods.versions().get("python"))
            .map(version -> "Python " + version)
            .orElse("");
    String libraries =
        Words.all(
            methods.versions().entrySet().stream()
                .filter(library -> !library.getKey().equals("python"))
                .map(
                    library ->
                        Words.sentences(
                            library.getKey(),
                            library.getValue(),
                            Optional.ofNullable(
                                    LIBRARIES.get(library.getKey().toLowerCase(Locale.ROOT)))
                                .map(Bibliography::cite)
                                .orElse(""))));
    return Words.sentences(
        "Computations used discern %s with the random %s %s."
            .formatted(
                RunRecord.productVersion(),
                seeds.size() == 1 ? "seed" : "seeds",
                Words.all(seeds.stream())),
        python.isEmpty()
            ? ""
            : "Estimators in Python ran on %s%s."
                .formatted(python, libraries.isEmpty() ? "" : " with " + libraries));
  }
}
