package discern.study.protocol;

import discern.api.Supported;
import discern.config.Parameter;
import discern.config.Type;
import java.util.List;

/** How a cell's training and test sets are made: drawn anew, or split from a subject's epochs. */
@Supported
public sealed interface Protocol permits MonteCarlo, Resampling {
  Parameter<List<Integer>> TRAIN_SIZES =
      Parameter.required(
          "train-sizes", Type.integer(1).distinctList(), "Training trials, all classes together.");

  /** Whether each split draws its own epochs, so that there are no subjects and no files. */
  default boolean drawsData() {
    return false;
  }

  /** Whether a subject's splits need the epochs of all subjects, and not only its own. */
  default boolean crossesSubjects() {
    return false;
  }

  /** Whether every rule is scored on test epochs, and none on the population. */
  default boolean alwaysTests() {
    return true;
  }

  /**
   * Whether neighbouring trials may be alike, so that inner folds and intervals must keep them in
   * order too.
   */
  default boolean keepsOrder() {
    return false;
  }

  /**
   * Whether a repetition's random numbers are the same at every size, so that errors go together.
   */
  default boolean commonDraws() {
    return false;
  }
}
