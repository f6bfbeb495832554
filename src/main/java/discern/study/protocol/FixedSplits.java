package discern.study.protocol;

import discern.config.Parameter;
import discern.config.Settings;
import discern.data.Epochs;
import discern.data.Split;
import discern.data.Splits;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/** The splits that holdouts and learning curves share. */
final class FixedSplits {
  private FixedSplits() {}

  /** The split that {@code data.test} declares, if it does. */
  static Optional<Split> declared(Epochs epochs) {
    int[] test = epochs.rowsWhere(row -> epochs.origin(row).heldOut());
    return test.length == 0 ? Optional.empty() : Optional.of(Splits.testingOn(epochs, test));
  }

  /** Trains on the first {@code size} trials; tests on the rest, or on the declared test set. */
  static Split first(Epochs epochs, int size) {
    return declared(epochs)
        .map(split -> new Split(Arrays.copyOf(split.train(), size), split.test()))
        .orElseGet(() -> new Split(Vectors.range(0, size), Vectors.range(size, epochs.size())));
  }

  /** The most trials that {@link #first} can train on. */
  static int mostFirst(Epochs epochs) {
    return declared(epochs).map(split -> split.train().length).orElse(epochs.size() - 1);
  }

  static void requireEnough(
      Settings settings, Parameter<?> key, int size, int most, Epochs epochs, String subject) {
    if (size < 1 || size > most) {
      throw settings.refuse(
          key,
          "cannot train on %d trials: subject %s has %d, of which %d can be trained on beside the test set."
              .formatted(size, subject, epochs.size(), most));
    }
  }
}
