package discern.data.internal;

import java.io.Serializable;
import java.util.Locale;

/**
 * A warning about something that discern has changed or suspects in a study. It is shown before the
 * scores.
 *
 * @param code stable between releases, so that a study can accept it
 * @param message what was seen, why it matters and what to write
 * @param newDefault whether it tells of a default that release 0.1.0 did not have, and that changed
 *     these epochs or their splits
 */
public record Caveat(String code, String message, boolean newDefault) implements Serializable {
  /** A kind of caveat. Each is a constant of an enum, whose name gives the code. */
  public interface Kind {
    String name();

    default String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    default Caveat of(String message) {
      return new Caveat(code(), message, false);
    }

    default Caveat ofNewDefault(String message) {
      return new Caveat(code(), message, true);
    }
  }
}
