package discern.stats.internal;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The median of values in any order. */
public final class Median {
  private Median() {}

  /** The middle value, or the mean of the two middle ones. It is NaN if there are no values. */
  public static double of(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return sorted.length == 0
        ? Double.NaN
        : (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  /** The middle value, or the larger of the two middle ones. There must be a value. */
  public static double upper(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }
}
