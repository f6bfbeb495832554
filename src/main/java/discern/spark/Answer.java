package discern.spark;

import discern.config.InputException;
import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A task's value, or the reason for which it refused its input. Thrown, a refusal would be retried,
 * and would reach the driver inside a stack trace.
 */
record Answer<T>(@Nullable T value, @Nullable String refusal) implements Serializable {
  static <T> Answer<T> of(Supplier<T> work) {
    try {
      return new Answer<>(work.get(), null);
    } catch (InputException e) {
      return new Answer<>(null, e.getMessage());
    }
  }

  T get() {
    if (value == null) {
      throw new InputException(String.valueOf(refusal));
    }
    return value;
  }
}
