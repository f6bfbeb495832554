package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.study.CalibrationGoal;
import discern.study.Cell;
import discern.study.SmallestDifference;
import discern.study.Study;
import discern.study.metric.Scale;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** Everything that is derived from a folder's scores, in the order of the study. */
public final class Inferences {
  private final Plan plan;
  private final Tables tables;
  private final List<SettingResults> settings = new ArrayList<>();
  private final List<SettingResults> ofSubjects = new ArrayList<>();
  private final List<Comparison> comparisons;
  private final List<Calibration> calibrations = new ArrayList<>();
  private final List<Summary> summaries;
  private final List<Comparison> bySubject;
  private final ChanceLevels chances;
  private final List<MetaAnalysis> metaAnalyses;
  private final SpellerScores speller;

  /** Pools subjects, adjusts p-values and inverts learning curves. */
  public Inferences(Plan plan, Tables tables, List<ReducedPoint> digests) {
    this.plan = plan;
    this.tables = tables;
    Map<List<Object>, Survey> surveys = new HashMap<>();
    Map<List<Object>, Integer> subjects = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      surveys.putIfAbsent(cell.coordinates(), survey);
      subjects.putIfAbsent(List.of(cell.dataset(), survey.subject()), subjects.size());
    }
    List<ReducedPoint> ordered = new ArrayList<>(digests);
    ordered.removeIf(digest -> digest.summaries().isEmpty());
    ordered.sort(
        Comparator.comparing(digest -> digest.point(), order(plan.study(), surveys, subjects)));
    this.summaries = ordered.stream().flatMap(digest -> digest.summaries().stream()).toList();
    this.chances = new ChanceLevels(plan, summaries);
    this.speller = new SpellerScores(plan, ordered);

    for (List<ReducedPoint> cell : Groups.by(ordered, digest -> digest.point().coordinates())) {
      Survey survey = Objects.requireNonNull(surveys.get(cell.get(0).point().coordinates()));
      Cell planned = plan.study().cell(survey.cell());

      List<SettingResults> own =
          SettingResults.ofCell(cell, MutualTraining.of(planned, survey.classes()));
      List<List<SettingResults>> curves = new ArrayList<>(List.of(own));
      settings.addAll(own);
      if (own.get(0).isPooled()) {
        List<SettingResults> single = cell.stream().map(SettingResults::of).toList();
        ofSubjects.addAll(single);
        curves.addAll(Groups.by(single, s -> s.point().subject()));
      }
      CalibrationGoal.of(planned)
          .measure(planned.measures(survey.classes()))
          .ifPresent(
              measure ->
                  curves.forEach(
                      curve ->
                          calibrations.addAll(Calibration.of(curve, planned, measure, chances))));
    }
    ToDoubleFunction<Comparison> smallest = smallestDifferences(surveys);
    this.comparisons = adjusted(settings, smallest);
    this.bySubject = adjusted(ofSubjects, smallest);
    this.metaAnalyses = MetaAnalysis.of(plan.study(), comparisons);
  }

  /** Each data set is a family of its own, so its rows do not depend on the others. */
  private List<Comparison> adjusted(
      List<SettingResults> all, ToDoubleFunction<Comparison> smallest) {
    return Groups.by(all, setting -> plan.study().datasetAt(setting.point().coordinates())).stream()
        .flatMap(own -> DifferenceVerdict.of(Comparison.adjusted(own, chances), smallest).stream())
        .toList();
  }

  private ToDoubleFunction<Comparison> smallestDifferences(Map<List<Object>, Survey> surveys) {
    Map<String, Scale> scales = plan.scales();
    Map<List<Object>, Double> stated = new HashMap<>();
    return c -> {
      List<Object> at = c.point().coordinates();
      double own =
          stated.computeIfAbsent(
              List.of(at, c.measure()),
              key ->
                  SmallestDifference.of(
                      plan.study().cell(Objects.requireNonNull(surveys.get(at)).cell()),
                      c.measure(),
                      Objects.requireNonNull(scales.get(c.measure()))));
      return Double.isNaN(own)
          ? SmallestDifference.SHARE * Math.max(Math.abs(c.meanA()), Math.abs(c.meanB()))
          : own;
    };
  }

  private static Comparator<Point> order(
      Study study, Map<List<Object>, Survey> surveys, Map<List<Object>, Integer> subjects) {
    return Comparator.comparingInt(
            (Point point) -> Objects.requireNonNull(surveys.get(point.coordinates())).cell())
        .thenComparingInt(
            point ->
                subjects.getOrDefault(
                    List.of(study.datasetAt(point.coordinates()), point.subject()), 0))
        .thenComparingInt(Point::size);
  }

  /** A summary per point and pipeline. */
  public List<Summary> summaries() {
    return summaries;
  }

  public Plan plan() {
    return plan;
  }

  public Tables tables() {
    return tables;
  }

  /** Each cell and size, with its subjects together. */
  public List<SettingResults> settings() {
    return settings;
  }

  /** Those of the {@link #settings}, adjusted. */
  public List<Comparison> comparisons() {
    return comparisons;
  }

  /** Each of several subjects at each cell and size. */
  public List<SettingResults> ofSubjects() {
    return ofSubjects;
  }

  /** The comparisons within each of several subjects, adjusted. */
  public List<Comparison> bySubject() {
    return bySubject;
  }

  /** The comparisons over the study's data sets; none if it has {@code data}. */
  public List<MetaAnalysis> metaAnalyses() {
    return metaAnalyses;
  }

  public List<Calibration> calibrations() {
    return calibrations;
  }

  public SpellerScores speller() {
    return speller;
  }

  public ChanceLevels chances() {
    return chances;
  }

  /** The means over subjects, for the cells that have several. */
  public List<Summary> acrossSubjects() {
    return settings.stream()
        .filter(SettingResults::isPooled)
        .flatMap(s -> s.summaries().stream())
        .toList();
  }
}
