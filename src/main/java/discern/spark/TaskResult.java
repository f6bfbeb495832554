package discern.spark;

import discern.config.InputException;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A task's value, or the error that it met. Errors are returned and not thrown: Spark would retry a
 * task that refused its input and bury the message in a stack trace, and it ends a JVM that runs
 * out of memory without a word.
 */
record TaskResult<T>(
    @Nullable T value, @Nullable String refusal, @Nullable VirtualMachineError fault)
    implements Serializable {
  static <T> TaskResult<T> of(Supplier<T> work) {
    try {
      return new TaskResult<>(work.get(), null, null);
    } catch (InputException e) {
      return new TaskResult<>(null, e.getMessage(), null);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return new TaskResult<>(null, null, e);
    }
  }

  T get() {
    if (fault != null) {
      throw new IllegalStateException("a task failed", fault);
    }
    if (value == null) {
      throw new InputException(String.valueOf(refusal));
    }
    return value;
  }
}
