package discern.study.protocol;

import discern.config.Parameter;
import discern.config.Type;
import java.util.List;

/** How a cell's training and test sets are made: drawn anew, or split from a subject's epochs. */
public sealed interface Protocol permits MonteCarlo, Resampling {
  Parameter<List<Integer>> TRAIN_SIZES =
      Parameter.required(
          "train-sizes", Type.integer(1).distinctList(), "Training trials, all classes together.");
}
