package discern.config.internal.keys;

import discern.config.Parameter;
import discern.config.Settings;

/** Two keys of which a study must write exactly one. */
public final class EitherKey {
  private EitherKey() {}

  /** Refuses settings that have both or neither. The message calls them {@code name}. */
  public static void require(Settings settings, String name, Parameter<?> one, Parameter<?> other) {
    if (settings.has(one) == settings.has(other)) {
      throw settings.refuse(
          "%s needs either '%s' or '%s'.".formatted(name, one.name(), other.name()));
    }
  }
}
