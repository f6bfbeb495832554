package discern.stats;

import discern.api.Internal;
import java.io.Serializable;

/**
 * A mean with its standard error and 95 % interval. A value that cannot be estimated, such as the
 * error of a single score, is NaN.
 */
@Internal
public record Estimate(double mean, double standardError, double low, double high)
    implements Serializable {

  /** From independent values, by Student's t. */
  public static Estimate of(double[] values) {
    return SampleMean.ofIndependent(values).interval();
  }
}
