package discern.results.internal.prose;

import discern.config.internal.Listing;
import discern.io.parquet.Column;
import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.LineAxis;
import discern.results.internal.inference.ScoreLine;
import discern.study.metric.Measure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** When the pipelines are above chance, in a study that moves a window through the epoch. */
final class TimeFinding {
  private static final int MOST_STRETCHES = 4;
  private static final int MOST_PIPELINES = 4;
  private static final int MOST_SETTINGS = 3;

  private final Inferences inferences;
  private final LineAxis axis;
  private final String measure;
  private final Measure.Goal goal;

  /** Of each pipeline that is above chance, the line with the best peak; the best of all first. */
  private final List<ScoreLine> lines;

  private TimeFinding(Inferences inferences, LineAxis axis, String measure, Measure.Goal goal) {
    this.inferences = inferences;
    this.axis = axis;
    this.measure = measure;
    this.goal = goal;
    Set<Point> settings =
        inferences.settings().stream().map(own -> own.point()).collect(Collectors.toSet());
    List<ScoreLine> above =
        inferences.lines().stream()
            .filter(line -> line.axis().overTime() && line.measure().equals(measure))
            .filter(line -> !line.marked().isEmpty() && settings.contains(peak(line).point()))
            .filter(line -> inferences.chanceTests().isBeaten(peak(line).point(), measure))
            .sorted(Comparator.comparingDouble(line -> -merit(peak(line))))
            .toList();
    this.lines = Groups.by(above, ScoreLine::pipeline).stream().map(own -> own.get(0)).toList();
  }

  /** Absent unless the study is over time, and some pipeline is above chance. */
  static Optional<TimeFinding> of(Inferences inferences, String measure, Measure.Goal goal) {
    return inferences
        .timeAxis()
        .map(axis -> new TimeFinding(inferences, axis, measure, goal))
        .filter(finding -> !finding.lines.isEmpty());
  }

  private double merit(Summary mean) {
    return (goal == Measure.Goal.LOWER ? -1 : 1) * mean.estimate(measure).mean();
  }

  private Summary peak(ScoreLine line) {
    return Collections.max(line.marked(), Comparator.comparingDouble(this::merit));
  }

  /** The sentence of the pipeline with the best peak. {@code name} stands for the measure. */
  String best(String name) {
    return sentence(lines.get(0), name);
  }

  /** A sentence for each of the best pipelines. */
  List<String> sentences() {
    String name = Words.measure(inferences.plan(), measure);
    return lines.stream().limit(MOST_PIPELINES).map(line -> sentence(line, name)).toList();
  }

  private String sentence(ScoreLine line, String name) {
    Summary peak = peak(line);
    List<Point> marked = line.marked().stream().map(Summary::point).toList();
    return "%s is above chance at %s. Its %s %s, %s, is at %s s."
        .formatted(
            line.pipeline(),
            region(axis, inferences.tables(), marked, line.bySize()),
            goal == Measure.Goal.LOWER ? "lowest" : "highest",
            name,
            Words.score(peak.estimate(measure).mean()),
            seconds(axis.position(peak.point().coordinates().get(axis.index()))));
  }

  /** What the times are, and how sure the stretches. */
  String basis() {
    return "Times are the %ss of %s. The test of a stretch allows for their number, but its ends are approximate."
        .formatted(axis.part(), Words.count(axis.positions().size(), "window"));
  }

  /**
   * Some points in words, such as "0.25 to 0.4 s and 0.6 s".
   *
   * @param tables has the axes of the points, which may lack the data set
   */
  static String region(LineAxis axis, Tables tables, List<Point> points, boolean bySize) {
    List<Column> others = new ArrayList<>(tables.axes());
    int index = others.stream().map(Column::name).toList().indexOf(axis.name());
    others.remove(index);
    Tables rest = new Tables(others, List.of());
    List<String> parts = new ArrayList<>();
    for (List<Point> own : Groups.by(points, point -> setting(rest, index, point, bySize))) {
      List<String> stretches = new ArrayList<>();
      for (List<Point> run : axis.runs(own, point -> point.coordinates().get(index))) {
        String first = seconds(axis.position(run.get(0).coordinates().get(index)));
        String last = seconds(axis.position(run.get(run.size() - 1).coordinates().get(index)));
        stretches.add(first + (run.size() == 1 ? "" : " to " + last) + " s");
      }
      parts.add(
          Listing.withAnd(stretches, MOST_STRETCHES) + setting(rest, index, own.get(0), bySize));
    }
    return Listing.withSemicolons(parts, MOST_SETTINGS);
  }

  /** What else sets a point apart, in brackets. */
  private static String setting(Tables rest, int index, Point point, boolean bySize) {
    List<Object> others = new ArrayList<>(point.coordinates());
    others.remove(index);
    List<String> parts = new ArrayList<>();
    if (!others.isEmpty()) {
      parts.add(Words.cell(rest, new Point(others, point.subject(), point.size())));
    }
    if (bySize) {
      parts.add(Words.count(point.size(), "training trial"));
    }
    return parts.isEmpty() ? "" : " (" + String.join(", ", parts) + ")";
  }

  private static String seconds(double value) {
    return Words.plain(value).replace('-', '−');
  }

  /** For the methods paragraph; empty without an axis of numbers. */
  static String method(Inferences inferences) {
    return inferences.lines().isEmpty()
        ? ""
        : "Along %s, a run of neighbouring points with p < 0.025 counted as above chance if, for some k, its k-th smallest p-value was below 0.025 k/m, where m is the number of points; by Simes's (1986) inequality, this holds the risk of a false run to 2.5 %% for each pipeline."
            .formatted(
                Listing.withAnd(
                    inferences.lineAxes().stream().map(LineAxis::name).toList(), MOST_STRETCHES));
  }
}
