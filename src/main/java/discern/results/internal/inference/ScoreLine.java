package discern.results.internal.inference;

import discern.io.parquet.Column;
import discern.results.Point;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.internal.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pipeline's means along a grid axis, and the stretches in which they are above chance.
 *
 * <p>Neighbours that each pass their own test form a run. Of a line of m points, a run is a stretch
 * if its k-th smallest p-value is below k/m of the level, for some k. A run of mere noise can pass
 * only if Simes's (1986) test of all the noisy points does. So the risk that a line has any such
 * stretch is {@link ChanceTests#LEVEL}, whatever its other points hold. As in a cluster test, the
 * claim is about the stretch and not about its ends.
 *
 * @param bySize whether the study has learning curves, so that each size has a line of its own
 * @param means those that have a test against chance
 */
public record ScoreLine(
    LineAxis axis, String measure, boolean bySize, List<Summary> means, List<Stretch> stretches) {

  /** Neighbouring means in the order of the axis, and their p-value as a whole. */
  public record Stretch(List<Summary> means, double pValue) {}

  /** The lines along one axis. */
  static List<ScoreLine> of(
      LineAxis axis, String measure, boolean bySize, List<Summary> means, ChanceTests tests) {
    ToDoubleFunction<Summary> p = mean -> tests.resolved(mean, measure);
    List<Summary> tested =
        means.stream().filter(own -> !Double.isNaN(p.applyAsDouble(own))).toList();
    List<ScoreLine> lines = new ArrayList<>();
    for (List<Summary> line :
        Groups.by(tested, mean -> List.of(panel(axis, bySize, mean.point()), mean.pipeline()))) {
      List<Summary> passing =
          line.stream().filter(own -> p.applyAsDouble(own) < ChanceTests.LEVEL).toList();
      List<Stretch> stretches =
          axis.runs(passing, own -> own.point().coordinates().get(axis.index())).stream()
              .map(
                  run ->
                      new Stretch(run, pValue(run.stream().mapToDouble(p).toArray(), line.size())))
              .filter(run -> run.pValue() < ChanceTests.LEVEL)
              .toList();
      lines.add(new ScoreLine(axis, measure, bySize, line, stretches));
    }
    return lines;
  }

  /** That of a run with these p-values, on a line of so many points. */
  static double pValue(double[] run, int points) {
    double[] ascending = Arrays.stream(run).sorted().toArray();
    return IntStream.range(0, ascending.length)
        .mapToDouble(k -> ascending[k] * points / (k + 1))
        .reduce(1, Math::min);
  }

  /** A point without its place on the axis. A size that merely follows from the cell goes too. */
  private static Point panel(LineAxis axis, boolean bySize, Point point) {
    List<Object> others = new ArrayList<>(point.coordinates());
    others.remove(axis.index());
    return new Point(others, point.subject(), bySize ? point.size() : 0);
  }

  /** What this line has in common with the other pipelines' beside it. */
  Point panel() {
    return panel(axis, bySize, means.get(0).point());
  }

  public String pipeline() {
    return means.get(0).pipeline();
  }

  /** The means of all its stretches. */
  public List<Summary> marked() {
    return stretches.stream().flatMap(stretch -> stretch.means().stream()).toList();
  }

  public static List<Column> columns(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        Tables.METRIC,
        tables.added("axis", Column.Kind.TEXT),
        tables.added("first", Column.Kind.DOUBLE),
        tables.added("last", Column.Kind.DOUBLE),
        tables.added("points", Column.Kind.INT),
        tables.added("p_adjusted", Column.Kind.DOUBLE));
  }

  /** A row for each stretch. */
  public Stream<List<?>> rows() {
    return stretches.stream().map(this::row);
  }

  private List<?> row(Stretch stretch) {
    Point first = stretch.means().get(0).point();
    Point last = stretch.means().get(stretch.means().size() - 1).point();
    List<@Nullable Object> row =
        first.row(
            pipeline(),
            measure,
            axis.name(),
            axis.position(first.coordinates().get(axis.index())),
            axis.position(last.coordinates().get(axis.index())),
            stretch.means().size(),
            stretch.pValue());
    int axes = first.coordinates().size();
    row.set(axis.index(), null);
    row.set(axes, first.isPooled() ? null : first.subject());
    row.set(axes + 1, bySize ? first.size() : null);
    return row;
  }
}
