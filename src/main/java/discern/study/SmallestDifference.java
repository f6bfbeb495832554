package discern.study;

import discern.api.Internal;
import discern.config.Node;
import discern.config.Spelling;
import discern.config.Type;
import discern.study.metric.Scale;
import java.util.Map;
import java.util.Optional;

/**
 * Reads a study's {@code smallest-difference}: the least difference between two pipelines that
 * matters. It has no effect on the rows of scores.
 */
@Internal
public final class SmallestDifference {
  /** The default, as a share of a metric's range or, if it has none, of the scores compared. */
  public static final double SHARE = 0.01;

  private static final Type<Double> VALUE = Type.nonNegative();

  static final Type<Node> TYPE =
      Type.node("")
          .where(
              VALUE.description() + ", or {metric: such a number}",
              node -> node instanceof Node.Mapping || VALUE.parser().apply(node).isPresent());

  private SmallestDifference() {}

  /** That of a measure in a cell; NaN if the study states none and the measure has no range. */
  public static double of(Cell cell, String column, Scale scale) {
    double range = scale.highest() - scale.lowest();
    Optional<Node> stated =
        cell.settings().get(StudyKeys.SMALLEST_DIFFERENCE).flatMap(node -> statedFor(column, node));
    if (stated.isEmpty()) {
      return Double.isFinite(range) ? SHARE * range : Double.NaN;
    }
    double value = VALUE.read("smallest-difference." + column, stated.get());
    if (value >= range) {
      throw stated
          .get()
          .place()
          .refuse(
              "no difference in %s is larger than %s. For 2 %%, write 0.02."
                  .formatted(column, stated.get().text()));
    }
    return value;
  }

  /**
   * Refuses a value that suits no metric. {@code scales} are those of the study's columns that have
   * a goal.
   */
  public static void check(Cell cell, Map<String, Scale> scales) {
    if (cell.settings().get(StudyKeys.SMALLEST_DIFFERENCE).orElse(null)
        instanceof Node.Mapping byMetric) {
      for (Node.Entry entry : byMetric.entries()) {
        if (scales.keySet().stream().noneMatch(column -> names(entry, column))) {
          throw entry
              .place()
              .refuse(
                  "'%s' is not among the scores that 'metrics' asks for. %s"
                      .formatted(entry.key(), Spelling.suggest(entry.key(), scales.keySet())));
        }
      }
    }
    scales.forEach((column, scale) -> of(cell, column, scale));
  }

  private static Optional<Node> statedFor(String column, Node node) {
    return node instanceof Node.Mapping byMetric
        ? byMetric.entries().stream()
            .filter(entry -> names(entry, column))
            .findFirst()
            .map(Node.Entry::value)
        : Optional.of(node);
  }

  private static boolean names(Node.Entry entry, String column) {
    return entry.key().replace('-', '_').equals(column.replace('-', '_'));
  }
}
