package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.results.Point;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.stats.SampleMean;
import discern.study.Cell;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What a rule that ignores the data scores on the same test rows. */
public final class ChanceLevels {
  private final Map<Point, Subject> subjects = new HashMap<>();

  /** For a point across subjects, their own summaries. */
  private final Map<Point, List<Summary>> pools = new HashMap<>();

  private record Subject(Map<String, Measure> measures, double[] shares, boolean crossed) {}

  /** {@code summaries} are those of single subjects. */
  public ChanceLevels(Plan plan, List<Summary> summaries) {
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Map<String, Measure> measures = new HashMap<>();
      cell.measures(survey.classes()).forEach(measure -> measures.put(measure.column(), measure));
      survey
          .audit()
          .testShares()
          .forEach(
              (size, shares) ->
                  subjects.put(
                      new Point(cell.coordinates(), survey.subject(), size),
                      new Subject(measures, shares, cell.protocol().crossesSubjects())));
    }
    for (List<Summary> cell : Groups.by(summaries, summary -> summary.point().coordinates())) {
      Point.pools(cell, Summary::point)
          .forEach(
              pool -> pools.put(Point.pooled(pool.stream().map(Summary::point).toList()), pool));
    }
  }

  /**
   * The level beside a summary's mean, over the subjects that this is of; NaN if the metric does
   * not state one.
   */
  public double of(Summary summary, String measure) {
    List<Summary> own =
        pools.getOrDefault(summary.point(), List.of(summary)).stream()
            .filter(s -> s.pipeline().equals(summary.pipeline()))
            .toList();
    List<Summary> scored = own.stream().filter(s -> s.count(measure) > 0).toList();
    return level(scored.isEmpty() ? own : scored, measure);
  }

  /** The level at a point, over all its subjects. */
  public double at(List<Summary> ofPoint, String measure) {
    return level(pools.getOrDefault(ofPoint.get(0).point(), ofPoint), measure);
  }

  private double level(List<Summary> summaries, String column) {
    List<Subject> tested =
        summaries.stream()
            .map(Summary::point)
            .distinct()
            .flatMap(point -> Stream.ofNullable(subjects.get(point)))
            .toList();
    Measure measure = tested.isEmpty() ? null : tested.get(0).measures().get(column);
    if (measure == null) {
      return Double.NaN;
    }
    Scale.Chance chance = measure.scale().chance();
    if (!tested.get(0).crossed()) {
      return SampleMean.mean(
          tested.stream().mapToDouble(subject -> chance.of(subject.shares())).toArray());
    }
    // A rule for new subjects cannot know each one's commonest class.
    double[] shares = new double[tested.get(0).shares().length];
    tested.forEach(subject -> Vectors.addScaled(1.0 / tested.size(), subject.shares(), shares));
    return chance.of(shares);
  }

  /** The single subjects' summaries that a point across subjects is made from. */
  List<Summary> subjectsAt(Point point) {
    return pools.getOrDefault(point, List.of());
  }
}
