package discern.io.internal.files;

import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Stretch;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import java.util.Arrays;
import java.util.List;

/**
 * Converts event times from a recording's clock, which counts gaps, to sample time, which does not.
 */
final class Timeline {
  private final List<Stretch> stretches;
  private final double[] clocks;
  private final double halfSample;
  private final double sampleRate;
  private final boolean windowed;

  Timeline(DataFile file, Settings data, Contents.Continuous recording) {
    this.windowed = data.has(DataKeys.WINDOWS);
    this.stretches =
        recording.stretches().isEmpty() ? List.of(new Stretch(0, 0)) : recording.stretches();
    this.clocks = stretches.stream().mapToDouble(Stretch::clock).toArray();
    this.sampleRate =
        recording.channels().stream().mapToDouble(Channel::sampleRate).max().orElse(1);
    this.halfSample = 0.5 / sampleRate;
    for (int s = 0; s < clocks.length; s++) {
      if (!Double.isFinite(clocks[s]) || (s > 0 && !(clocks[s] > clocks[s - 1]))) {
        throw file.refuse(
            "damaged: its clock does not run forward after %s s of samples."
                .formatted(Event.text(stretches.get(s).start())));
      }
    }
  }

  /** That of the fastest channel. */
  double sampleRate() {
    return sampleRate;
  }

  /** The clock's time at the first sample, from which tables of events count. */
  double origin() {
    return clocks[0];
  }

  /** A mark wherever one stretch ends and the next starts. */
  List<Event> breaks() {
    return stretches.stream().skip(1).map(s -> Event.at(s.start(), 0, Event.BOUNDARY)).toList();
  }

  /**
   * An event timed along the samples. One that starts in a gap has no onset, unless it marks a bad
   * stretch or one to be cut into windows: then it keeps the part that was recorded.
   */
  Event place(Event event) {
    if (Double.isNaN(event.onset()) || clocks.length == 1) {
      return event.withTime(event.onset() - origin(), event.duration());
    }
    double from = recordedBefore(event.onset());
    double seconds = Math.max(0, recordedBefore(event.onset() + event.duration()) - from);
    boolean placed = !isInGap(event.onset()) || ((windowed || event.isMark()) && seconds > 0);
    return event.withTime(placed ? from : Double.NaN, seconds);
  }

  private int stretchAt(double time) {
    int found = Arrays.binarySearch(clocks, time + halfSample);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  private double length(int stretch) {
    return stretch + 1 < clocks.length
        ? stretches.get(stretch + 1).start() - stretches.get(stretch).start()
        : Double.POSITIVE_INFINITY;
  }

  private boolean isInGap(double time) {
    int s = stretchAt(time);
    return time - clocks[s] >= length(s) - halfSample;
  }

  private double recordedBefore(double time) {
    int s = stretchAt(time);
    return stretches.get(s).start() + Math.min(time - clocks[s], length(s));
  }
}
