package discern.stats;

import discern.api.Internal;
import java.util.Arrays;

/**
 * The count, mean and variance of a sample, for two-sample tests.
 *
 * @param variance divided by one less than the count
 */
@Internal
public record Sample(int count, double mean, double variance) {
  /** Of two values or more. */
  public static Sample of(double[] values) {
    if (values.length < 2) {
      throw new IllegalArgumentException("a variance needs two values, not " + values.length);
    }
    // Shifting by the first value makes equal values give a variance of exactly zero.
    double shift = values[0];
    double mean = shift + Arrays.stream(values).map(v -> v - shift).sum() / values.length;
    double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
    return new Sample(values.length, mean, squares / (values.length - 1));
  }

  /** The variance of this sample and another about their own means. */
  public double pooledVariance(Sample other) {
    return ((count - 1) * variance + (other.count - 1) * other.variance)
        / (count + other.count - 2);
  }
}
