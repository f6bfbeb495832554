package discern.io.internal.cutting;

import discern.data.Layout;
import discern.io.DataFile;
import discern.io.Event;

/**
 * The events of a window that slides along a signal. The first is the earliest whose epoch lies
 * within it.
 *
 * @param stride the samples from one to the next, which need not be a whole number
 */
record SlidingEvents(long first, double stride) {
  static SlidingEvents of(double seconds, Layout epoch, double sampleRate, DataFile file) {
    if (!(seconds * sampleRate >= 1 - EpochCutter.SLACK) || Double.isInfinite(seconds)) {
      throw file.refuse(
          "a window must slide by at least one sample, %s s, but 'every' is %s."
              .formatted(Event.text(1 / sampleRate), seconds));
    }
    return new SlidingEvents(
        (long) Math.ceil(Math.max(0, -epoch.start() * sampleRate - EpochCutter.SLACK)),
        Math.max(1, Math.min(1e12, seconds * sampleRate)));
  }

  long sample(long index) {
    return first + Math.round((double) index * stride);
  }
}
