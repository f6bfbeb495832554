package discern.stats;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/** A mean with its standard error and 95 % interval. What the sample cannot tell is NaN. */
public record Estimate(double mean, double standardError, double low, double high)
    implements Serializable {

  /** From independent values, by Student's t. */
  public static Estimate of(double[] values) {
    int n = values.length;
    // Shifting by the first value makes equal values give a standard error of exactly zero.
    double shift = n == 0 ? Double.NaN : values[0];
    double mean = shift + Arrays.stream(values).map(v -> v - shift).sum() / n;
    if (n < 2) {
      return new Estimate(mean, Double.NaN, Double.NaN, Double.NaN);
    }
    double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
    double error = Math.sqrt(squares / (n - 1) / n);
    double half = TDistribution.of(n - 1).inverseCumulativeProbability(0.975) * error;
    return new Estimate(mean, error, mean - half, mean + half);
  }
}
