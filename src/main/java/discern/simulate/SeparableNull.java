package discern.simulate;

import discern.api.Internal;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.theory.SeparableFit;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The null distribution of {@link SeparableFit#statistic} for independent Gaussian epochs. It is
 * the same for every U and V, so white noise gives it, and the test is exact at any size.
 */
@Internal
public final class SeparableNull {
  private final double[] statistics;

  private SeparableNull(double[] statistics) {
    this.statistics = statistics;
  }

  /** Draws for a pooled covariance. The rows less the classes must be at least the features. */
  public static SeparableNull simulate(
      Layout layout, int rows, int classes, int draws, UniformRandomProvider random) {
    double[] statistics = new double[draws];
    for (int draw = 0; draw < draws; draw++) {
      Matrix scatter =
          Draws.wishartRoot(Draws.wishartFactor(layout.features(), rows - classes, random))
              .scatter();
      statistics[draw] =
          SeparableFit.of(scatter, layout.channels())
              .statistic(rows)
              .orElse(Double.POSITIVE_INFINITY);
    }
    return new SeparableNull(statistics);
  }

  /** The share of draws at least as large, the observed one counted among them. */
  public double p(double statistic) {
    return (1.0 + Arrays.stream(statistics).filter(s -> s >= statistic).count())
        / (1 + statistics.length);
  }

  /** The mean of the draws. That of the asymptotic null is the degrees of freedom. */
  public double mean() {
    return Arrays.stream(statistics).average().orElse(Double.NaN);
  }
}
