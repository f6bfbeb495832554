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
 * @param point with several subjects, its subject is {@link #ALL} and its size their mean
 * @param summaries with several subjects, over their means
 * @param independent whether its errors are independent of those at other sizes
 */
record Setting(
    Point point, List<Summary> summaries, List<Comparison> comparisons, boolean independent) {
  /** No subject has an empty name. */
  static final String ALL = "";

  /** One subject's results. */
  static Setting of(Reduction.Digest digest) {
    return new Setting(
        digest.point,
        digest.summaries,
        digest.comparisons,
        digest.dependence == Design.Dependence.INDEPENDENT);
  }

  /**
   * The settings of one cell. Subjects are pooled size by size; but where each has one size only,
   * as under cross-validation, they are pooled whatever their sizes.
   */
  static List<Setting> ofCell(List<Reduction.Digest> cell) {
    long subjects = cell.stream().map(digest -> digest.point.subject()).distinct().count();
    if (subjects == 1) {
      return cell.stream().map(Setting::of).toList();
    }
    if (subjects == cell.size()) {
      return List.of(pooled(cell));
    }
    return groups(cell, digest -> digest.point.size()).stream()
        .map(Setting::pooled)
        .sorted(Comparator.comparingInt(setting -> setting.point.size()))
        .toList();
  }

  private static Setting pooled(List<Reduction.Digest> subjects) {
    int size =
        (int) Math.round(subjects.stream().mapToInt(d -> d.point.size()).average().orElseThrow());
    Point point = new Point(subjects.get(0).point.coordinates(), ALL, size);
    List<Summary> summaries = subjects.stream().flatMap(d -> d.summaries.stream()).toList();
    List<Comparison> comparisons = subjects.stream().flatMap(d -> d.comparisons.stream()).toList();
    return new Setting(
        point,
        groups(summaries, Summary::pipeline).stream()
            .map(own -> Summary.pooled(point, own))
            .toList(),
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
    return point.subject().equals(ALL);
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
