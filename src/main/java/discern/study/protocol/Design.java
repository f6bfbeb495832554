package discern.study.protocol;

import java.io.Serializable;
import java.util.List;

/**
 * The rows that a protocol gives for one subject and pipeline: each size, so many times.
 *
 * @param sizes training trials; where folds differ in size, their mean rounded down
 */
public record Design(List<Integer> sizes, int repetitions, Dependence dependence)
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
}
