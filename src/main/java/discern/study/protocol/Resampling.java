package discern.study.protocol;

import discern.api.Supported;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Split;
import java.util.List;
import java.util.function.IntFunction;

/** A protocol that splits given epochs. */
@Supported
public non-sealed interface Resampling extends Protocol {
  /** The splits for one subject. */
  record Splitter(Design design, SplitAt splits) {
    /** The one split of a design that has one size and does not repeat. */
    public static Splitter single(Split split) {
      return new Splitter(
          new Design(List.of(split.train().length), 1, Design.Dependence.FIXED_TEST_SET),
          (size, repetition) -> split);
    }

    /**
     * Folds that are made in groups of {@code perRound}; their nominal size is the first round's
     * mean.
     */
    public static Splitter folds(int perRound, int rounds, IntFunction<List<Split>> round) {
      int size =
          (int) round.apply(0).stream().mapToInt(split -> split.train().length).average().orElse(0);
      return new Splitter(
          new Design(List.of(size), perRound * rounds, Design.Dependence.FOLDS, null, rounds),
          (ignored, repetition) -> round.apply(repetition / perRound).get(repetition % perRound));
    }
  }

  /** A split for each size and repetition. */
  @FunctionalInterface
  interface SplitAt {
    Split at(int size, int repetition);
  }

  /**
   * Plans the splits of epochs that have one row per trial, or refuses if they do not allow them.
   *
   * @param key the subject's own randomness
   */
  Splitter plan(Epochs epochs, String subject, RandomKey key);
}
