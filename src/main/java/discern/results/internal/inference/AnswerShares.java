package discern.results.internal.inference;

import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Works out how a rule spreads its answers over unequal classes, since the rows do not say.
 *
 * <p>A rule that seldom answers a rare class has a balanced accuracy and a κ that vary little by
 * chance. The model here is a rule that knows a share λ of the trials, and guesses on the others.
 * Its guesses lie between always the commonest class and all classes alike. With two classes that
 * covers every rule that leans to the commoner one.
 *
 * @param shares the classes' shares π of the test trials
 * @param score the rule's balanced accuracy or κ
 */
record AnswerShares(NullScore metric, double[] shares, double score) {
  private static final int STEPS = 1000;

  /** Of the rule that also has this accuracy. */
  Optional<double[]> withAccuracy(double accuracy) {
    return first(guesses -> Vectors.dot(shares, recalls(guesses)) <= accuracy + 1e-9);
  }

  /** Of the rule whose balanced accuracy has this variance on a test set of so many trials. */
  Optional<double[]> withVariance(double variance, double trials) {
    return first(guesses -> metric.variance(shares, recalls(guesses), trials) >= variance);
  }

  /** The answers' shares for the first guesses that fit, from the most lopsided on. */
  private Optional<double[]> first(Predicate<double[]> fits) {
    double commonest = Arrays.stream(shares).max().orElseThrow();
    double tied = Arrays.stream(shares).filter(share -> share == commonest).count();
    for (int step = 0; step <= STEPS; step++) {
      double even = (double) step / STEPS;
      double[] guesses =
          Arrays.stream(shares)
              .map(share -> even / shares.length + (share == commonest ? (1 - even) / tied : 0))
              .toArray();
      if (fits.test(guesses)) {
        double known = known(guesses);
        Arrays.setAll(guesses, k -> Math.max(0, known * shares[k] + (1 - known) * guesses[k]));
        return Optional.of(guesses);
      }
    }
    return Optional.empty();
  }

  /** Each class's share of right answers. */
  private double[] recalls(double[] guesses) {
    double known = known(guesses);
    return Arrays.stream(guesses).map(guess -> known + (1 - known) * guess).toArray();
  }

  /** The λ that gives the score. */
  private double known(double[] guesses) {
    if (metric == NullScore.BALANCED_ACCURACY) {
      return (score * shares.length - 1) / (shares.length - 1);
    }
    double squares = Vectors.dot(shares, shares);
    double lucky = Vectors.dot(shares, guesses);
    return score * (1 - lucky) / (1 - squares + score * (squares - lucky));
  }
}
