package discern.results.internal.inference;

import discern.stats.Estimate;
import discern.stats.Normal;
import discern.stats.SampleMean;
import discern.stats.TestBlocks;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The one-sided test of one subject's mean score against chance.
 *
 * <p>Where the labels cannot be predicted, the variance of a standard metric follows from the
 * classes' counts ({@link NullScore}), and need not be estimated from a few folds. Any other metric
 * gets Student's test, with the standard error of its interval.
 *
 * @param shares those of the classes among the test trials
 * @param fits those that the mean is of
 * @param accuracy that of the same fits; NaN if the study does not measure it
 */
record ChanceTest(
    Measure measure,
    double[] shares,
    Design design,
    int fits,
    Estimate score,
    TestSets sets,
    double accuracy) {

  /** The known variance gives way to the estimated one if they differ at this level. */
  private static final double VARIANCE_LEVEL = 0.02;

  /** From this ratio on, two classes or two variances are taken as equal. */
  private static final double NEARLY = 0.75;

  /** From so many Monte Carlo repetitions on, their own spread is as good as known. */
  private static final int MANY_REPETITIONS = 30;

  /** NaN if there is no level of chance, or no way to tell the mean's error. */
  double pValue() {
    double step = known().map(own -> own.step(shares, sets.trials()) / fits).orElse(0.0);
    return pValue(excess() - step / 2);
  }

  /** The test as a normal deviate, without the correction for continuity, for sums of many. */
  double deviate() {
    return -Normal.quantile(Math.max(Double.MIN_NORMAL, Math.min(1 - 1e-15, pValue(excess()))));
  }

  /** All the trials that were tested, each counted once. */
  double trials() {
    return sets.trials() * disjointSets();
  }

  /** The metric's behaviour on noise, if that is known for these test sets. */
  Optional<NullScore> known() {
    boolean usable =
        sets.trials() > 0
            && (sets.areOfIndependentTrials() || sets.blocks() > 1)
            && (design.dependence() != Design.Dependence.INDEPENDENT || fits < MANY_REPETITIONS)
            && Arrays.stream(shares).allMatch(share -> share > 0);
    return NullScore.of(measure.column()).filter(own -> usable);
  }

  private double chance() {
    return measure.scale().chance().of(shares);
  }

  /** How much better than chance the mean is. */
  double excess() {
    return (measure.goal() == Measure.Goal.LOWER ? -1 : 1) * (score.mean() - chance());
  }

  private double pValue(double excess) {
    if (Double.isNaN(excess)) {
      return Double.NaN;
    }
    return known().map(own -> byKnownVariance(own, excess)).orElseGet(() -> byInterval(excess));
  }

  private double byKnownVariance(NullScore metric, double excess) {
    double share = designFactor(metric, 0.5) / disjointSets();
    double known = metric.variance(shares, metric.widestAnswers(shares), sets.trials());
    double estimated = sets.variance() * towardsChance();
    double freedom =
        design.dependence() == Design.Dependence.INDEPENDENT
            ? fits - 1
            : sets.freedom() * disjointSets();
    boolean hasEstimate = estimated > 0 && freedom >= 1;
    if (!sets.areOfIndependentTrials()) {
      // Without an estimate, the trials of a block are taken to be right or wrong together.
      double variance = hasEstimate ? estimated : known * sets.trials() / sets.blocks();
      return upperTail(
          excess / Math.sqrt(share * variance),
          hasEstimate ? freedom : (sets.blocks() - 1) * disjointSets());
    }
    Optional<double[]> answers = excess > 0 ? answers(metric, known) : Optional.empty();
    if (answers.isPresent()) {
      double factor = designFactor(metric, Arrays.stream(answers.get()).max().orElseThrow());
      double variance = factor * metric.variance(shares, answers.get(), trials());
      return upperTail(excess / Math.sqrt(variance), freedomOfFactor());
    }
    double deviate =
        metric == NullScore.ACCURACY && excess > 0
            ? NullScore.accuracyDeviate(excess, shares, sets.trials() / share)
            : excess / Math.sqrt(share * known);
    double p = upperTail(deviate, freedomOfFactor());
    if (metric == NullScore.ACCURACY || !hasEstimate) {
      return p;
    }
    // Scores with many ties vary less, and folds of unlike classes vary more.
    double rank =
        ChiSquaredDistribution.of(freedom).cumulativeProbability(freedom * estimated / known);
    double byEstimate =
        upperTail(excess / Math.sqrt(share * estimated), Math.min(freedom, freedomOfFactor()));
    if (rank < VARIANCE_LEVEL && excess > 0) {
      return Math.min(p, byEstimate);
    }
    return rank > 1 - VARIANCE_LEVEL ? byEstimate : p;
  }

  /** The shares of the rule's answers, where they matter and can be worked out. */
  private Optional<double[]> answers(NullScore metric, double widestVariance) {
    DoubleSummaryStatistics range = Arrays.stream(shares).summaryStatistics();
    if (metric == NullScore.ACCURACY
        || metric == NullScore.AUC
        || range.getMin() > NEARLY * range.getMax()) {
      return Optional.empty();
    }
    AnswerShares rule = new AnswerShares(metric, shares, score.mean());
    if (!Double.isNaN(accuracy)) {
      return rule.withAccuracy(accuracy);
    }
    return metric == NullScore.BALANCED_ACCURACY
            && shares.length == 2
            && sets.variance() < NEARLY * widestVariance
        ? rule.withVariance(sets.variance(), sets.trials())
        : Optional.empty();
  }

  private int disjointSets() {
    return switch (design.dependence()) {
      case INDEPENDENT -> fits;
      case FOLDS -> Math.min(fits, design.repetitions() / design.rounds());
      case FIXED_TEST_SET -> 1;
    };
  }

  /** The mean's variance, over that of fixed rules on the disjoint test sets. */
  private double designFactor(NullScore metric, double mostly) {
    return switch (design.dependence()) {
      case INDEPENDENT -> 1;
      case FIXED_TEST_SET -> sets.agreement();
      // More rounds average out which trials share a fold. With many features that is 1/K of the
      // variance, and with few it is less.
      case FOLDS ->
          disjointSets() == 1
              ? 1
              : metric.foldFactor(mostly) * (1 - 0.75 * (1.0 / disjointSets() - 1.0 / fits));
    };
  }

  /** The agreement of rules is estimated from blocks, and is the surer the nearer it is to 1. */
  private double freedomOfFactor() {
    return design.dependence() == Design.Dependence.FIXED_TEST_SET
        ? (TestBlocks.COARSE - 1) / Math.pow(1 - sets.agreement(), 2)
        : Double.POSITIVE_INFINITY;
  }

  /**
   * A bounded score varies less near its bounds. As in Wilson's interval, this factor turns its
   * variance at the mean into that at chance.
   */
  private double towardsChance() {
    Scale scale = measure.scale();
    double factor =
        (chance() - scale.lowest())
            * (scale.highest() - chance())
            / ((score.mean() - scale.lowest()) * (scale.highest() - score.mean()));
    return factor > 0 && Double.isFinite(factor) ? factor : 1;
  }

  private double byInterval(double excess) {
    double margin =
        measure.goal() == Measure.Goal.LOWER
            ? score.high() - score.mean()
            : score.mean() - score.low();
    if (score.standardError() == 0 && margin > 0) {
      return Normal.cdf(Normal.quantile(0.025) * excess / margin);
    }
    boolean wilson =
        measure.scale().isFraction() && design.dependence() != Design.Dependence.INDEPENDENT;
    double error = score.standardError() * (wilson ? Math.sqrt(towardsChance()) : 1);
    return student(new SampleMean(excess, error, sets.freedomOfMean()));
  }

  /** Student's one-sided p-value for a true mean of 0 or less. */
  static double student(SampleMean excess) {
    double half = excess.pValue() / 2;
    return excess.mean() > 0 ? half : 1 - half;
  }

  private static double upperTail(double deviate, double freedom) {
    return freedom > 1e6
        ? Normal.cdf(-deviate)
        : TDistribution.of(freedom).survivalProbability(deviate);
  }
}
