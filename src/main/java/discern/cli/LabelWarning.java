package discern.cli;

import discern.results.Point;
import discern.results.Summary;
import discern.stats.Estimate;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Warns of scores far below chance. A classifier that knows nothing scores at chance; to do much
 * worse it must have learnt something that the test labels contradict.
 */
final class LabelWarning {
  private static final double STANDARD_ERRORS = 3;
  private static final double LEAST_SHORTFALL = 0.1;
  private static final int MOST_LISTED = 5;

  /** The measures with a known chance level, first those that unequal classes do not move. */
  private static final List<String> MEASURES =
      List.of("auc", "balanced_accuracy", "accuracy", "error", "kappa");

  private LabelWarning() {}

  static Optional<String> of(Plan plan, List<Summary> summaries) {
    Map<List<Object>, Survey> surveys = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      surveys.put(
          List.of(plan.study().grid().coordinates(survey.cell()), survey.subject()), survey);
    }
    Map<String, String> findings = new LinkedHashMap<>();
    for (Summary summary : summaries) {
      Point point = summary.point();
      Survey survey = surveys.get(List.of(point.coordinates(), point.subject()));
      if (survey != null && !survey.classCounts().isEmpty()) {
        finding(summary, survey).ifPresent(text -> findings.putIfAbsent(point.subject(), text));
      }
    }
    if (findings.isEmpty()) {
      return Optional.empty();
    }
    String listed = findings.values().stream().limit(MOST_LISTED).collect(Collectors.joining("; "));
    return Optional.of(
        TextTable.printable(
            "Warning: far below chance: %s%s. Check the labels: they may be swapped in some files or in the test set, or out of step with the epochs."
                .formatted(
                    listed,
                    findings.size() > MOST_LISTED
                        ? "; and " + (findings.size() - MOST_LISTED) + " more subjects"
                        : "")));
  }

  private static Optional<String> finding(Summary summary, Survey survey) {
    for (String measure : MEASURES) {
      Estimate estimate = summary.estimates().get(measure);
      if (estimate != null && !Double.isNaN(estimate.mean())) {
        double share = testedShare(summary, survey);
        return isFarBelowChance(measure, estimate.mean(), survey.classCounts(), share)
            ? Optional.of(
                String.format(
                    Locale.ROOT,
                    "subject %s, %s, %s %.2f",
                    survey.subject(),
                    summary.pipeline(),
                    measure,
                    estimate.mean()))
            : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** The share of a subject's epochs that were tested on; all, if other subjects trained. */
  private static double testedShare(Summary summary, Survey survey) {
    double left = 1 - summary.point().size() / total(survey.classCounts());
    boolean folds = survey.design().dependence() == Design.Dependence.FOLDS;
    return left <= 0 ? 1 : folds ? Math.min(1, left * summary.count()) : left;
  }

  /** Compares the shortfall with the standard error of guessing on that share of the epochs. */
  static boolean isFarBelowChance(
      String measure, double score, List<Integer> counts, double share) {
    int classes = counts.size();
    double chance = measure.equals("auc") ? 0.5 : 1.0 / classes;
    double inverses = counts.stream().mapToDouble(count -> 1 / (count * share)).sum();
    double variance =
        switch (measure) {
          case "auc" -> inverses / 12;
          case "balanced_accuracy" -> chance * (1 - chance) * inverses / (classes * classes);
          default -> chance * (1 - chance) / (total(counts) * share);
        };
    double shortfall =
        switch (measure) {
          case "error" -> chance - (1 - score);
          case "kappa" -> -score * (1 - chance);
          default -> chance - score;
        };
    return shortfall > Math.max(LEAST_SHORTFALL, STANDARD_ERRORS * Math.sqrt(variance));
  }

  private static double total(List<Integer> counts) {
    return counts.stream().mapToDouble(count -> count).sum();
  }
}
