package discern.study.metric;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** One entry of a study's {@code metrics}: one column of scores, or one per class. */
@FunctionalInterface
public interface Metric {
  List<Measure> measures(List<String> classes);

  /** A metric of one column. A value that is not finite fails the row, unless there is no goal. */
  static Metric of(String column, Measure.Goal goal, ToDoubleFunction<Evaluation> value) {
    return classes -> List.of(new Measure(column, goal, value));
  }
}
