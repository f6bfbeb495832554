package discern.study.protocol;

import discern.api.Supported;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The training sizes and the number of repetitions that a protocol gives for one subject, and how
 * the repetitions depend on each other.
 *
 * @param sizes training trials; where folds differ in size, their mean rounded down
 * @param repetitions how many times; with a precision, the fewest
 * @param precision if not null, it decides at each size how many repetitions follow those
 * @param rounds how often folds are made anew; the repetitions of a round follow each other
 */
@Supported
public record Design(
    List<Integer> sizes,
    int repetitions,
    Dependence dependence,
    @Nullable PrecisionGoal precision,
    int rounds)
    implements Serializable {
  /** What the repetitions have in common, which decides what can be inferred from their spread. */
  public enum Dependence {
    /** Nothing: each has its own data. */
    INDEPENDENT("repetition"),
    /** The test set; training sets are drawn from one pool. */
    FIXED_TEST_SET("epoch"),
    /** The epochs, which are divided anew. */
    FOLDS("fold");

    private final String unit;

    Dependence(String unit) {
      this.unit = unit;
    }

    /** What counts as one observation within a subject. */
    public String unit() {
      return unit;
    }
  }

  public Design(List<Integer> sizes, int repetitions, Dependence dependence) {
    this(sizes, repetitions, dependence, null);
  }

  public Design(
      List<Integer> sizes,
      int repetitions,
      Dependence dependence,
      @Nullable PrecisionGoal precision) {
    this(sizes, repetitions, dependence, precision, 1);
  }

  public int mostRepetitions() {
    return precision == null ? repetitions : precision.max();
  }

  /** What a methods section says of the intervals. */
  public String intervalSentence() {
    return switch (dependence) {
      case INDEPENDENT -> "Means are given with 95 % t intervals over repetitions.";
      case FOLDS -> {
        if (rounds > 1) {
          yield "Within a subject, 95 % intervals add a multiple of the variance between rounds to the variance over folds, to allow for overlapping training sets.";
        }
        yield repetitions == 2
            ? "Within a subject, 95 % intervals come from a jackknife within the two folds, widened for their dependence and their difference."
            : "Within a subject, 95 % intervals use the variance over folds with a correction after Nadeau and Bengio (2003).";
      }
      case FIXED_TEST_SET ->
          "Within a subject, 95 % intervals come from a jackknife over test trials, in contiguous blocks where epochs overlap"
              + (repetitions > 1
                  ? ", plus the variance between training subsets corrected for their overlap."
                  : ", and are conditional on the training set.");
    };
  }
}
