package discern.stats;

import discern.api.Internal;
import discern.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.statistics.inference.WilcoxonSignedRankTest;

/**
 * The two one-sided tests of a difference, each as the normal deviate z = Φ⁻¹(1 − p). An exact test
 * counts the observed value in both tails, so one is not always minus the other.
 *
 * @param above large if the difference is above 0
 * @param below large if it is below
 */
@Internal
public record Evidence(double above, double below) implements Serializable {
  /** That of a single unit, whose sign is as likely one way as the other. */
  public static final Evidence NONE = new Evidence(0, 0);

  /**
   * Of a test whose tails add up to 1, from its two-sided p-value and the side that it leans to.
   */
  public static Evidence ofTwoSided(double pValue, double side) {
    double z = Math.signum(side) * deviate(pValue / 2);
    return new Evidence(z, -z);
  }

  /** Of the sign-flip test. A p of 1 would outweigh all else, and becomes the next one, 1 − 2⁻ⁿ. */
  public static Evidence ofSigns(double[] differences) {
    double most = 1 - Math.scalb(1.0, -differences.length);
    return new Evidence(
        deviate(Math.min(most, PairedTests.signFlipAbove(differences))),
        deviate(
            Math.min(
                most,
                PairedTests.signFlipAbove(Arrays.stream(differences).map(d -> -d).toArray()))));
  }

  /** Of Wilcoxon's test. It leans to the side that has the higher ranks, whatever the mean does. */
  public static Evidence ofRanks(double[] differences) {
    double[] nonzero = Arrays.stream(differences).filter(d -> d != 0).toArray();
    double n = nonzero.length;
    return n == 0
        ? NONE
        : ofTwoSided(
            PairedTests.wilcoxon(differences),
            WilcoxonSignedRankTest.withDefaults().statistic(nonzero) - n * (n + 1) / 4);
  }

  /** Stouffer's sum of independent tests, Σ wz / √Σ w², on each side. */
  public static Evidence stouffer(List<Evidence> tests, double[] weights) {
    double length = Math.sqrt(Vectors.dot(weights, weights));
    return new Evidence(
        Vectors.dot(weights, tests.stream().mapToDouble(Evidence::above).toArray()) / length,
        Vectors.dot(weights, tests.stream().mapToDouble(Evidence::below).toArray()) / length);
  }

  /** Two-sided: twice the smaller one-sided p-value. */
  public double pValue() {
    return Math.min(1, 2 * Normal.cdf(-Math.max(above, below)));
  }

  /** Whether the test leans to the side of a value. */
  public boolean agreesWith(double difference) {
    return (above - below) * difference > 0;
  }

  /** A p that has underflowed to 0 counts as the smallest that a double holds in full. */
  private static double deviate(double pValue) {
    return -Normal.quantile(Math.max(Double.MIN_NORMAL, pValue));
  }
}
