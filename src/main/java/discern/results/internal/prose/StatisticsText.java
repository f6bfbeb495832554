package discern.results.internal.prose;

import discern.config.internal.citations.Bibliography;
import discern.config.internal.citations.Works;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.MutualTraining;
import discern.results.internal.inference.SettingResults;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What a Methods section says of the intervals and tests. */
final class StatisticsText {
  /** From this many shuffles, they decide whether a mean is above chance. */
  private static final int DECIDING_SHUFFLES = 40;

  private static final String CORRECTED =
      " with a correction for overlapping training sets after Nadeau and Bengio (2003)";

  private final Inferences inferences;
  private final Plan plan;

  StatisticsText(Inferences inferences) {
    this.inferences = inferences;
    this.plan = inferences.plan();
  }

  String text() {
    return Words.sentences(
        intervals(),
        tests(),
        permutations(),
        chance(),
        TimeFinding.method(inferences),
        metaAnalysis(),
        failures(),
        calibration(),
        ExtrapolationFinding.method(inferences),
        SpellerFinding.method(inferences));
  }

  private String failures() {
    long failed = FailureFinding.unexpected(inferences).stream().mapToLong(Summary::failed).sum();
    return failed == 0
        ? ""
        : "Failed fits ("
            + Words.whole((double) failed)
            + ") were left out of the means, and with their partners out of the comparisons.";
  }

  private String permutations() {
    return plan.study().cells().stream().allMatch(cell -> cell.permutations() == 0)
        ? ""
        : "For permutation tests the study was repeated "
            + Words.range(
                plan.study().cells().stream().mapToInt(Cell::permutations).filter(n -> n > 0))
            + " times with the labels shuffled, by whole groups where there were any.";
  }

  private String intervals() {
    Set<String> sentences = new LinkedHashSet<>();
    plan.surveys().forEach(survey -> sentences.add(survey.design().intervalSentence()));
    if (plan.surveys().stream()
        .anyMatch(survey -> survey.design().dependence() != Design.Dependence.INDEPENDENT)) {
      sentences.add(
          "For scores between 0 and 1 they take Wilson's form "
              + Bibliography.cite(Works.WILSON_1927)
              + ".");
    }
    if (inferences.settings().stream().anyMatch(SettingResults::isPooled)) {
      boolean crossed =
          plan.study().cells().stream()
              .anyMatch(cell -> !MutualTraining.pipelinesOf(cell).isEmpty());
      sentences.add(
          "Means over subjects are given with 95 % t intervals"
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
            + ", two-sided at the 5 % level; p-values were adjusted over all pairs and settings of a metric"
            + (plan.study().datasets().isEmpty() ? "" : " in each data set")
            + " by the step-down maximum statistic "
            + Bibliography.cite(Works.WESTFALL_1993)
            + ", bounded by Holm's method "
            + Bibliography.cite(Works.HOLM_1979)
            + "."
            + " A significant difference counted only if it reached the smallest difference of interest ("
            + smallestDifferences()
            + "), and two pipelines were called equivalent if the 95 % interval of their difference lay within that."
            + " A leader was called best if it was ahead of every other pipeline by a difference that counted, with adjustment over settings only"
            + (inferences.settings().size() > inferences.overall().settings().size()
                ? ". Whole curves were compared first, by each unit's mean over the sizes; where a curve had no winner, its sizes were tested at the 1 % level."
                : ".");
  }

  private String chance() {
    return plan.measures().values().stream().allMatch(goal -> goal == Measure.Goal.NONE)
        ? ""
        : "Means were tested against chance one-sidedly at the 2.5 % level, "
            + (plan.study().cells().stream()
                    .anyMatch(cell -> cell.permutations() >= DECIDING_SHUFFLES)
                ? "by permutation where at least "
                    + DECIDING_SHUFFLES
                    + " shuffles gave a score, and otherwise "
                : "")
            + "from the score's variance under the null hypothesis or from its standard error; Simes's test "
            + Bibliography.cite(Works.SIMES_1986)
            + " combined pipelines and sizes."
            + (inferences.settings().stream().anyMatch(SettingResults::isPooled)
                ? " For a mean over subjects, a test from the null variances or by permutation treats the subjects as fixed: it shows a signal in these subjects, whereas the interval is about their population."
                : "");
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
        : "The data sets' one-sided p-values over subjects were combined by Stouffer's method and their effect sizes averaged, both weighted by the root of the number of subjects, as in MOABB "
            + Bibliography.cite(Works.JAYARAM_2018)
            + "; the smaller of the two combined p-values was doubled, and adjusted by Holm's method."
            + " Differences were pooled under a random-effects model, with the Paule–Mandel variance between data sets "
            + Bibliography.cite(Works.PAULE_1982)
            + " and a 95 % t interval with one degree of freedom fewer than data sets.";
  }

  private static Optional<String> test(String method) {
    return Optional.ofNullable(
        switch (method) {
          case "paired-t" -> "paired t tests over repetitions";
          case "corrected-t" -> "t tests over folds" + CORRECTED;
          case "corrected-t by subject" ->
              "t tests over subjects who trained for each other" + CORRECTED;
          case "jackknife-t" -> "jackknife t tests over test trials";
          case "mcnemar" -> "exact McNemar tests " + Bibliography.cite(Works.MCNEMAR_1947);
          case "sign-flip" -> "exact sign-flip tests over subjects";
          case "wilcoxon" ->
              "Wilcoxon signed-rank tests over subjects " + Bibliography.cite(Works.WILCOXON_1945);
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
            + (inferences.extrapolations().isEmpty() ? " and never extrapolated." : ".");
  }
}
