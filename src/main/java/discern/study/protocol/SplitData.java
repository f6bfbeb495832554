package discern.study.protocol;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.RandomKey;
import discern.data.internal.InputTrial;
import discern.data.internal.SpellerSelections;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Training;
import discern.simulate.Population;
import discern.stats.Performance;
import java.util.Optional;

/**
 * The training and test data of one cell, subject, size and repetition, which all pipelines share.
 * It is not safe to share between threads.
 */
@Internal
public interface SplitData {
  /** The number of training trials. */
  int trainCount();

  /** What is left to fit of a pipeline: all of it, or what follows the steps run per subject. */
  Pipeline learner(Pipeline pipeline);

  /** What {@link #learner} is fitted on. */
  Training training(Pipeline pipeline);

  /** The test set comes in this many parts, so that a large one need not be held whole. */
  int testParts();

  /** A part of the test set, prepared as {@link #training} is. */
  Epochs test(Pipeline pipeline, int part);

  /** The number that a row of a test part has among its subject's epochs. */
  int epochNumber(int part, Origin origin);

  /** Where the epoch with an {@link #epochNumber} is found in what the user gave. */
  default InputTrial input(int epoch) {
    return InputTrial.numbered(epoch);
  }

  /** Where the data was drawn from, if it was drawn for this split. */
  Optional<Population> population();

  /** A rule's performance on the whole population, if that is known and wanted. */
  Optional<Performance> exactly(Rule rule);

  /**
   * The subject's selections, if its data are a speller's. Their epochs are {@link #epochNumber}s.
   */
  default Optional<SpellerSelections> selections() {
    return Optional.empty();
  }

  /** The randomness of the fits on this split. */
  default RandomKey key() {
    return RandomKey.of(0);
  }
}
