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
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The one-sided test of one subject's mean score against chance, or of the mean of several.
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

  private static final double ROUNDING = 1e-9;

  /** From so many Monte Carlo repetitions on, their own spread is as good as known. */
  private static final int MANY_REPETITIONS = 30;

  /** NaN if there is no level of chance, or no way to tell the mean's error. */
  double pValue() {
    if (Double.isNaN(excess())) {
      return Double.NaN;
    }
    return known().isPresent() ? pValue(List.of(this), false) : byInterval(excess());
  }

  /**
   * Of the mean over some subjects whose variance is {@link #known}. As in the permutation test,
   * the null hypothesis is that no subject's labels can be predicted.
   *
   * @param crossed whether the subjects train for each other
   */
  static double pValue(List<ChanceTest> subjects, boolean crossed) {
    int count = subjects.size();
    double excess = 0;
    double step = 0;
    double variance = 0;
    double freedom = 0;
    for (ChanceTest own : subjects) {
      NullScore metric = own.known().orElseThrow();
      SampleMean error = own.underNull(metric);
      // Folds have their dependence counted already.
      boolean asFolds = crossed && own.design.dependence() != Design.Dependence.FOLDS;
      excess += error.mean() / count;
      step += metric.step(own.shares, own.sets.trials()) / own.fits / count / count;
      variance +=
          (asFolds ? metric.foldFactor(0.5) : 1) * Math.pow(error.standardError() / count, 2);
      freedom += error.freedom();
    }
    // Half a step corrects for continuity.
    excess -= step / 2;
    double deviate = excess / Math.sqrt(variance);
    if (excess > 0 && subjects.stream().allMatch(ChanceTest::countsIndependentTrials)) {
      deviate = NullScore.accuracyDeviate(excess, descendingShares(subjects), variance);
    }
    return freedom > 1e6
        ? Normal.cdf(-deviate)
        : TDistribution.of(freedom).survivalProbability(deviate);
  }

  private boolean countsIndependentTrials() {
    return NullScore.of(measure.column()).orElseThrow() == NullScore.ACCURACY
        && sets.areOfIndependentTrials();
  }

  /** The mean share of the subjects' commonest class, of their second commonest, and so on. */
  private static double[] descendingShares(List<ChanceTest> subjects) {
    double[] mean = new double[subjects.get(0).shares.length];
    for (ChanceTest own : subjects) {
      double[] ascending = Arrays.stream(own.shares).sorted().toArray();
      Arrays.setAll(mean, k -> mean[k] + ascending[mean.length - 1 - k] / subjects.size());
    }
    return mean;
  }

  /** The metric's behaviour on noise, if that is known for these test sets. */
  Optional<NullScore> known() {
    boolean usable =
        sets.trials() > 0
            && (sets.areOfIndependentTrials() || sets.blocks() > 1)
            && (design.dependence() != Design.Dependence.INDEPENDENT || fits < MANY_REPETITIONS)
            && Arrays.stream(shares).allMatch(share -> share > 0);
    // Scores of two values give an AUC that is the accuracy, and varies as a count does.
    boolean twoValued =
        Math.abs(score.mean() - accuracy) < ROUNDING
            && shares.length == 2
            && Math.abs(shares[0] - 0.5) < ROUNDING;
    return NullScore.of(measure.column())
        .filter(own -> usable)
        .map(own -> own == NullScore.AUC && twoValued ? NullScore.ACCURACY : own);
  }

  private double chance() {
    return measure.scale().chance().of(shares);
  }

  /** How much better than chance the mean is. */
  double excess() {
    return excess(score.mean(), chance(), measure.goal() == Measure.Goal.LOWER);
  }

  /** A constant answer scores chance, and rounding must not lift it above. */
  static double excess(double mean, double chance, boolean lowerIsBetter) {
    double excess = lowerIsBetter ? chance - mean : mean - chance;
    return Math.abs(excess) < ROUNDING ? 0 : excess;
  }

  /** The {@link #excess}, with its standard error if the labels cannot be predicted. */
  private SampleMean underNull(NullScore metric) {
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
      return hasEstimate
          ? excessWith(share * estimated, freedom)
          : excessWith(
              share * known * sets.trials() / sets.blocks(), (sets.blocks() - 1) * disjointSets());
    }
    Optional<double[]> answers = answers(metric, known);
    if (answers.isPresent()) {
      double factor = designFactor(metric, Arrays.stream(answers.get()).max().orElseThrow());
      return excessWith(
          factor * metric.variance(shares, answers.get(), sets.trials() * disjointSets()),
          freedomOfFactor());
    }
    if (metric != NullScore.ACCURACY && hasEstimate) {
      // Scores with many ties vary less, and folds of unlike classes vary more.
      double rank =
          ChiSquaredDistribution.of(freedom).cumulativeProbability(freedom * estimated / known);
      if (Math.min(rank, 1 - rank) < VARIANCE_LEVEL) {
        return excessWith(share * estimated, Math.min(freedom, freedomOfFactor()));
      }
    }
    return excessWith(share * known, freedomOfFactor());
  }

  private SampleMean excessWith(double variance, double freedom) {
    return new SampleMean(excess(), Math.sqrt(Math.max(0, variance)), freedom);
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
    double half = Double.isNaN(excess.mean()) ? Double.NaN : excess.pValue() / 2;
    return excess.mean() > 0 ? half : 1 - half;
  }
}
