package discern.stats;

import discern.api.Internal;
import discern.linalg.Vectors;
import java.util.Arrays;

/**
 * A random-effects meta-analysis: the mean of studies whose true values differ, each being measured
 * with a variance of its own.
 *
 * <p>The variance τ² between the true values is Paule and Mandel's. The interval is Student's with
 * one degree of freedom fewer than studies. With that τ² it equals Hartung and Knapp's, except that
 * it does not shrink where the studies agree better than their variances let one expect.
 */
@Internal
public final class RandomEffects {
  private static final int BISECTIONS = 100;

  private final double[] values;
  private final double[] variances;

  private RandomEffects(double[] values, double[] variances) {
    this.values = values;
    this.variances = variances;
  }

  /** The mean of two values or more, whose variances are above 0. */
  public static Estimate of(double[] values, double[] variances) {
    RandomEffects model = new RandomEffects(values, variances);
    double[] weights = model.weights(model.between());
    return SampleMean.of(model.mean(weights), 1 / Vectors.sum(weights), values.length - 1)
        .interval();
  }

  /** The τ² at which Cochran's Q, which falls with it, is what one expects; 0 if Q starts lower. */
  private double between() {
    double expected = values.length - 1;
    if (scatter(0) <= expected) {
      return 0;
    }
    double low = 0;
    double high = SampleMean.variance(values);
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (scatter(middle) > expected) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double scatter(double between) {
    double[] weights = weights(between);
    double mean = mean(weights);
    return Vectors.dot(weights, Arrays.stream(values).map(y -> (y - mean) * (y - mean)).toArray());
  }

  private double[] weights(double between) {
    return Arrays.stream(variances).map(own -> 1 / (own + between)).toArray();
  }

  private double mean(double[] weights) {
    return Vectors.dot(weights, values) / Vectors.sum(weights);
  }
}
