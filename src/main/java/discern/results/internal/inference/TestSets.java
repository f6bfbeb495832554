package discern.results.internal.inference;

import discern.stats.SampleMean;
import java.io.Serializable;

/**
 * What the test against chance needs to know of the test sets behind one mean score. What is not
 * known is NaN.
 *
 * @param trials the trials of one test set; where those differ, their harmonic mean
 * @param blocks the parts of one test set that are independent: its trials, unless they overlap or
 *     come in groups
 * @param variance that of one score on its test set
 * @param freedom the degrees of freedom that one test set gives to that variance
 * @param agreement for rules that share a test set, the variance of their mean score over that of
 *     one score
 * @param freedomOfMean that of the mean's own standard error
 */
public record TestSets(
    double trials,
    double blocks,
    double variance,
    double freedom,
    double agreement,
    double freedomOfMean)
    implements Serializable {

  static TestSets of(ScoreSample scores, SampleMean mean, boolean weighsTrialsAlike) {
    double[] influence = scores.influence();
    double blocks = scores.testBlocks();
    double agreement =
        scores.values().length == 1
            ? 1
            : SampleMean.variance(influence) * influence.length / scores.testVariance();
    double trials = scores.harmonicTestTrials();
    return new TestSets(
        trials,
        Double.isInfinite(blocks) ? trials : Math.min(trials, blocks),
        scores.testVariance(),
        Math.min(influence.length, weighsTrialsAlike ? trials : scores.rarestTrials()) - 1,
        agreement > 0 ? Math.min(1, agreement) : 1,
        mean.freedom());
  }

  boolean areOfIndependentTrials() {
    return blocks == trials;
  }
}
