package discern.stats;

import discern.api.Internal;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The mean of scores, or of paired differences, with a standard error that allows for their
 * dependence, as between folds. A value that cannot be estimated is NaN.
 *
 * @param freedom the degrees of freedom of Student's t
 */
@Internal
public record SampleMean(double mean, double standardError, double freedom) {
  /** A spread below this share of the mean is rounding error. */
  private static final double ROUNDING = 1e-13;

  private static final Map<Double, Double> QUANTILES = new ConcurrentHashMap<>();

  /** Of independent values: the variance is s²/n. */
  public static SampleMean ofIndependent(double[] values) {
    int n = values.length;
    return of(mean(values), variance(values) / n, n - 1);
  }

  /** Of J folds: the variance is s²(1/J + test/train), after Nadeau and Bengio (2003). */
  public static SampleMean ofFolds(double[] values, double testPerTrain) {
    int n = values.length;
    SampleMean mean = of(mean(values), variance(values) * (1.0 / n + testPerTrain), n - 1);
    // Without spread the p-value counts signs, and only one round's 1 + train/test are new.
    return mean.standardError == 0
        ? new SampleMean(mean.mean, 0, Math.min(n - 1, Math.max(1, Math.rint(1 / testPerTrain))))
        : mean;
  }

  /**
   * Of R scores on one test set. The variance is that of the test set, by the jackknife, plus
   * s²(1/R + poolShare) for the training sets, which overlap. One score has the first term only.
   *
   * @param influence each test block's part in the mean, as {@link Jackknife#influence} gives it
   * @param poolShare the share of the pool that a training set takes
   * @param trials the fewest test trials that a part of the score rests on; like the blocks, they
   *     limit the degrees of freedom
   */
  public static SampleMean ofTestSet(
      double[] values, double[] influence, double poolShare, int trials) {
    int n = values.length;
    double test = variance(influence) * influence.length;
    double training = n < 2 ? 0 : variance(values) * (1.0 / n + poolShare);
    double sum = test + training;
    double freedom = Math.min(influence.length, Math.max(2, trials)) - 1;
    if (training > 0) {
      freedom = satterthwaite(test, freedom, training, n - 1);
    }
    return of(mean(values), sum, freedom);
  }

  /**
   * The degrees of freedom of a sum of two variances, by Satterthwaite's approximation, rounded
   * down.
   */
  public static double satterthwaite(double a, double freedomOfA, double b, double freedomOfB) {
    return Math.floor(1e-9 + (a + b) * (a + b) / (a * a / freedomOfA + b * b / freedomOfB));
  }

  /** From the mean's own variance. */
  public static SampleMean of(double mean, double variance, double freedom) {
    double error = Math.sqrt(variance);
    return new SampleMean(mean, error <= ROUNDING * Math.abs(mean) ? 0 : error, freedom);
  }

  /** The mean; equal values give exactly their value. */
  public static double mean(double[] values) {
    double shift = values.length == 0 ? Double.NaN : values[0];
    double sum = 0;
    for (double value : values) {
      sum += value - shift;
    }
    return shift + sum / values.length;
  }

  /** The variance s², with n − 1 below the line. */
  public static double variance(double[] values) {
    double mean = mean(values);
    double squares = 0;
    for (double value : values) {
      squares += (value - mean) * (value - mean);
    }
    return values.length < 2 ? Double.NaN : squares / (values.length - 1);
  }

  /** Student's 95 % interval. */
  public Estimate interval() {
    double half = Double.isNaN(standardError) ? Double.NaN : quantile() * standardError;
    return new Estimate(mean, standardError, mean - half, mean + half);
  }

  /**
   * Wilson's 95 % interval, for a score between 0 and 1, with the number of trials that would give
   * a proportion this standard error. A perfect score on few trials thus keeps an interval.
   *
   * @param trials the number to use where the standard error is 0
   */
  public Estimate proportionInterval(double trials) {
    if (Double.isNaN(standardError) || !(mean >= 0 && mean <= 1)) {
      return interval();
    }
    double spread = mean * (1 - mean);
    double weight =
        standardError > 0 && spread > 0
            ? Math.pow(quantile() * standardError, 2) / spread
            : Math.pow(Normal.quantile(0.975), 2) / trials;
    double centre = (mean + weight / 2) / (1 + weight);
    double half = Math.sqrt(weight * spread + weight * weight / 4) / (1 + weight);
    return new Estimate(
        mean,
        standardError,
        Math.min(mean, Math.max(0, centre - half)),
        Math.max(mean, Math.min(1, centre + half)));
  }

  /**
   * The two-sided p-value of a true mean of 0. Without any spread there is no t: it is then 1 for a
   * mean of 0, and otherwise the chance that all units have the same sign.
   */
  public double pValue() {
    if (Double.isNaN(standardError)) {
      return Double.NaN;
    }
    if (standardError == 0) {
      return mean == 0 ? 1 : Math.pow(0.5, freedom);
    }
    return 2 * TDistribution.of(freedom).survivalProbability(Math.abs(mean) / standardError);
  }

  private double quantile() {
    return QUANTILES.computeIfAbsent(
        freedom, df -> TDistribution.of(df).inverseCumulativeProbability(0.975));
  }
}
