package discern.stats.internal;

/** The information in one selection, after Wolpaw et al. (2002). */
public final class Wolpaw {
  private Wolpaw() {}

  /**
   * B = log₂ N + P log₂ P + (1 − P) log₂((1 − P) / (N − 1)). The formula rises again below chance,
   * where this gives 0.
   *
   * @param choices N, which are taken to be equally likely, as are the errors
   * @param accuracy P
   */
  public static double bits(double choices, double accuracy) {
    if (accuracy * choices <= 1 + 1e-12) {
      return 0;
    }
    double wrong = 1 - accuracy;
    double nats =
        Math.log(choices)
            + accuracy * Math.log(accuracy)
            + (wrong > 0 ? wrong * Math.log(wrong / (choices - 1)) : 0);
    return Math.max(0, nats / Math.log(2));
  }
}
