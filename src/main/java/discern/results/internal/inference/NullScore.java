package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.stats.Normal;
import java.util.Arrays;
import java.util.Optional;

/**
 * The standard metrics, with what is known of their scores when a fixed rule's answers are
 * independent of the labels. Below, π are the classes' shares of n independent test trials, and q
 * are the shares of the rule's answers.
 */
enum NullScore {
  ACCURACY,
  BALANCED_ACCURACY,
  KAPPA,
  AUC;

  /** The mixes of answers that are tried for each number of classes. */
  private static final int STEPS = 40;

  /** Absent for a metric of which nothing is known. */
  static Optional<NullScore> of(String column) {
    return Optional.ofNullable(
        switch (column) {
          case "accuracy", "error" -> ACCURACY;
          case "balanced_accuracy" -> BALANCED_ACCURACY;
          case "kappa" -> KAPPA;
          case "auc", "auc_ovo", "auc_ovr" -> AUC;
          default -> null;
        });
  }

  /** The shares q that make the score's variance about as large as it can be. */
  double[] widestAnswers(double[] shares) {
    return this == KAPPA
        ? shares
        : Arrays.stream(shares).map(share -> 1.0 / shares.length).toArray();
  }

  /** The score's variance, for a rule whose answers have certain shares. */
  double variance(double[] shares, double[] answers, double trials) {
    double classes = shares.length;
    double sum = 0;
    for (int k = 0; k < classes; k++) {
      double spread = answers[k] * (1 - answers[k]);
      sum +=
          switch (this) {
            case ACCURACY -> shares[k] * spread;
            case BALANCED_ACCURACY -> spread / shares[k];
            case KAPPA -> shares[k] * answers[k] * (shares[k] + answers[k]);
            case AUC -> 1 / shares[k];
          };
    }
    double agreed = Vectors.dot(shares, answers);
    return switch (this) {
      case ACCURACY -> sum / trials;
      case BALANCED_ACCURACY -> sum / (classes * classes * trials);
      // Fleiss, Cohen and Everitt's variance under independence.
      case KAPPA -> (agreed + agreed * agreed - sum) / (trials * (1 - agreed) * (1 - agreed));
      // Mann and Whitney's (n₁ + n₂ + 1) / 12 n₁n₂, and its like for the mean over pairs.
      case AUC -> sum * (1 + 1 / trials) / (6 * classes * (classes - 1) * trials);
    };
  }

  /** About what one trial adds to the score, or 0 if the score is not a count. */
  double step(double[] shares, double trials) {
    double ofKappa = 1 / ((1 - Vectors.dot(shares, shares)) * trials);
    return switch (this) {
      case ACCURACY -> 1 / trials;
      case BALANCED_ACCURACY -> ofKappa * (shares.length - 1) / shares.length;
      case KAPPA -> ofKappa;
      case AUC -> 0;
    };
  }

  /**
   * How many standard deviations an accuracy lies above that of the blind rule which is likeliest
   * to reach it. A blind rule has the mean Σπq and the variance Σπq(1 − q)/n. With unequal classes
   * it can gain variance only by giving up mean, so less is needed than the binomial test asks for.
   *
   * @param excess the accuracy less the commonest class's share; above 0
   * @param descending the classes' shares, from the commonest on
   * @param widest the variance of a rule that answers all classes alike
   */
  static double accuracyDeviate(double excess, double[] descending, double widest) {
    double trials = ACCURACY.variance(descending, ACCURACY.widestAnswers(descending), 1) / widest;
    double least = Double.POSITIVE_INFINITY;
    // By Lagrange's method, that rule answers the commonest few classes, with q = a − b/π.
    for (int used = 2; used <= descending.length; used++) {
      double meanInverse = Arrays.stream(descending, 0, used).map(x -> 1 / x).sum() / used;
      double gap = 1 / descending[used - 1] - meanInverse;
      double largestB = gap > 1e-9 ? 1 / (used * gap) : 0;
      for (int step = 1; step <= STEPS; step++) {
        double b = largestB * (1 - Math.pow((double) step / STEPS, 2));
        double mean = 0;
        double variance = 0;
        for (int k = 0; k < used; k++) {
          double q = 1.0 / used + b * (meanInverse - 1 / descending[k]);
          mean += descending[k] * q;
          variance += descending[k] * q * (1 - q) / trials;
        }
        least = Math.min(least, (descending[0] + excess - mean) / Math.sqrt(variance));
      }
    }
    return least;
  }

  /**
   * The factor by which the variance of a mean over folds exceeds that of independent test sets.
   * Two trials in different folds each train the rule that tests the other, so their chance
   * likeness counts twice. With many features the factor nears 2 for the AUC, and 1 + 2/π for a
   * count; with few it is less. A count gains less, too, if the rule's threshold is far out.
   *
   * @param mostly the share of the commonest answer, where that is known; otherwise 0.5
   */
  double foldFactor(double mostly) {
    double cut = Normal.quantile(mostly);
    // The squared correlation of a normal score with its side of the cut, relative to a cut at 0.
    double kept =
        mostly > 0.5 && mostly < 1 ? Math.exp(-cut * cut) / (4 * mostly * (1 - mostly)) : 1;
    return this == AUC ? 1.8 : 1 + 0.55 * kept;
  }
}
