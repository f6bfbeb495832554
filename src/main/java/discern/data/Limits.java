package discern.data;

import discern.api.Internal;
import discern.config.InputException;
import java.util.Optional;
import java.util.function.Function;

/** Sizes past which input is refused, set well above real use. */
@Internal
public final class Limits {
  /** Features of one epoch: 256 channels for 8 seconds at 1 kHz still fit. */
  public static final int FEATURES = 2_100_000;

  /** Values in one matrix, such as a subject's epochs; Java's arrays end a little above this. */
  public static final long VALUES = 2_000_000_000L;

  /** Cells in a study's grid. */
  public static final int CELLS = 20_000;

  /** Distinct labels that become classes without being listed. */
  public static final int CLASSES = 1000;

  /** Channels of a recording; EDF's header cannot count further. */
  public static final int CHANNELS = 9999;

  /** Columns of a table. */
  public static final int COLUMNS = 200_000;

  /** Events or epochs of one file, and rows of one feature table. */
  public static final int EVENTS = 5_000_000;

  /** What an event or a row takes beside its samples, counted in values. */
  private static final int VALUES_PER_EVENT = 64;

  private Limits() {}

  /** Why this many events, epochs or rows cannot be held, if they cannot. */
  public static Optional<String> tooMany(long events) {
    long most =
        Math.min(EVENTS, Runtime.getRuntime().maxMemory() / 2 / Double.BYTES / VALUES_PER_EVENT);
    return events <= most
        ? Optional.empty()
        : Optional.of(
            "it has more than %d events, epochs or rows, the limit%s."
                .formatted(
                    most, most < EVENTS ? " for this heap. Raise it with DISCERN_HEAP" : ""));
  }

  /** Why {@code rows} × {@code cols} values cannot be held, if they cannot. */
  public static Optional<String> tooLarge(long rows, long cols) {
    double bytes = (double) rows * cols * Double.BYTES;
    long heap = Runtime.getRuntime().maxMemory();
    if ((double) rows * cols > VALUES) {
      return Optional.of(
          rows + " × " + cols + " values are more than the limit of " + VALUES + ".");
    }
    if (bytes > heap / 2.0) {
      return Optional.of(
          "%s values need %d MB, over half of Java's heap of %d MB. Raise it with DISCERN_HEAP, or spark-submit's memory options."
              .formatted(
                  cols == 1 ? rows : rows + " × " + cols,
                  Math.round(bytes / (1 << 20)),
                  heap >> 20));
    }
    return Optional.empty();
  }

  /** Throws the refusal that a function makes of {@link #tooLarge}'s reason, if there is one. */
  public static void requireRoom(long rows, long cols, Function<String, InputException> refusal) {
    Optional<String> why = tooLarge(rows, cols);
    if (why.isPresent()) {
      throw refusal.apply(why.get());
    }
  }
}
