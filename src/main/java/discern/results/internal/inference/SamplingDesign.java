package discern.results.internal.inference;

import discern.results.internal.ChanceTies;
import discern.stats.Estimate;
import discern.stats.PairedTests;
import discern.stats.SampleMean;
import discern.stats.TestBlocks;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;

/**
 * Makes the interval and paired test that suit a point's repetitions: independent data sets, folds,
 * or fits that share a test set.
 *
 * @param size the training trials
 * @param trials all of the subject's; 0 under Monte Carlo
 */
record SamplingDesign(Design design, int size, int trials, Scale scale) {
  static final String CORRECTED_T = "corrected-t";
  static final String PAIRED_T = "paired-t";
  static final String MCNEMAR = "mcnemar";
  static final String JACKKNIFE_T = "jackknife-t";

  /** The mean of one pipeline's scores. */
  Estimate estimate(ScoreSample scores) {
    SampleMean mean = mean(scores);
    if (design.dependence() == Design.Dependence.INDEPENDENT || !scale.isFraction()) {
      return mean.interval();
    }
    double folds =
        design.dependence() == Design.Dependence.FOLDS ? 1 + size / scores.testTrials() : 1;
    return mean.proportionInterval(scores.rarestTrials() * folds);
  }

  /** What the test against chance needs. */
  TestSets testSets(ScoreSample scores) {
    return TestSets.of(scores, mean(scores), scale.basis() == Scale.Basis.TRIALS);
  }

  /** The test of paired differences. */
  PairedDifference test(ScoreSample differences) {
    SampleMean mean = mean(differences);
    return test(differences, mean).with(byUnit(differences, mean));
  }

  /** The independent parts of a mean difference's error, from which correlations are taken. */
  private double[] byUnit(ScoreSample differences, SampleMean mean) {
    double[] batches = differences.batches(Math.min(TestBlocks.COARSE, design.mostRepetitions()));
    if (design.dependence() == Design.Dependence.INDEPENDENT
        || (design.dependence() == Design.Dependence.FOLDS && batches.length > 2)) {
      return batches;
    }
    double[] influence = differences.influence();
    double[] blocks = new double[Math.min(TestBlocks.COARSE, influence.length)];
    double centre = SampleMean.mean(influence);
    for (int b = 0; b < influence.length; b++) {
      blocks[b % blocks.length] += influence[b] - centre;
    }
    if (design.dependence() == Design.Dependence.FOLDS || batches.length == 1) {
      return blocks;
    }
    // The training subsets account for the part of the error that the test set does not.
    double rest =
        Math.pow(mean.standardError(), 2) - SampleMean.variance(influence) * influence.length;
    double weight =
        rest > 0 ? Math.sqrt(rest / (SampleMean.variance(batches) * (batches.length - 1))) : 0;
    double level = SampleMean.mean(batches);
    return DoubleStream.concat(
            Arrays.stream(blocks), Arrays.stream(batches).map(sum -> weight * (sum - level)))
        .toArray();
  }

  private PairedDifference test(ScoreSample differences, SampleMean mean) {
    double[] values = differences.values();
    if (design.dependence() != Design.Dependence.FIXED_TEST_SET) {
      boolean folds = design.dependence() == Design.Dependence.FOLDS;
      PairedDifference test =
          PairedDifference.of(
              design.dependence().unit(),
              folds ? CORRECTED_T : PAIRED_T,
              values.length,
              mean,
              Math.sqrt(SampleMean.variance(values)),
              mean.pValue());
      int ofRound = Math.min(values.length, design.repetitions() / design.rounds());
      return folds
          ? test.with(ChanceTies.allowedFor(test.estimate(), differences.testVariance(), ofRound))
          : test;
    }
    double[] influence = differences.influence();
    double tested = differences.testTrials();
    double spread = mean.standardError() * Math.sqrt(tested);
    boolean byEpoch = influence.length == tested;
    OptionalDouble exact =
        byEpoch && values.length == 1 ? mcNemar(values[0], influence) : OptionalDouble.empty();
    return PairedDifference.of(
        byEpoch ? design.dependence().unit() : "block",
        exact.isPresent() ? MCNEMAR : JACKKNIFE_T,
        influence.length,
        mean,
        spread,
        exact.orElse(mean.pValue()));
  }

  /** McNemar's test applies where the difference is a mean over epochs that each add −1, 0 or 1. */
  private static OptionalDouble mcNemar(double difference, double[] influence) {
    int[] counts = new int[3];
    for (double part : influence) {
      double own = difference + influence.length * part;
      long whole = Math.round(own);
      if (Math.abs(whole) > 1 || Math.abs(own - whole) > 1e-9) {
        return OptionalDouble.empty();
      }
      counts[(int) whole + 1]++;
    }
    return OptionalDouble.of(PairedTests.mcNemar(counts[2], counts[0]));
  }

  private SampleMean mean(ScoreSample sample) {
    double[] values = sample.values();
    return switch (design.dependence()) {
      case INDEPENDENT -> SampleMean.ofIndependent(values);
      case FOLDS ->
          new FoldMean(
                  scale.basis(),
                  design.repetitions() / design.rounds(),
                  sample.testTrials() / size,
                  sample.testTrials())
              .of(sample);
      case FIXED_TEST_SET -> {
        double poolShare = size == 0 ? 0 : size / Math.max(size, trials - sample.testTrials());
        // The training error varies between subsets of the pool, and not with the test set.
        boolean untested = scale.basis() == Scale.Basis.TRAINING && SampleMean.variance(values) > 0;
        // Any other score may weigh a class's few trials as much as all the rest.
        boolean weighsTrialsAlike = scale.basis() == Scale.Basis.TRIALS;
        yield SampleMean.ofTestSet(
            values,
            untested ? new double[2] : sample.influence(),
            poolShare * (1 - byTestSet(sample)),
            (int) (weighsTrialsAlike ? sample.testTrials() : sample.rarestTrials()));
      }
    };
  }

  /**
   * The share of the subsets' variance that the test trials explain, and that would not change with
   * the pool.
   */
  private static double byTestSet(ScoreSample sample) {
    double[] influence = sample.influence();
    double share =
        (sample.testVariance() - SampleMean.variance(influence) * influence.length)
            / SampleMean.variance(sample.values());
    return share > 0 ? Math.min(1, share) : 0;
  }
}
