package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.stats.Estimate;
import discern.stats.Evidence;
import discern.stats.RandomEffects;
import java.util.List;

/**
 * Combines the differences between two pipelines in several data sets into one.
 *
 * <p>For the interval, a data set of n subjects has the weight 1 / (s²/n + τ²), as in statsmodels'
 * {@code combine_effects}; see {@link RandomEffects}. In Stouffer's sum, a data set of one subject
 * adds z = 0. The p-value and the effect size are those of MOABB 1.7, except in these cases:
 *
 * <ul>
 *   <li>With 14 to 20 subjects, all sign flips are counted. MOABB draws random ones, and at 20
 *       takes Wilcoxon's test.
 *   <li>If Wilcoxon's ranks lean against the mean, their side counts. MOABB takes the mean's.
 *   <li>One subject, or equal differences, give no effect size. MOABB's is infinite.
 *   <li>Data sets may come in any order. MOABB mismatches the weights unless they are sorted by
 *       name.
 *   <li>Subjects who train for each other get the corrected t test.
 * </ul>
 */
final class DatasetCombination {
  /** The degrees of freedom with which the pooled variance enters each data set's own. */
  private static final double BORROWED_FREEDOM = 4;

  private DatasetCombination() {}

  /** A data set without a subject is left out. */
  static PairedDifference of(List<PairedDifference> all) {
    List<PairedDifference> parts = all.stream().filter(part -> part.count() > 0).toList();
    boolean tested = parts.stream().anyMatch(part -> !Double.isNaN(part.pValue()));
    Evidence evidence =
        tested
            ? Evidence.stouffer(
                parts.stream().map(PairedDifference::evidence).toList(), weights(parts))
            : Evidence.NONE;
    return new PairedDifference(
        all.get(0).unit(),
        tested ? "stouffer" : "none",
        parts.stream().mapToInt(PairedDifference::count).sum(),
        mean(parts),
        effectSize(parts),
        tested ? evidence.pValue() : Double.NaN,
        evidence);
  }

  private static double[] weights(List<PairedDifference> parts) {
    return parts.stream().mapToDouble(part -> Math.sqrt(part.count())).toArray();
  }

  private static double effectSize(List<PairedDifference> parts) {
    List<PairedDifference> known =
        parts.stream().filter(part -> Double.isFinite(part.effectSize())).toList();
    double[] weights = weights(known);
    return Vectors.dot(weights, known.stream().mapToDouble(PairedDifference::effectSize).toArray())
        / Vectors.sum(weights);
  }

  /**
   * A few subjects say little of their spread and one says nothing, yet a spread that is small by
   * luck would win a data set most of the weight. So each is drawn towards that of all together.
   * Where no data set shows any, they count alike.
   */
  private static Estimate mean(List<PairedDifference> parts) {
    double[] means = parts.stream().mapToDouble(part -> part.estimate().mean()).toArray();
    double pooled =
        parts.stream().mapToDouble(DatasetCombination::squares).sum()
            / parts.stream().mapToDouble(part -> part.count() - 1).sum();
    if (parts.size() < 2 || !(pooled > 0)) {
      return Estimate.of(means);
    }
    return RandomEffects.of(
        means,
        parts.stream()
            .mapToDouble(
                part ->
                    (squares(part) + BORROWED_FREEDOM * pooled)
                        / (part.count() - 1 + BORROWED_FREEDOM)
                        / part.count())
            .toArray());
  }

  /** The sum of squares about a data set's mean, as its standard error has it. */
  private static double squares(PairedDifference part) {
    double n = part.count();
    return n < 2 ? 0 : n * (n - 1) * Math.pow(part.estimate().standardError(), 2);
  }
}
