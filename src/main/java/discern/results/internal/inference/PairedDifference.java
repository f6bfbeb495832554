package discern.results.internal.inference;

import discern.stats.Estimate;
import discern.stats.Evidence;
import discern.stats.PairedTests;
import discern.stats.SampleMean;
import discern.study.metric.Scale;
import java.io.Serializable;

/**
 * A mean paired difference and its test. A value that cannot be estimated is NaN.
 *
 * @param unit what was taken as one observation
 * @param method the test, or {@code none}
 * @param count the number of units
 * @param effectSize Cohen's d_z: the mean over the standard deviation of the units' differences
 * @param evidence the same test, on each side
 * @param byUnit the difference in each unit, or in each of 20 batches of units, for {@link
 *     JointAdjustment}; NaN where a unit has none. Only a test by signs needs the right mean and
 *     scale.
 */
public record PairedDifference(
    String unit,
    String method,
    int count,
    Estimate estimate,
    double effectSize,
    double pValue,
    Evidence evidence,
    double[] byUnit)
    implements Serializable {
  static final String SIGN_FLIP = "sign-flip";
  static final String WILCOXON = "wilcoxon";

  PairedDifference(
      String unit,
      String method,
      int count,
      Estimate estimate,
      double effectSize,
      double pValue,
      Evidence evidence) {
    this(unit, method, count, estimate, effectSize, pValue, evidence, new double[0]);
  }

  static PairedDifference of(
      String unit, String method, int count, SampleMean mean, double spread, double pValue) {
    double effect = mean.standardError() > 0 ? mean.mean() / spread : Double.NaN;
    if (mean.standardError() == 0 && mean.mean() == 0) {
      effect = 0;
    }
    return new PairedDifference(
        unit,
        Double.isNaN(pValue) ? "none" : method,
        count,
        mean.interval(),
        effect,
        pValue,
        Double.isNaN(pValue) ? Evidence.NONE : Evidence.ofTwoSided(pValue, mean.mean()));
  }

  /** From one difference per subject, each of whom has helped to train for the others. */
  static PairedDifference acrossFolds(double[] differences, Scale.Basis basis) {
    SampleMean mean = FoldMean.ofSubjects(differences, basis);
    return of(
        "subject",
        SamplingDesign.CORRECTED_T,
        differences.length,
        mean,
        Math.sqrt(SampleMean.variance(differences)),
        mean.pValue());
  }

  /** The same test, with another interval. */
  PairedDifference with(Estimate other) {
    return new PairedDifference(unit, method, count, other, effectSize, pValue, evidence, byUnit);
  }

  PairedDifference with(double[] units) {
    return new PairedDifference(unit, method, count, estimate, effectSize, pValue, evidence, units);
  }

  /** Whether the test flips the subjects' signs, and so has no p-value below 2/2ⁿ. */
  public boolean isBySigns() {
    return method.equals(SIGN_FLIP) || method.equals(WILCOXON);
  }

  /** From one difference per subject. */
  static PairedDifference acrossSubjects(double[] differences) {
    int n = differences.length;
    boolean few = n <= PairedTests.MOST_FLIPPED;
    double p = Double.NaN;
    if (n > 1) {
      p = few ? PairedTests.signFlip(differences) : PairedTests.wilcoxon(differences);
    }
    PairedDifference test =
        of(
            "subject",
            few ? SIGN_FLIP : WILCOXON,
            n,
            SampleMean.ofIndependent(differences),
            Math.sqrt(SampleMean.variance(differences)),
            p);
    return n < 2
        ? test
        : new PairedDifference(
            test.unit,
            test.method,
            n,
            test.estimate,
            test.effectSize,
            p,
            few ? Evidence.ofSigns(differences) : Evidence.ofRanks(differences));
  }
}
