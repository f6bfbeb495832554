package discern.stats;

import discern.api.Internal;
import java.util.Arrays;

/** The mode, median, and 15th and 85th percentiles of some values. */
@Internal
public record Spread(double mode, double low, double median, double high) {
  /** Of one value or more. Percentiles are interpolated linearly, as NumPy's are by default. */
  public static Spread of(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return new Spread(
        halfSampleMode(sorted),
        quantile(sorted, 0.15),
        quantile(sorted, 0.5),
        quantile(sorted, 0.85));
  }

  private static double quantile(double[] sorted, double share) {
    double position = share * (sorted.length - 1);
    int below = (int) position;
    int above = Math.min(below + 1, sorted.length - 1);
    return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
  }

  /**
   * Keeps the shortest interval that holds half the values, again and again. It needs no bin width,
   * which no single choice would suit for p-values.
   */
  private static double halfSampleMode(double[] sorted) {
    int from = 0;
    int count = sorted.length;
    while (count > 2) {
      if (count == 3 && sorted[from + 1] - sorted[from] == sorted[from + 2] - sorted[from + 1]) {
        return sorted[from + 1];
      }
      int half = (count + 1) / 2;
      int best = from;
      for (int start = from + 1; start + half <= from + count; start++) {
        if (sorted[start + half - 1] - sorted[start] < sorted[best + half - 1] - sorted[best]) {
          best = start;
        }
      }
      from = best;
      count = half;
    }
    return (sorted[from] + sorted[from + count - 1]) / 2;
  }
}
