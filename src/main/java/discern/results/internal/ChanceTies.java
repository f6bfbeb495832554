package discern.results.internal;

import discern.stats.Estimate;
import discern.stats.SampleMean;
import java.util.List;

/**
 * A few counted scores are often equal by chance. Their spread of 0 then says nothing about how
 * sure their mean is, and the scores' own uncertainty takes its place.
 */
public final class ChanceTies {
  private ChanceTies() {}

  /** A mean over subjects, with the interval that their own errors give it if it has none. */
  public static Estimate allowedFor(Estimate mean, List<Estimate> subjects) {
    double[] variances =
        subjects.stream()
            .filter(own -> !Double.isNaN(own.mean()))
            .mapToDouble(Estimate::standardError)
            .map(error -> Double.isNaN(error) ? 0 : error * error)
            .toArray();
    return allowedFor(mean, SampleMean.mean(variances), variances.length);
  }

  /** The same for a mean of so many scores, each of which has some variance by itself. */
  public static Estimate allowedFor(Estimate mean, double variance, int count) {
    return mean.standardError() == 0 && variance > 0 && count > 1
        ? SampleMean.of(mean.mean(), variance / count, count - 1).interval()
        : mean;
  }
}
