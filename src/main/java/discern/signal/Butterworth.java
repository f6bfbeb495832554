package discern.signal;

import discern.api.Internal;
import discern.config.Interval;
import discern.linalg.Matrix;
import discern.signal.internal.math.SecondOrderSections;

/**
 * A Butterworth band-pass run forward and backward, equal to SciPy's {@code sosfiltfilt}: the ends
 * are extended by odd reflection, and each pass starts in the steady state of its first sample.
 */
@Internal
public final class Butterworth {
  private final SecondOrderSections sections;
  private final int order;

  private Butterworth(SecondOrderSections sections, int order) {
    this.sections = sections;
    this.order = order;
  }

  /** The filter for a band in hertz, which must lie strictly between 0 and half the sample rate. */
  public static Butterworth bandPass(Interval band, int order, double sampleRate) {
    return new Butterworth(SecondOrderSections.bandPass(band, order, sampleRate), order);
  }

  /** The samples added at each end. A signal must be longer than this. */
  public int padding() {
    return sections.padding();
  }

  /** Filters each column of a signal that has a row per sample. */
  public Matrix filter(Matrix signal) {
    if (signal.rows() <= padding()) {
      throw new IllegalArgumentException(
          "a filter of order %d needs more than %d samples, but there are %d."
              .formatted(order, padding(), signal.rows()));
    }
    return sections.filter(signal);
  }
}
