package discern.results.internal.inference;

import discern.stats.Estimate;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Turns a score into a separation of the classes: Φ⁻¹ of its place between the worst and the best
 * score, less that of chance. For two Gaussian classes that is d/√2 from an AUC, and d/2 from a
 * balanced accuracy or error.
 */
record SeparationScale(double worst, double best, double chance) {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /**
   * A score is taken to lie this share of the range inside it, so that its separation is finite.
   */
  private static final double EDGE = 1e-6;

  /** Nothing for a measure without a range or a chance level, or that is not of all test trials. */
  static Optional<SeparationScale> of(Measure measure, double chance) {
    Scale scale = measure.scale();
    if (!Double.isFinite(scale.highest() - scale.lowest() + chance)
        || scale.basis() == Scale.Basis.ONE_CLASS
        || scale.basis() == Scale.Basis.TRAINING) {
      return Optional.empty();
    }
    return Optional.of(
        measure.goal() == Measure.Goal.LOWER
            ? new SeparationScale(scale.highest(), scale.lowest(), chance)
            : new SeparationScale(scale.lowest(), scale.highest(), chance));
  }

  /** Whether lower scores are better. */
  boolean falls() {
    return best < worst;
  }

  double separation(double score) {
    return probit(score) - probit(chance);
  }

  double score(double separation) {
    return worst + (best - worst) * NORMAL.cumulativeProbability(separation + probit(chance));
  }

  /** How far an interval reaches toward the worst score, where no bound cuts it short. */
  double margin(Estimate estimate) {
    return falls() ? estimate.high() - estimate.mean() : estimate.mean() - estimate.low();
  }

  /** Such a margin of an estimate, as a separation. */
  double separationOf(Estimate estimate, double margin) {
    return probit(estimate.mean()) - probit(estimate.mean() + (falls() ? margin : -margin));
  }

  private double probit(double score) {
    double place = Math.max(EDGE, Math.min(1 - EDGE, (score - worst) / (best - worst)));
    return Double.isNaN(place) ? place : NORMAL.inverseCumulativeProbability(place);
  }
}
