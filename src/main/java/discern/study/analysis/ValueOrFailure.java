package discern.study.analysis;

import discern.config.InputException;
import discern.model.FitException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The result of one step of an analysis, or the reason why it failed. Like a failed fit, a failure
 * becomes a row of the table.
 */
record ValueOrFailure<T>(Optional<T> value, String reason) {
  static <T> ValueOrFailure<T> of(Supplier<T> work) {
    try {
      return new ValueOrFailure<>(Optional.of(work.get()), "");
    } catch (InputException | UncheckedIOException notTheRowsFault) {
      throw notTheRowsFault;
    } catch (RuntimeException e) {
      String reason = e instanceof FitException ? String.valueOf(e.getMessage()) : e.toString();
      return new ValueOrFailure<>(Optional.empty(), reason);
    }
  }

  <U> ValueOrFailure<U> map(Function<T, U> next) {
    return value.isPresent()
        ? of(() -> next.apply(value.get()))
        : new ValueOrFailure<>(Optional.empty(), reason);
  }
}
