package discern.results.internal.inference;

import discern.stats.Normal;
import discern.stats.PairedTests;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * How many repetitions or subjects would settle an open comparison as different or equivalent.
 *
 * <p>The difference seen is not taken for the true one. With n normal units of mean d and variance
 * s², and the prior 1/σ², σ² is (n − 1)s²/χ². If they are kept and grow to N, their mean will then
 * be normal around d with the variance σ²(1/n − 1/N). The forecast is the first round N at which
 * that mean settles the comparison with the probability {@link #ASSURANCE}.
 */
public final class SampleSizeForecast {
  static final double ASSURANCE = 0.8;

  /** The equally likely values of σ² that stand for its distribution. */
  private static final int NODES = 20;

  /** Wilcoxon's test makes as much of a normal sample as Student's does of this share of it. */
  private static final double RANK_EFFICIENCY = 3 / Math.PI;

  private static final int[] COUNTS =
      IntStream.concat(
              IntStream.range(3, 20),
              IntStream.iterate(1, power -> power <= 10_000_000, power -> 10 * power)
                  .flatMap(
                      power ->
                          IntStream.of(20, 25, 30, 35, 40, 50, 60, 70, 80, 100, 120, 150)
                              .filter(step -> (long) step * power <= 1_000_000_000L)
                              .map(step -> step * power)))
          .toArray();

  private final List<PairedDifference> undecided;

  /** The p-value that a test must get below; found when it is first needed. */
  private double level = Double.NaN;

  private final Map<Integer, double[]> varianceRatios = new HashMap<>();
  private final Map<Integer, Thresholds> thresholds = new HashMap<>();

  /**
   * In standard errors: the interval's half width, and the least mean that each kind of test finds
   * significant.
   */
  private record Thresholds(double interval, double student, double signs) {}

  /** {@code undecided} are the tests of a family that are not yet significant. */
  public SampleSizeForecast(List<PairedDifference> undecided) {
    this.undecided = undecided;
  }

  /**
   * The units needed in all. Null within a subject, whose error does not fall with more folds or
   * subsets; where the units show no spread; and beyond a billion.
   */
  public @Nullable Integer units(PairedDifference seen, double smallest) {
    boolean bySigns = seen.isBySigns();
    boolean byMean =
        seen.method().equals(SamplingDesign.PAIRED_T)
            || (seen.method().equals(SamplingDesign.CORRECTED_T) && seen.unit().equals("subject"));
    if (!(bySigns || byMean) || !(seen.estimate().standardError() > 0)) {
      return null;
    }
    if (Double.isNaN(level)) {
      level = JointAdjustment.levelOfEach(undecided);
    }
    for (int count : COUNTS) {
      if (count > seen.count() && chanceToSettle(seen, smallest, count, bySigns) >= ASSURANCE) {
        return count;
      }
    }
    return null;
  }

  private double chanceToSettle(
      PairedDifference seen, double smallest, int count, boolean bySigns) {
    int n = seen.count();
    double mean = seen.estimate().mean();
    double variance = n * Math.pow(seen.estimate().standardError(), 2);
    Thresholds at = thresholds.computeIfAbsent(count, this::thresholdsAt);
    double sum = 0;
    for (double ratio : varianceRatios.computeIfAbsent(n, SampleSizeForecast::varianceRatios)) {
      double drift = Math.sqrt(variance * ratio * (1.0 / n - 1.0 / count));
      double error = Math.sqrt(variance * (n - 1 + ratio * (count - n)) / (count - 1) / count);
      double different = Math.max(smallest, error * (bySigns ? at.signs() : at.student()));
      double equivalent = Math.max(0, smallest - error * at.interval());
      sum += 1 - within(different, mean, drift) + within(equivalent, mean, drift);
    }
    return sum / NODES;
  }

  private static double within(double bound, double mean, double sd) {
    return Double.isInfinite(bound)
        ? 1
        : Normal.cdf((bound - mean) / sd) - Normal.cdf((-bound - mean) / sd);
  }

  private static double[] varianceRatios(int n) {
    ChiSquaredDistribution chiSquared = ChiSquaredDistribution.of(n - 1);
    return IntStream.range(0, NODES)
        .mapToDouble(k -> (n - 1) / chiSquared.inverseCumulativeProbability((k + 0.5) / NODES))
        .toArray();
  }

  /**
   * Under flipped signs, t √(N / (N − 1 + t²)) is about standard normal, and no p-value is below
   * 2/2ᴺ. Those limits apply at the family's level, since the tests are flipped together by their
   * t. Ranks have them at each test's level.
   */
  private Thresholds thresholdsAt(int count) {
    TDistribution t = TDistribution.of(count - 1);
    double student = t.inverseSurvivalProbability(level / 2);
    // Tests on other units, if the family has any, take their share of its level.
    double joint =
        Comparison.LEVEL
            * Math.max(1, undecided.stream().filter(test -> test.unit().equals("subject")).count())
            / Math.max(1, undecided.size());
    boolean ranked = count > PairedTests.MOST_FLIPPED;
    double z = -Normal.quantile((ranked ? level : joint) / 2);
    double room = count * (ranked ? RANK_EFFICIENCY : 1) - z * z;
    boolean possible = room > 0 && Math.scalb(2.0, -count) < joint;
    return new Thresholds(
        t.inverseSurvivalProbability(0.025),
        student,
        possible ? Math.max(student, z * Math.sqrt((count - 1) / room)) : Double.POSITIVE_INFINITY);
  }
}
