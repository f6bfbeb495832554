package discern.results.internal.prose;

import discern.config.Interval;
import discern.config.Node;
import discern.config.internal.Listing;
import discern.data.internal.Caveat;
import discern.io.internal.files.PythonData;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.MutualTraining;
import discern.results.internal.inference.SettingResults;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyKeys;
import discern.study.internal.audit.AuditWarning;
import discern.study.metric.Measure;
import discern.study.protocol.SourceScope;
import discern.study.protocol.Usage;
import discern.study.protocol.internal.TestSeconds;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A paragraph on how the results were made, for the methods section of a paper. */
final class MethodsParagraph {
  private static final int MOST_NAMED = 30;

  /** The keys of a data block that say where things are, and nothing of the method. */
  private static final String[] OF_FILES = {
    "files", "source", "signal", "events", "label", "label-file", "axes", "classes", "test"
  };

  private final Inferences inferences;
  private final Plan plan;
  private final StudyText written;

  private MethodsParagraph(Inferences inferences) {
    this.inferences = inferences;
    this.plan = inferences.plan();
    this.written = new StudyText(plan.study());
  }

  static String of(Inferences inferences) {
    MethodsParagraph m = new MethodsParagraph(inferences);
    return Stream.of(
            m.data(),
            m.grid(),
            m.protocol(),
            m.groups(),
            m.pipelines(),
            m.intervals(),
            m.tests(),
            m.chance(),
            TimeFinding.method(inferences),
            m.metaAnalysis(),
            m.permutations(),
            m.calibration(),
            ExtrapolationFinding.method(inferences),
            SpellerFinding.method(inferences),
            m.software())
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private String origin(List<Survey> surveys, Node block) {
    List<Cell> cells =
        surveys.stream().map(Survey::cell).distinct().map(plan.study()::cell).toList();
    List<String> generators =
        cells.stream()
            .flatMap(cell -> cell.settings().get(StudyKeys.DATA).get("simulate").stream())
            .map(Node::text)
            .distinct()
            .toList();
    String simulated = "were simulated with the " + String.join(" or ", generators) + " generator";
    if (cells.stream().allMatch(cell -> cell.source().isSimulated())) {
      return "data " + simulated + StudyText.keys(block, "simulate");
    }
    if (PythonData.isAt(plan.study().file().dataRoot())) {
      return "data were given as Python objects" + StudyText.keys(block, OF_FILES);
    }
    return (generators.isEmpty()
            ? "epochs were read from "
            : "data " + simulated + " or read from ")
        + files(cells, surveys)
        + StudyText.keys(block, OF_FILES);
  }

  /** Where data sets learn from each other, a survey has the files of them all. */
  private static String files(List<Cell> cells, List<Survey> surveys) {
    return cells.stream().anyMatch(cell -> cell.sources() == SourceScope.DATASETS)
        ? "files"
        : Words.count(
            surveys.stream().flatMap(s -> s.hashes().keySet().stream()).distinct().count(), "file");
  }

  private String data() {
    Study study = plan.study();
    if (study.datasets().isEmpty()) {
      String text =
          data(plan.surveys(), study.file().root().get(StudyKeys.DATA.name()).orElseThrow());
      return Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }
    List<String> sentences =
        new ArrayList<>(
            List.of(
                "The study was run on " + Words.count(study.datasets().size(), "data set") + "."));
    for (List<Survey> own :
        Groups.by(
            plan.surveys().stream().sorted(Comparator.comparingInt(Survey::cell)).toList(),
            s -> study.cell(s.cell()).dataset())) {
      String name = study.cell(own.get(0).cell()).dataset().orElseThrow();
      sentences.add(
          sentences.size() > MOST_NAMED
              ? "The study file has the others."
              : "In "
                  + name
                  + ", "
                  + data(own, written.given(StudyKeys.DATASETS.name(), name).orElseThrow()));
    }
    return sentences.stream().limit(MOST_NAMED + 2).collect(Collectors.joining(" "));
  }

  private String data(List<Survey> surveys, Node block) {
    String shape =
        surveys.stream().allMatch(s -> s.layout().length() == 1)
            ? Words.range(surveys.stream().mapToInt(s -> s.layout().features())) + " features"
            : Words.range(surveys.stream().mapToInt(s -> s.layout().channels()))
                + " channels × "
                + Words.range(surveys.stream().mapToInt(s -> s.layout().length()))
                + " samples"
                + rate(surveys);
    List<String> classes = surveys.stream().flatMap(s -> s.classes().stream()).distinct().toList();
    String text =
        "%s. Each trial had %s and belonged to one of the classes %s."
            .formatted(origin(surveys, block), shape, Listing.withAnd(classes, MOST_NAMED));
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

  private static String rate(List<Survey> surveys) {
    List<String> rates =
        surveys.stream()
            .map(survey -> survey.layout().sampleRate())
            .distinct()
            .sorted()
            .map(Interval::plain)
            .toList();
    return rates.contains("0") ? "" : " at " + String.join(" or ", rates) + " Hz";
  }

  private String grid() {
    List<String> axes =
        plan.study().grid().axes().stream()
            .skip(plan.study().datasets().isEmpty() ? 0 : 1)
            .map(
                axis ->
                    axis.column().name()
                        + " = "
                        + Listing.withAnd(
                            axis.values().stream().map(Node::text).toList(), MOST_NAMED))
            .toList();
    return axes.isEmpty()
        ? ""
        : "The study was run for "
            + (axes.size() > 1 ? "every combination of " : "")
            + String.join("; ", axes)
            + ".";
  }

  private String protocol() {
    Usage usage = new ProtocolUsage(written, inferences.summaries());
    List<Cell> cells = plan.study().cells();
    boolean oneKind =
        cells.stream().map(cell -> cell.protocolPlugin().getClass()).distinct().count() == 1;
    return (oneKind ? cells.get(0).protocolPlugin().sentence(usage) : usage.plainSentence())
        + SourceSentences.of(cells)
        + testSeconds();
  }

  private String testSeconds() {
    List<String> seconds = written.values(StudyKeys.PROTOCOL, TestSeconds.KEY.name(), "");
    return seconds.isEmpty()
        ? ""
        : " Training epochs were used whole, and test epochs were cut after their first %s s, before a pipeline's steps."
            .formatted(Listing.withAnd(seconds, MOST_NAMED));
  }

  private String groups() {
    List<String> names = written.values(StudyKeys.DATA, "group", "");
    Set<String> acted =
        plan.surveys().stream()
            .flatMap(s -> s.audit().caveats().stream())
            .filter(Caveat::newDefault)
            .map(Caveat::code)
            .collect(Collectors.toSet());
    List<String> sentences = new ArrayList<>();
    if (!names.isEmpty()) {
      sentences.add(
          "Trials with one value of "
              + String.join(" or ", names)
              + " were kept on one side of every split.");
    }
    if (acted.contains(AuditWarning.DUPLICATE_ROWS.code())
        || acted.contains(AuditWarning.SHARED_SAMPLES.code())) {
      sentences.add("Epochs that were found to share samples were never on both sides of a split.");
    }
    if (acted.contains(AuditWarning.FILTER_REACH.code())) {
      sentences.add("Epochs within the filter's reach of each other counted as overlapping.");
    }
    return String.join(" ", sentences);
  }

  private String permutations() {
    return plan.study().cells().stream().allMatch(cell -> cell.permutations() == 0)
        ? ""
        : "For permutation tests the study was repeated "
            + Words.range(
                plan.study().cells().stream().mapToInt(Cell::permutations).filter(n -> n > 0))
            + " times with the labels shuffled, by whole groups where there were any.";
  }

  private String pipelines() {
    List<String> named = new ArrayList<>();
    for (String name : plan.pipelines()) {
      named.add(
          name
              + written
                  .given("pipelines", name)
                  .map(own -> ": " + StudyText.steps(written.withEstimators(own)))
                  .orElse(""));
    }
    List<String> measures =
        plan.measures().entrySet().stream()
            .filter(e -> e.getValue() != Measure.Goal.NONE)
            .map(e -> Words.measure(plan, e.getKey()))
            .toList();
    long failed = FailureFinding.unexpected(inferences).stream().mapToLong(Summary::failed).sum();
    return "The pipelines were as follows. "
        + String.join(". ", named.subList(0, Math.min(MOST_NAMED, named.size())))
        + (named.size() > MOST_NAMED ? ". The study file has the others." : ".")
        + (measures.isEmpty()
            ? ""
            : " They were scored by " + Listing.withAnd(measures, MOST_NAMED) + ".")
        + (failed == 0
            ? ""
            : " Failed fits ("
                + Words.whole((double) failed)
                + ") were left out of the means, and with their partners out of the comparisons.");
  }

  private String intervals() {
    Set<String> sentences = new LinkedHashSet<>();
    plan.surveys().forEach(survey -> sentences.add(survey.design().intervalSentence()));
    if (inferences.settings().stream().anyMatch(SettingResults::isPooled)) {
      boolean crossed =
          plan.study().cells().stream()
              .anyMatch(cell -> !MutualTraining.pipelinesOf(cell).isEmpty());
      sentences.add(
          "Means over subjects are given with t intervals"
              + (crossed ? ", widened as for folds where subjects trained for each other." : "."));
    }
    return String.join(" ", sentences);
  }

  private String tests() {
    List<String> tests =
        inferences.comparisons().stream()
            .map(Comparison::difference)
            .map(
                d ->
                    d.method()
                        + (d.method().equals("corrected-t") && d.unit().equals("subject")
                            ? " by subject"
                            : ""))
            .distinct()
            .flatMap(method -> test(method).stream())
            .toList();
    return tests.isEmpty()
        ? ""
        : "Pipelines were compared in pairs by "
            + String.join(" or ", tests)
            + ", two-sided at the 5 % level; p-values were adjusted by Westfall and Young's (1993) step-down maximum, bounded by Holm's (1979) method, over all pairs and settings of a metric"
            + (plan.study().datasets().isEmpty() ? "." : " in each data set.")
            + " A significant difference counted only if it reached the smallest difference of interest ("
            + smallestDifferences()
            + "), and two pipelines were called equivalent if the 95 % interval of their difference lay within that."
            + " A leader was called best if it passed that test against every other pipeline, adjusted over settings only"
            + (inferences.settings().size() > inferences.overall().settings().size()
                ? ". Whole curves were compared first, by each unit's mean over the sizes; where a curve had no winner, its sizes were tested at the 1 % level."
                : ".");
  }

  private String chance() {
    return plan.measures().values().stream().allMatch(goal -> goal == Measure.Goal.NONE)
        ? ""
        : "Means were tested against chance one-sidedly at the 2.5 % level, by permutation where there were at least 40 shuffles, and otherwise from the score's variance under the null hypothesis or from its standard error; Simes's (1986) test combined pipelines and sizes.";
  }

  private String smallestDifferences() {
    return Groups.by(inferences.comparisons(), Comparison::measure).stream()
        .map(
            own -> {
              boolean fixed =
                  own.stream()
                          .mapToDouble(c -> c.judgement().smallest())
                          .filter(Double::isFinite)
                          .distinct()
                          .count()
                      == 1;
              return (fixed ? Words.smallest(own.stream()) : "varying by setting")
                  + " for "
                  + Words.measure(plan, own.get(0).measure());
            })
        .collect(Collectors.joining(", "));
  }

  private String metaAnalysis() {
    return inferences.metaAnalyses().isEmpty()
        ? ""
        : "The data sets' one-sided p-values over subjects were combined by Stouffer's method and their effect sizes averaged, both weighted by the root of the number of subjects, as in MOABB; the smaller of the two combined p-values was doubled, and adjusted by Holm's method."
            + " Differences were pooled under a random-effects model, with Paule and Mandel's variance between data sets and a 95 % t interval with one degree of freedom fewer than data sets.";
  }

  private static Optional<String> test(String method) {
    return Optional.ofNullable(
        switch (method) {
          case "paired-t" -> "paired t tests over repetitions";
          case "corrected-t" -> "corrected resampled t tests over folds";
          case "corrected-t by subject" ->
              "corrected resampled t tests over subjects who trained for each other";
          case "jackknife-t" -> "jackknife t tests over test trials";
          case "mcnemar" -> "exact McNemar tests";
          case "sign-flip" -> "exact sign-flip tests over subjects";
          case "wilcoxon" -> "Wilcoxon signed-rank tests over subjects";
          default -> null;
        });
  }

  private String calibration() {
    return inferences.calibrations().isEmpty()
        ? ""
        : "The training size needed for a score is the one from which the mean curve stays at that score or better, interpolated in the logarithm of the size"
            + (inferences.summaries().stream().anyMatch(s -> s.point().size() == 0)
                ? " (from no trials to the first size, in the size itself)"
                : "")
            + " and never extrapolated.";
  }

  private String software() {
    List<String> seeds =
        plan.study().cells().stream().map(cell -> Long.toString(cell.seed())).distinct().toList();
    return "Computations used discern %s with the %s %s."
        .formatted(
            RunRecord.productVersion(),
            seeds.size() == 1 ? "seed" : "seeds",
            Listing.withAnd(seeds, MOST_NAMED));
  }
}
