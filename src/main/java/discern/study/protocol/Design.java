package discern.study.protocol;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a protocol gives for one subject and pipeline: each size, so many times.
 *
 * @param sizes training trials; where folds differ in size, their mean rounded down
 * @param repetitions how many times; with a precision, the fewest
 * @param precision if not null, it decides at each size how many repetitions follow those
 */
public record Design(
    List<Integer> sizes, int repetitions, Dependence dependence, @Nullable PrecisionGoal precision)
    implements Serializable {
  /** What the repetitions have in common, which decides what can be inferred from their spread. */
  public enum Dependence {
    /** Nothing: each has its own data. */
    INDEPENDENT,
    /** The test set; training sets are drawn from one pool. */
    FIXED_TEST_SET,
    /** The epochs, which are divided anew. */
    FOLDS
  }

  public Design(List<Integer> sizes, int repetitions, Dependence dependence) {
    this(sizes, repetitions, dependence, null);
  }

  public int mostRepetitions() {
    return precision == null ? repetitions : precision.max();
  }
}
