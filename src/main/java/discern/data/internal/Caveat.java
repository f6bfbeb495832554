package discern.data.internal;

import java.io.Serializable;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A warning about something that discern has changed or suspects in a study. It is shown before the
 * scores.
 *
 * @param code stable between releases, so that a study can accept it
 * @param message what was seen, why it matters and what to write
 * @param since the release that brought the default which changed these epochs or their splits;
 *     null if the warning tells of no such change
 */
public record Caveat(String code, String message, @Nullable Since since) implements Serializable {
  /** The releases that changed a default. */
  public enum Since {
    V0_2,
    V0_3
  }

  /** Whether release 0.1.0 would have given other epochs or splits. */
  public boolean newDefault() {
    return since != null;
  }

  /** A kind of caveat. Each is a constant of an enum, whose name gives the code. */
  public interface Kind {
    String name();

    default String code() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    default Caveat of(String message) {
      return new Caveat(code(), message, null);
    }

    /** A warning of a default that result folders of earlier releases must not get. */
    default Caveat ofNewDefault(Since since, String message) {
      return new Caveat(code(), message, since);
    }
  }
}
