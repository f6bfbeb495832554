package discern.results.internal.inference;

import discern.data.internal.Caveat;
import discern.results.Summary;
import discern.stats.Estimate;
import discern.stats.Normal;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.WarningRow;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Warnings that follow from the scores: an undefined metric, or a score far below chance. */
public final class ScoreWarnings {
  private static final double STANDARD_ERRORS = 3;
  private static final double LEAST_SHORTFALL = 0.1;

  /** The measures to judge by, first those that unequal classes do not move. */
  private static final List<String> MEASURES =
      List.of("auc", "balanced_accuracy", "accuracy", "error", "kappa");

  private ScoreWarnings() {}

  /** Each subject's first warning of each kind. */
  public static List<WarningRow> of(Inferences inferences) {
    Plan plan = inferences.plan();
    Map<List<Object>, Survey> surveys = new HashMap<>();
    plan.surveys()
        .forEach(
            survey ->
                surveys.put(
                    List.of(plan.study().cell(survey.cell()).coordinates(), survey.subject()),
                    survey));
    // Most windows of an epoch may be noise, and each has a chance to fall short.
    int windows = inferences.timeAxis().map(axis -> axis.positions().size()).orElse(1);
    double errors = -Normal.quantile(Normal.cdf(-STANDARD_ERRORS) / windows);
    Map<List<Object>, WarningRow> warnings = new LinkedHashMap<>();
    for (Summary summary : inferences.summaries()) {
      String subject = summary.point().subject();
      Survey survey =
          Objects.requireNonNull(surveys.get(List.of(summary.point().coordinates(), subject)));
      Cell cell = plan.study().cell(survey.cell());
      // Simulated labels cannot be wrong, and a subject of one class is right or wrong as a whole.
      boolean judged = !cell.source().isSimulated() && !survey.classCounts().contains(0);
      Stream.concat(
              undefined(summary).stream(),
              judged ? belowChance(summary, survey, errors).stream() : Stream.empty())
          .forEach(
              caveat ->
                  warnings.putIfAbsent(
                      List.of(caveat.code(), cell.dataset(), subject),
                      WarningRow.of(caveat, cell.dataset(), subject)));
    }
    return Stream.concat(warnings.values().stream(), inferences.speller().warnings().stream())
        .toList();
  }

  private static Optional<Caveat> undefined(Summary summary) {
    return summary.undefined().entrySet().stream()
        .min(Map.Entry.comparingByKey())
        .map(
            lacking ->
                AuditWarning.UNDEFINED_METRIC.of(
                    "%s is undefined in %s of %s fits, most often because a test set lacks a class; the column message of scores/ says why. Its mean leaves those fits out, and the other metrics keep them. Use fewer folds, or a metric such as accuracy."
                        .formatted(lacking.getKey(), lacking.getValue(), summary.count())));
  }

  /**
   * A classifier that knows nothing scores at chance; to do much worse it must have learnt
   * something that the test labels contradict.
   */
  private static Optional<Caveat> belowChance(Summary summary, Survey survey, double errors) {
    return MEASURES.stream()
        .filter(
            measure ->
                summary.estimates().containsKey(measure)
                    && !Double.isNaN(summary.estimate(measure).mean()))
        .findFirst()
        .filter(
            measure ->
                isFarBelowChance(
                    measure,
                    summary.estimate(measure),
                    survey.classCounts(),
                    testedShare(summary, survey),
                    errors))
        .map(
            measure ->
                AuditWarning.BELOW_CHANCE.of(
                    String.format(
                        Locale.ROOT,
                        "%s is far below chance, with %s %.2f. Check the labels: they may be swapped in some files or in the test set, or out of step with the epochs. Check too that training and test sets have the classes in like shares.",
                        summary.pipeline(),
                        measure,
                        summary.estimate(measure).mean())));
  }

  /** The share of a subject's epochs that were tested on; all, if other subjects trained. */
  private static double testedShare(Summary summary, Survey survey) {
    double left = 1 - summary.point().size() / total(survey.classCounts());
    boolean folds = survey.design().dependence() == Design.Dependence.FOLDS;
    return left <= 0 ? 1 : folds ? Math.min(1, left * summary.count()) : left;
  }

  /**
   * Compares the shortfall with so many times the score's standard error, or that of guessing on
   * this share of the epochs if it is larger.
   */
  static boolean isFarBelowChance(
      String measure, Estimate score, List<Integer> counts, double share, double errors) {
    int classes = counts.size();
    double chance = measure.equals("auc") ? 0.5 : 1.0 / classes;
    double inverses = counts.stream().mapToDouble(count -> 1 / (count * share)).sum();
    double variance =
        switch (measure) {
          case "auc" -> inverses / 12;
          case "balanced_accuracy" -> chance * (1 - chance) * inverses / (classes * classes);
          default -> chance * (1 - chance) / (total(counts) * share);
        };
    double unit = measure.equals("kappa") ? 1 - chance : 1;
    double shortfall =
        switch (measure) {
          case "error" -> chance - (1 - score.mean());
          case "kappa" -> -score.mean() * unit;
          default -> chance - score.mean();
        };
    double stated = Double.isNaN(score.standardError()) ? 0 : score.standardError() * unit;
    return shortfall > Math.max(LEAST_SHORTFALL, errors * Math.max(stated, Math.sqrt(variance)));
  }

  private static double total(List<Integer> counts) {
    return counts.stream().mapToDouble(count -> count).sum();
  }
}
