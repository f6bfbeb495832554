package discern.study.metric;

import discern.api.Supported;
import java.io.Serializable;

/**
 * A metric's label, range and chance level, and the trials that it is computed from. Intervals and
 * the report use them.
 *
 * @param label its name in a sentence
 * @param lowest the least that it can be; it may be infinite, as may {@code highest}
 */
@Supported
public record Scale(String label, double lowest, double highest, Basis basis, Chance chance)
    implements Serializable {
  /** What a score is made from, which limits what is known of its error. */
  public enum Basis {
    /** The test trials, all weighed alike. */
    TRIALS,
    /** The test trials class by class, so that a rare class may weigh as much as the rest. */
    CLASSES,
    /** The order of the test trials' scores, as for the AUC. */
    RANKS,
    /** The test trials of one class. */
    ONE_CLASS,
    /** The training trials. */
    TRAINING
  }

  /** The score of the best rule that ignores the data. */
  @FunctionalInterface
  public interface Chance extends Serializable {
    Chance UNKNOWN = shares -> Double.NaN;

    /** {@code shares} are those of the classes among the test rows. */
    double of(double[] shares);
  }

  /** Of a score between 0 and 1. */
  public static Scale fraction(String label, Basis basis, Chance chance) {
    return new Scale(label, 0, 1, basis, chance);
  }

  /** Of a metric that says nothing of itself. A column {@code error_CLASS} is taken for a share. */
  public static Scale unknown(String column) {
    return column.startsWith("error_")
        ? fraction(column, Basis.CLASSES, Chance.UNKNOWN)
        : new Scale(
            column,
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            Basis.CLASSES,
            Chance.UNKNOWN);
  }

  public boolean isFraction() {
    return lowest == 0 && highest == 1;
  }
}
