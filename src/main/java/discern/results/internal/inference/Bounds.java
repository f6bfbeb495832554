package discern.results.internal.inference;

import discern.stats.Estimate;

/** Keeps intervals within the values that a score can take, which costs no coverage. */
final class Bounds {
  private Bounds() {}

  /** A user's metric may break the bounds that it states. Its interval then stays as it is. */
  static Estimate cut(Estimate e, double lowest, double highest) {
    return e.mean() >= lowest && e.mean() <= highest
        ? new Estimate(
            e.mean(), e.standardError(), Math.max(lowest, e.low()), Math.min(highest, e.high()))
        : e;
  }
}
