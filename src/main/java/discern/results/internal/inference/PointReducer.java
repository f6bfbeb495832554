package discern.results.internal.inference;

import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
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
import java.util.stream.Collectors;

/** Reduces the rows of scores at one point to summaries and comparisons, on an executor. */
public final class PointReducer implements Serializable {
  private static final long serialVersionUID = 1;

  private final Tables tables;
  private final PlannedRows planned;
  private final Map<String, Measure.Goal> goals;
  private final Map<String, Scale> scales;
  private final List<String> pipelines;
  private final Map<Point, Subject> subjects = new HashMap<>();

  private record Subject(Design design, int trials, Set<String> measures) implements Serializable {}

  public PointReducer(Plan plan, Tables tables, PlannedRows planned) {
    this.tables = tables;
    this.planned = planned;
    this.goals = plan.measures();
    this.scales = plan.scales();
    this.pipelines = plan.pipelines();
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Subject subject =
          new Subject(
              survey.design(),
              survey.trials(),
              cell.measures(survey.classes()).stream()
                  .map(Measure::column)
                  .collect(Collectors.toSet()));
      survey
          .design()
          .sizes()
          .forEach(
              size -> subjects.put(new Point(cell.coordinates(), survey.subject(), size), subject));
    }
  }

  public Tables tables() {
    return tables;
  }

  public PlannedRows planned() {
    return planned;
  }

  /** Some of a point's rows, by the piece that they belong to. */
  public Map<RepetitionRange, PointScores> pieces(Point point, PointScores scores) {
    Subject subject = Objects.requireNonNull(subjects.get(point));
    if (subject.design().dependence() != Design.Dependence.INDEPENDENT
        || planned.at(point) <= RepetitionRange.REPETITIONS) {
      return Map.of(new RepetitionRange(point, 0), scores);
    }
    Map<RepetitionRange, PointScores> pieces = new HashMap<>();
    scores
        .cut(RepetitionRange.REPETITIONS)
        .forEach((index, own) -> pieces.put(new RepetitionRange(point, index), own));
    return pieces;
  }

  /**
   * Reduces all rows of a point, or of one of its pieces. One that is not planned has no summaries.
   */
  public ReducedPoint digest(Point point, PointScores scores) {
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
}
