package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.study.CalibrationGoal;
import discern.study.Cell;
import discern.study.SmallestDifference;
import discern.study.Study;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Everything that is derived from a folder's scores, in the order of the study. */
public final class Inferences {
  private final Plan plan;
  private final Tables tables;
  private final Map<String, Scale> scales;
  private final List<Calibration> calibrations = new ArrayList<>();
  private final List<Extrapolation> extrapolations = new ArrayList<>();
  private final List<Summary> summaries;
  private final ChanceLevels chances;
  private final List<PermutationTest> permutationTests;
  private final ChanceTests chanceTests;
  private final SpellerScores speller;
  private final List<ClassResults> classResults;
  private final List<LineAxis> lineAxes;
  private final List<ScoreLine> lines;
  private final ComparisonTable bySize;
  private final ComparisonTable overall;
  private final ComparisonTable bySubject;

  /** For a study without shuffles. */
  public Inferences(Plan plan, Tables tables, List<ReducedPoint> digests) {
    this(plan, tables, digests, Map.of());
  }

  /**
   * Pools subjects, adjusts p-values and inverts learning curves.
   *
   * @param shuffled each mean with shuffled labels, NaN where a shuffle has none
   */
  public Inferences(
      Plan plan,
      Tables tables,
      List<ReducedPoint> digests,
      Map<PermutationTest.Key, double[]> shuffled) {
    this.plan = plan;
    this.tables = tables;
    this.scales = plan.scales();
    Map<List<Object>, Survey> surveys = new HashMap<>();
    Map<Optional<String>, Map<String, Integer>> places = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      surveys.putIfAbsent(cell.coordinates(), survey);
      Map<String, Integer> own = places.computeIfAbsent(cell.dataset(), name -> new HashMap<>());
      own.putIfAbsent(survey.subject(), own.size());
    }
    Map<List<Object>, List<Comparison>> curveTests = new HashMap<>();
    digests.stream()
        .filter(digest -> WholeCurve.is(digest.point()))
        .forEach(digest -> curveTests.put(digest.point().coordinates(), digest.comparisons()));
    List<ReducedPoint> ordered = new ArrayList<>(digests);
    ordered.removeIf(digest -> digest.summaries().isEmpty());
    ordered.sort(
        Comparator.comparing(digest -> digest.point(), order(plan.study(), surveys, places)));
    this.summaries = ordered.stream().flatMap(digest -> digest.summaries().stream()).toList();
    this.chances = new ChanceLevels(plan, summaries);
    this.permutationTests = PermutationTest.of(summaries, plan.measures(), shuffled);
    this.chanceTests = new ChanceTests(plan, chances, permutationTests);
    this.classResults = ClassResults.of(plan, ordered);
    this.speller = new SpellerScores(plan, ordered);
    List<SettingResults> settings = new ArrayList<>();
    List<SettingResults> curves = new ArrayList<>();
    List<SettingResults> ofSubjects = new ArrayList<>();
    List<List<SettingResults>> ownCurves = new ArrayList<>();
    for (List<ReducedPoint> cell : Groups.by(ordered, digest -> digest.point().coordinates())) {
      Survey survey = Objects.requireNonNull(surveys.get(cell.get(0).point().coordinates()));
      Cell planned = plan.study().cell(survey.cell());
      SubjectPool pool =
          new SubjectPool(
              Objects.requireNonNull(places.get(planned.dataset())),
              MutualTraining.of(planned, survey.classes()));
      List<SettingResults> own = SettingResults.ofCell(cell, pool);
      List<SettingResults> single =
          own.get(0).isPooled() ? cell.stream().map(SettingResults::of).toList() : List.of();
      settings.addAll(own);
      ofSubjects.addAll(single);
      curves.add(
          WholeCurve.results(
              own, cell, curveTests.getOrDefault(planned.coordinates(), List.of()), pool));
      chanceTests.add(cell, own);
      ownCurves.add(own);
      ownCurves.addAll(Groups.by(single, s -> s.point().subject()));
    }
    this.lineAxes = LineAxis.of(plan.study());
    this.lines =
        lines(
            Stream.concat(settings.stream(), ofSubjects.stream()), settings.size() > curves.size());
    chanceTests.judgeOverTime(lines.stream().filter(line -> line.axis().overTime()).toList());
    for (List<SettingResults> curve : ownCurves) {
      Survey survey = Objects.requireNonNull(surveys.get(curve.get(0).point().coordinates()));
      calibrate(plan.study().cell(survey.cell()), survey, curve);
    }
    // Only now, since a band that is cut off would cross a calibration's target too late.
    Stream.concat(settings.stream(), ofSubjects.stream())
        .flatMap(setting -> setting.summaries().stream())
        .forEach(this::keepWithinBounds);
    ToDoubleFunction<Comparison> smallest = smallestDifferences(surveys);
    this.bySize = withMetaAnalyses(settings, adjusted(settings, smallest));
    this.overall = withMetaAnalyses(curves, adjusted(curves, smallest));
    this.bySubject = new ComparisonTable(ofSubjects, adjusted(ofSubjects, smallest), List.of());
  }

  private List<ScoreLine> lines(Stream<SettingResults> settings, boolean sizes) {
    List<Summary> means = settings.flatMap(setting -> setting.summaries().stream()).toList();
    List<ScoreLine> all = new ArrayList<>();
    for (LineAxis axis : lineAxes) {
      plan.measures().entrySet().stream()
          .filter(measure -> measure.getValue() != Measure.Goal.NONE)
          .forEach(own -> all.addAll(ScoreLine.of(axis, own.getKey(), sizes, means, chanceTests)));
    }
    return all;
  }

  private void calibrate(Cell cell, Survey survey, List<SettingResults> curve) {
    extrapolations.addAll(Extrapolation.of(curve, cell, survey, chances));
    CalibrationGoal.of(cell)
        .measure(cell.measures(survey.classes()))
        .ifPresent(
            measure ->
                calibrations.addAll(Calibration.of(curve, cell, measure, chances, chanceTests)));
  }

  private void keepWithinBounds(Summary summary) {
    summary
        .estimates()
        .replaceAll(
            (measure, e) -> Bounds.cut(e, scale(measure).lowest(), scale(measure).highest()));
  }

  private Scale scale(String measure) {
    return Objects.requireNonNull(scales.get(measure));
  }

  /** Each data set is a family of its own, so its rows do not depend on the others. */
  private List<Comparison> adjusted(
      List<SettingResults> all, ToDoubleFunction<Comparison> smallest) {
    List<Comparison> table =
        all.stream()
            .flatMap(setting -> setting.comparisons().stream())
            .map(c -> c.within(scale(c.measure())))
            .toList();
    return Groups.by(table, c -> plan.study().datasetAt(c.point().coordinates())).stream()
        .map(own -> Comparison.adjusted(own, c -> chanceTests.isBeaten(c.point(), c.measure())))
        .flatMap(own -> DifferenceVerdict.of(own, smallest).stream())
        .toList();
  }

  private ComparisonTable withMetaAnalyses(
      List<SettingResults> settings, List<Comparison> comparisons) {
    return new ComparisonTable(
        settings, comparisons, MetaAnalysis.of(plan.study(), comparisons, scales, chanceTests));
  }

  private ToDoubleFunction<Comparison> smallestDifferences(Map<List<Object>, Survey> surveys) {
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
                      scale(c.measure())));
      return Double.isNaN(own)
          ? SmallestDifference.SHARE * Math.max(Math.abs(c.meanA()), Math.abs(c.meanB()))
          : own;
    };
  }

  private static Comparator<Point> order(
      Study study,
      Map<List<Object>, Survey> surveys,
      Map<Optional<String>, Map<String, Integer>> places) {
    return Comparator.comparingInt(
            (Point point) -> Objects.requireNonNull(surveys.get(point.coordinates())).cell())
        .thenComparingInt(
            point ->
                places
                    .getOrDefault(study.datasetAt(point.coordinates()), Map.of())
                    .getOrDefault(point.subject(), 0))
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
    return bySize.settings();
  }

  /** Those of the {@link #settings}, adjusted. */
  public List<Comparison> comparisons() {
    return bySize.comparisons();
  }

  /** The {@link #settings}, with their comparisons. */
  public ComparisonTable bySize() {
    return bySize;
  }

  /** Each cell's {@link WholeCurve}, with its subjects together. */
  public ComparisonTable overall() {
    return overall;
  }

  /** Each of several subjects at each cell and size. */
  public ComparisonTable bySubject() {
    return bySubject;
  }

  /** The comparisons over the study's data sets; none if it has {@code data}. */
  public List<MetaAnalysis> metaAnalyses() {
    return bySize.metaAnalyses();
  }

  public List<Calibration> calibrations() {
    return calibrations;
  }

  public List<Extrapolation> extrapolations() {
    return extrapolations;
  }

  public SpellerScores speller() {
    return speller;
  }

  public List<ClassResults> classResults() {
    return classResults;
  }

  public List<LineAxis> lineAxes() {
    return lineAxes;
  }

  /** The axis that moves a window through the epoch, if there is one. */
  public Optional<LineAxis> timeAxis() {
    return lineAxes.stream().filter(LineAxis::overTime).findFirst();
  }

  /** Along each of the {@link #lineAxes}: those of the settings, and of the single subjects. */
  public List<ScoreLine> lines() {
    return lines;
  }

  public ChanceLevels chances() {
    return chances;
  }

  public ChanceTests chanceTests() {
    return chanceTests;
  }

  /** Those of single subjects, and then those across subjects. */
  public List<PermutationTest> permutationTests() {
    return permutationTests;
  }

  /** The means over subjects, for the cells that have several. */
  public List<Summary> acrossSubjects() {
    return settings().stream()
        .filter(SettingResults::isPooled)
        .flatMap(s -> s.summaries().stream())
        .toList();
  }
}
