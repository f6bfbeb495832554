package discern.model;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value computed on first use, by one thread. */
final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> source;
  private @Nullable T value;

  private Lazy(Supplier<T> source) {
    this.source = source;
  }

  static <T> Supplier<T> of(Supplier<T> source) {
    return source instanceof Lazy<T> ? source : new Lazy<>(source);
  }

  @Override
  public T get() {
    if (value == null) {
      value = source.get();
    }
    return value;
  }
}
