package discern.io.internal.cutting;

import discern.io.Event;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Sorted intervals of time, for a quick test of whether any overlaps a range. */
final class IntervalIndex {
  private final double[] starts;
  private final double[] farthest;

  /** Events that have no onset cover nothing. */
  IntervalIndex(List<Event> events, ToDoubleFunction<Event> start, ToDoubleFunction<Event> length) {
    List<Event> sorted =
        events.stream()
            .filter(event -> !Double.isNaN(event.onset()))
            .sorted(Comparator.comparingDouble(start))
            .toList();
    this.starts = sorted.stream().mapToDouble(start).toArray();
    this.farthest = new double[starts.length];
    for (int i = 0; i < starts.length; i++) {
      farthest[i] =
          Math.max(
              starts[i] + length.applyAsDouble(sorted.get(i)),
              i > 0 ? farthest[i - 1] : Double.NEGATIVE_INFINITY);
    }
  }

  /** Whether any starts before {@code to} and ends after {@code from}. */
  boolean meets(double from, double to) {
    int before = countBelow(starts, to);
    return before > 0 && farthest[before - 1] > from;
  }

  /** How many of some sorted values are below a limit. */
  static int countBelow(double[] sorted, double limit) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
