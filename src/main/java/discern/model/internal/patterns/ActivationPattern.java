package discern.model.internal.patterns;

import discern.linalg.Matrix;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the data at each channel go with one score or component (Haufe et al. 2014): their covariance
 * with it, divided by its standard deviation.
 *
 * @param label the class that it is of; null if it is of all
 * @param values a row per point and a column per channel
 */
public record ActivationPattern(
    Kind kind, @Nullable String label, List<String> channels, List<Point> points, Matrix values) {
  /** What was measured at the channels or, for a component, which step made it. */
  public enum Kind {
    SIGNAL,
    POWER,
    LOG_POWER,
    CSP,
    XDAWN
  }

  /** The time, band or component of one row. What does not apply is null. */
  public record Point(
      @Nullable Integer sample,
      @Nullable Double time,
      @Nullable String band,
      @Nullable Integer component) {
    static Point ofBand(String band) {
      return new Point(null, null, band, null);
    }
  }
}
