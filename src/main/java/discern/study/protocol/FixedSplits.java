package discern.study.protocol;

import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Epochs;
import discern.data.Split;
import discern.data.Splits;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;

/** The splits that holdouts and learning curves share. */
final class FixedSplits {
  static final Parameter<Boolean> PURGE =
      Parameter.withDefault(
          "purge",
          Type.flag(),
          "false",
          "Whether testing on the rest leaves out the few epochs that share samples with the first ones. All other splits share none.");

  private FixedSplits() {}

  /** The split that {@code data.test} declares, if it does. */
  static Optional<Split> declared(Epochs epochs) {
    int[] test = epochs.rowsWhere(row -> epochs.origin(row).heldOut());
    return test.length == 0 ? Optional.empty() : Optional.of(Splits.testingOn(epochs, test));
  }

  /** Trains on the first {@code size} trials; tests on the rest, or on the declared test set. */
  static Split first(Epochs epochs, int size, Settings settings) {
    Optional<Split> declared = declared(epochs);
    if (declared.isPresent()) {
      return new Split(Arrays.copyOf(declared.get().train(), size), declared.get().test());
    }
    return new Split(Vectors.range(0, size), rest(epochs, size, settings));
  }

  /** The trials after the first ones, less those of their groups. */
  private static int[] rest(Epochs epochs, int size, Settings settings) {
    boolean purges = settings.get(PURGE) || epochs.origin(0).serial();
    return Splits.apartFrom(
        purges ? epochs : epochs.withOrigins(row -> epochs.origin(row).withSpan(null)),
        Vectors.range(0, size));
  }

  /** The most trials that {@link #first} can train on. */
  static int mostFirst(Epochs epochs, Settings settings) {
    Optional<Split> declared = declared(epochs);
    if (declared.isPresent()) {
      return declared.get().train().length;
    }
    int most = 0;
    int tooMany = epochs.size();
    // Most often only the last trial need be left.
    for (int size = tooMany - 1; size > most; size = (most + tooMany) / 2) {
      if (rest(epochs, size, settings).length > 0) {
        most = size;
      } else {
        tooMany = size;
      }
    }
    return most;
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

  /** What {@link #first} tests on, in words. */
  static String rest(Usage usage) {
    if (usage.hasDeclaredTestSet()) {
      return "the subject's separate test set";
    }
    return usage.values(PURGE).equalsIgnoreCase("true")
        ? "those of the rest that share no samples with them"
        : "the rest";
  }
}
