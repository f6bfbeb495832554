package discern.results.internal.prose;

import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.DifferenceVerdict;
import discern.stats.Estimate;

/**
 * A leader's distance from a rival, such as "0.050 ahead of kNN (95 % interval 0.020 to 0.080)".
 *
 * <p>The interval is Student's and is not adjusted, so it can disagree with the test. It is then
 * left out, and the p-value that decided stands in its place.
 */
final class LeadText {
  private LeadText() {}

  /** With the interval, or else the p-value. */
  static String brief(Ranking contest, Comparison c) {
    return text(contest, c, false);
  }

  /** With the p-value in any case. */
  static String full(Ranking contest, Comparison c) {
    return text(contest, c, true);
  }

  private static String text(Ranking contest, Comparison c, boolean withP) {
    Estimate e = c.difference().estimate();
    double sign = Ranking.sign(contest.leader(), c);
    String distance =
        (e.mean() == 0
                ? "level with "
                : Words.difference(Math.abs(e.mean()))
                    + (sign * e.mean() > 0 ? " ahead of " : " behind "))
            + contest.rival(c);
    double p = contest.pValue(c);
    if (Double.isNaN(p)) {
      return distance + " (too few data for a test)";
    }
    double low = Math.min(sign * e.low(), sign * e.high());
    double high = Math.max(sign * e.low(), sign * e.high());
    boolean trifle =
        p < Comparison.LEVEL && !DifferenceVerdict.reaches(e.mean(), c.judgement().smallest());
    boolean agrees =
        contest.beats(c) ? low > 0 : trifle ? !Double.isNaN(low) : low <= 0 && high >= 0;
    String interval =
        "95 %% interval %s to %s".formatted(Words.difference(low), Words.difference(high));
    // The combined test is about the data sets at hand, and the interval about others too.
    boolean limited = !agrees && contest.beats(c) && c.difference().method().equals("stouffer");
    String adjusted = "adjusted " + Words.p(p) + (limited ? "; other data sets may differ" : "");
    return "%s (%s)%s"
        .formatted(
            distance,
            agrees ? interval + (withP ? ", " + adjusted : "") : adjusted,
            trifle ? ", too little to matter" : "");
  }
}
