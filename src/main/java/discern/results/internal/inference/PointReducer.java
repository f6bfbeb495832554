package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.ClassTally;
import discern.stats.SampleMean;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reduces the rows of scores at one point to summaries and comparisons, on an executor. */
public final class PointReducer implements Serializable {
  private static final long serialVersionUID = 1;

  private final Tables tables;
  private final PlannedRows planned;
  private final Map<String, Measure.Goal> goals;
  private final Map<String, Scale> scales;
  private final List<String> pipelines;
  private final Map<Point, Subject> subjects = new HashMap<>();

  /**
   * The subjects whose whole curves are compared here, by {@link WholeCurve#of}: those that are
   * alone in their cell. Across subjects, the means at each size are enough.
   */
  private final Map<Point, Subject> curves = new HashMap<>();

  private record Subject(Design design, int trials, Set<String> measures, int tallied)
      implements Serializable {}

  public PointReducer(Plan plan, Tables tables, PlannedRows planned) {
    this.tables = tables;
    this.planned = planned;
    this.goals = plan.measures();
    this.scales = plan.scales();
    this.pipelines = plan.pipelines();
    Map<Integer, Long> subjectCounts =
        plan.surveys().stream().collect(Collectors.groupingBy(Survey::cell, Collectors.counting()));
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Subject subject =
          new Subject(
              survey.design(),
              survey.trials(),
              cell.measures(survey.classes()).stream()
                  .map(Measure::column)
                  .collect(Collectors.toSet()),
              ClassTally.repetitions(cell.protocol(), survey.classes().size()));
      survey
          .design()
          .sizes()
          .forEach(
              size -> subjects.put(new Point(cell.coordinates(), survey.subject(), size), subject));
      if (subjectCounts.getOrDefault(survey.cell(), 0L) == 1
          && survey.design().sizes().size() > 1
          && cell.pipelines().size() > 1) {
        curves.put(WholeCurve.of(new Point(cell.coordinates(), survey.subject(), 0)), subject);
      }
    }
  }

  public Tables tables() {
    return tables;
  }

  public PlannedRows planned() {
    return planned;
  }

  /** The rows of some points, by the piece of a point or of a whole curve that they belong to. */
  public Map<RepetitionRange, PointScores> pieces(Map<Point, PointScores> points) {
    Map<RepetitionRange, PointScores> pieces = new HashMap<>();
    points.forEach(
        (point, scores) -> {
          cut(point, scores, RepetitionRange.REPETITIONS)
              .forEach((index, own) -> pieces.put(new RepetitionRange(point, index), own));
          Point curve = WholeCurve.of(point);
          Subject subject = curves.get(curve);
          if (subject != null) {
            int length = Math.max(1, RepetitionRange.REPETITIONS / subject.design().sizes().size());
            cut(point, scores, length)
                .forEach(
                    (index, own) ->
                        pieces.merge(
                            new RepetitionRange(curve, index),
                            own.asSize(point.size()),
                            PointScores::absorb));
          }
        });
    return pieces;
  }

  private Map<Integer, PointScores> cut(Point point, PointScores scores, int length) {
    Subject subject = Objects.requireNonNull(subjects.get(point));
    return subject.design().dependence() != Design.Dependence.INDEPENDENT
            || planned.at(point) <= length
        ? Map.of(0, scores)
        : scores.cut(length);
  }

  /**
   * Reduces all rows of a point, or of one of its pieces. One that is not planned has no summaries.
   */
  public ReducedPoint digest(Point point, PointScores scores) {
    if (WholeCurve.is(point)) {
      return digestCurve(point, scores);
    }
    Subject subject = subjects.get(point);
    if (subject == null) {
      return new ReducedPoint(point, Design.Dependence.INDEPENDENT, List.of(), List.of());
    }
    ReducedPoint digest =
        new ReducedPoint(
            point, subject.design().dependence(), new ArrayList<>(), new ArrayList<>());
    List<PointScores.Series> series = new ArrayList<>();
    for (String pipeline : pipelines) {
      PointScores.Series own = scores.pipelines().get(pipeline);
      if (own != null && own.rows() > 0) {
        series.add(own);
        own.tally(subject.tallied()).ifPresent(tally -> digest.tallies().put(pipeline, tally));
        digest.selections().addAll(own.selections().accuracies(point, pipeline));
        digest
            .summaries()
            .add(
                new Summary(
                    point,
                    pipeline,
                    own.count(),
                    own.failures(),
                    new LinkedHashMap<>(),
                    new HashMap<>()));
      }
    }
    goals.forEach(
        (measure, goal) ->
            add(
                measure,
                subject.measures().contains(measure) ? goal : Measure.Goal.NONE,
                subject,
                series,
                digest));
    return digest;
  }

  private void add(
      String measure,
      Measure.Goal goal,
      Subject subject,
      List<PointScores.Series> series,
      ReducedPoint digest) {
    Point point = digest.point();
    SamplingDesign sampling =
        new SamplingDesign(
            subject.design(),
            point.size(),
            subject.trials(),
            Objects.requireNonNull(scales.get(measure)));
    List<ScoreSample> samples = new ArrayList<>();
    for (int a = 0; a < series.size(); a++) {
      Summary summary = digest.summaries().get(a);
      ScoreSample sample = series.get(a).sample(tables.measures().indexOf(measure), measure);
      if (!subject.measures().contains(measure)) {
        sample = sample.where(i -> false);
      }
      summary.estimates().put(measure, sampling.estimate(sample));
      if (goal != Measure.Goal.NONE && digest.dependence() != Design.Dependence.INDEPENDENT) {
        digest
            .testSets()
            .put(
                new PermutationTest.Key(point, summary.pipeline(), measure),
                sampling.testSets(sample));
      }
      if (goal != Measure.Goal.NONE && sample.values().length < summary.count()) {
        summary.undefined().put(measure, summary.count() - sample.values().length);
      }
      for (int b = 0; b < a && goal != Measure.Goal.NONE; b++) {
        ScoreSample ours = sample.sharedWith(samples.get(b));
        ScoreSample theirs = samples.get(b).sharedWith(sample);
        int attempted = Math.max(series.get(a).rows(), series.get(b).rows());
        digest
            .comparisons()
            .add(
                new Comparison(
                    point,
                    measure,
                    goal,
                    summary.pipeline(),
                    digest.summaries().get(b).pipeline(),
                    attempted - ours.values().length,
                    SampleMean.mean(ours.values()),
                    SampleMean.mean(theirs.values()),
                    sampling.test(ours.minus(theirs))));
      }
      samples.add(sample);
    }
  }

  /** The comparisons of a whole curve. It has no summaries, and does not count what is dropped. */
  private ReducedPoint digestCurve(Point point, PointScores scores) {
    Subject subject = Objects.requireNonNull(curves.get(point));
    List<Integer> sizes = subject.design().sizes();
    int meanSize = (int) sizes.stream().mapToInt(size -> size).average().orElseThrow();
    // A run to a precision repeats some sizes more often, and those must not weigh more.
    int common =
        sizes.stream()
            .mapToInt(size -> planned.at(new Point(point.coordinates(), point.subject(), size)))
            .min()
            .orElseThrow();
    List<Comparison> comparisons = new ArrayList<>();
    goals.forEach(
        (measure, goal) -> {
          if (goal == Measure.Goal.NONE || !subject.measures().contains(measure)) {
            return;
          }
          SamplingDesign sampling =
              new SamplingDesign(
                  subject.design(),
                  meanSize,
                  subject.trials(),
                  Objects.requireNonNull(scales.get(measure)));
          List<Map<Integer, ScoreSample>> samples =
              pipelines.stream().map(name -> samples(scores, name, measure, common)).toList();
          for (int a = 0; a < samples.size(); a++) {
            for (int b = 0; b < a; b++) {
              List<ScoreSample> ours = shared(samples.get(a), samples.get(b));
              List<ScoreSample> theirs = shared(samples.get(b), samples.get(a));
              if (!ours.isEmpty()) {
                ScoreSample curveA = ScoreSample.meanOf(ours);
                ScoreSample curveB = ScoreSample.meanOf(theirs);
                comparisons.add(
                    new Comparison(
                        point,
                        measure,
                        goal,
                        pipelines.get(a),
                        pipelines.get(b),
                        0,
                        SampleMean.mean(curveA.values()),
                        SampleMean.mean(curveB.values()),
                        sampling.test(curveA.minus(curveB))));
              }
            }
          }
        });
    return new ReducedPoint(point, subject.design().dependence(), List.of(), comparisons);
  }

  /** A pipeline's values in the first repetitions, by size. */
  private Map<Integer, ScoreSample> samples(
      PointScores curve, String pipeline, String measure, int repetitions) {
    Map<Integer, ScoreSample> samples = new TreeMap<>();
    curve
        .sizes()
        .forEach(
            (size, scores) -> {
              PointScores.Series series = scores.pipelines().get(pipeline);
              if (series != null) {
                ScoreSample all = series.sample(tables.measures().indexOf(measure), measure);
                samples.put(size, all.before(repetitions));
              }
            });
    return samples;
  }

  private static List<ScoreSample> shared(
      Map<Integer, ScoreSample> ours, Map<Integer, ScoreSample> theirs) {
    return ours.entrySet().stream()
        .flatMap(own -> Stream.ofNullable(theirs.get(own.getKey())).map(own.getValue()::sharedWith))
        .toList();
  }
}
