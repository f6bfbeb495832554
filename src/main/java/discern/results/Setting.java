package discern.results;

import discern.stats.Estimate;
import discern.study.protocol.Design;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * A cell and training size, with all its subjects together.
 *
 * @param point with several subjects, a {@link Point#pooled} one
 * @param summaries with several subjects, over their means
 * @param independent whether its errors are independent of those at other sizes
 */
record Setting(
    Point point, List<Summary> summaries, List<Comparison> comparisons, boolean independent) {
  /** One subject's results. */
  static Setting of(Reduction.Digest digest) {
    return new Setting(
        digest.point,
        digest.summaries,
        digest.comparisons,
        digest.dependence == Design.Dependence.INDEPENDENT);
  }

  /** The settings of one cell. */
  static List<Setting> ofCell(List<Reduction.Digest> cell) {
    List<List<Reduction.Digest>> pools = pools(cell, digest -> digest.point);
    return pools.isEmpty()
        ? cell.stream().map(Setting::of).toList()
        : pools.stream().map(Setting::pooled).toList();
  }

  /**
   * Which of a cell's results are pooled over subjects; none if it has one. They go together size
   * by size; but where each subject has one size only, as under cross-validation, whatever those
   * are.
   */
  static <T> List<List<T>> pools(List<T> cell, Function<T, Point> pointOf) {
    long subjects = cell.stream().map(pointOf).map(Point::subject).distinct().count();
    if (subjects == 1) {
      return List.of();
    }
    if (subjects == cell.stream().map(pointOf).distinct().count()) {
      return List.of(cell);
    }
    return groups(cell, item -> pointOf.apply(item).size()).stream()
        .sorted(Comparator.comparingInt(pool -> pointOf.apply(pool.get(0)).size()))
        .toList();
  }

  private static Setting pooled(List<Reduction.Digest> subjects) {
    Point point = Point.pooled(subjects.stream().map(digest -> digest.point).toList());
    List<Summary> summaries = subjects.stream().flatMap(d -> d.summaries.stream()).toList();
    List<Comparison> comparisons = subjects.stream().flatMap(d -> d.comparisons.stream()).toList();
    return new Setting(
        point,
        Summary.pooled(summaries),
        groups(comparisons, c -> List.of(c.measure(), c.a(), c.b())).stream()
            .map(own -> Comparison.pooled(point, own))
            .toList(),
        false);
  }

  /** The items with equal keys, in order of first appearance. */
  static <T> List<List<T>> groups(List<T> items, Function<T, Object> key) {
    Map<Object, List<T>> groups = new LinkedHashMap<>();
    items.forEach(
        item -> groups.computeIfAbsent(key.apply(item), k -> new ArrayList<>()).add(item));
    return List.copyOf(groups.values());
  }

  boolean isPooled() {
    return point.isPooled();
  }

  Estimate estimate(String pipeline, String measure) {
    for (Summary summary : summaries) {
      if (summary.pipeline().equals(pipeline)) {
        return summary.estimate(measure);
      }
    }
    return Estimate.of(new double[0]);
  }
}
