package discern.study.metric;

import java.util.function.ToDoubleFunction;

/** One column of the scores table. */
public record Measure(String column, Goal goal, ToDoubleFunction<Evaluation> value) {
  /** Which way is better. */
  public enum Goal {
    HIGHER,
    LOWER,
    /** A reference value, such as theory gives. It is not compared, and NaN is stored as null. */
    NONE
  }
}
