package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.stats.Estimate;
import discern.stats.Evidence;
import discern.stats.RandomEffects;
import java.util.List;

/** Makes one difference of those that several data sets have, each over its own subjects. */
final class Combination {
  private Combination() {}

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
   * A data set that shows no spread between its subjects, as one with a single subject cannot, is
   * taken to have that of all together. Where none shows any, the data sets count alike.
   */
  private static Estimate mean(List<PairedDifference> parts) {
    double[] means = parts.stream().mapToDouble(part -> part.estimate().mean()).toArray();
    double squares = 0;
    double freedom = 0;
    for (PairedDifference part : parts) {
      if (part.count() > 1) {
        squares += (part.count() - 1.0) * part.count() * variance(part);
        freedom += part.count() - 1;
      }
    }
    double perSubject = squares / freedom;
    if (parts.size() < 2 || !(perSubject > 0)) {
      return Estimate.of(means);
    }
    return RandomEffects.of(
        means,
        parts.stream()
            .mapToDouble(part -> variance(part) > 0 ? variance(part) : perSubject / part.count())
            .toArray());
  }

  private static double variance(PairedDifference part) {
    return Math.pow(part.estimate().standardError(), 2);
  }
}
