package discern.io.format.xdf;

import discern.config.Settings;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The events of one stream of markers. A marker's label is its first channel, its type is its
 * stream's name, and its fields are its channels.
 */
record MarkerStream(DataFile file, Settings data, XdfStream stream) {
  /**
   * In hertz. Slower streams send each event once, and no stimuli come faster than a screen's
   * frames.
   */
  private static final double SLOWEST_HELD = 10;

  private static final double FASTEST_STIMULI = 60;

  static List<String> labels(XdfStream stream, XdfStream.Samples samples) {
    return IntStream.range(0, samples.times().length)
        .mapToObj(t -> stream.texts(samples, t).get(0))
        .toList();
  }

  /** The events on the clock of the samples, which are stamped {@code lag} seconds later. */
  List<Event> events(SampleClock clock, double lag) {
    XdfStream.Samples samples = stream.samples();
    List<String> labels = labels(stream, samples);
    Optional<SampleClock> held = steadyClock(samples.times()).filter(steady -> holdsCodes(labels));
    double[] times = held.map(SampleClock::smoothed).orElse(samples.times());
    if (Arrays.stream(times).noneMatch(time -> clock.covers(time + lag))) {
      file.warn(
          ReadWarning.CLOCK_OFFSETS,
          "no marker of %s falls within the samples: its stamps start at %s s, and theirs at %s s. The streams seem to have different clocks. Choose other markers with data.streams, or give the clocks' exact difference with data.stream-lag."
              .formatted(
                  stream, Event.text(Math.rint(times[0])), Event.text(Math.rint(clock.start()))));
    }
    List<String> names =
        stream.header().channels(stream.channels(), 0).stream().map(Channel::name).toList();
    String type = stream.name().isEmpty() ? stream.id() : stream.name();
    List<Event> events = new ArrayList<>();
    for (int t = 0; t < times.length; t++) {
      String label = labels.get(t);
      boolean idle =
          held.isPresent() && (label.equals("0") || (t > 0 && label.equals(labels.get(t - 1))));
      if (!label.isEmpty() && !idle) {
        file.requireRoomForEvents(events.size() + (long) names.size());
        List<String> values = stream.texts(samples, t);
        Map<String, String> fields = new HashMap<>();
        for (int c = 0; names.size() > 1 && c < names.size(); c++) {
          fields.putIfAbsent(names.get(c), values.get(c));
        }
        events.add(
            new Event(
                clock.onset(times[t] + lag),
                0,
                type,
                List.of(label),
                fields,
                "marker " + (t + 1) + " of " + stream));
      }
    }
    return events;
  }

  /** Streams of occasional markers often declare a rate too, which their stamps then belie. */
  private Optional<SampleClock> steadyClock(double[] times) {
    if (stream.rate() < SLOWEST_HELD) {
      return Optional.empty();
    }
    List<Integer> breaks =
        new LossFinder(times, stream.rate()).breaks(AmbiguityKeys.TimeStamps.CATCH_UP, false);
    SampleClock clock = new SampleClock(times, stream.rate(), breaks, false);
    boolean steady =
        times.length > 10L * clock.stretches().size()
            && Math.abs(clock.measuredRate() / stream.rate() - 1) < 0.1;
    return steady ? Optional.of(clock) : Optional.empty();
  }

  /**
   * Whether a steady stream holds each code for a while. One that sends a marker for each stimulus
   * does not rest between codes, and many of its codes last one sample.
   */
  private boolean holdsCodes(List<String> labels) {
    Optional<AmbiguityKeys.Markers> stated = data.get(AmbiguityKeys.MARKERS);
    if (stated.isPresent()) {
      return stated.get() == AmbiguityKeys.Markers.CHANGES;
    }
    boolean zeroIsClass = DataKeys.namedByClasses(data).test("0");
    int rests = 0;
    int runs = 0;
    int singles = 0;
    for (int from = 0, t = 1; t <= labels.size(); t++) {
      String code = labels.get(from);
      if (t == labels.size() || !labels.get(t).equals(code)) {
        if (code.isEmpty() || (code.equals("0") && !zeroIsClass)) {
          rests++;
        } else {
          runs++;
          singles += t - from == 1 ? 1 : 0;
        }
        from = t;
      }
    }
    boolean resting = 3 * rests > runs;
    if (!resting && 4 * singles >= runs) {
      file.caveats()
          .add(
              ReadWarning.STEADY_MARKERS.ofChangedReading(
                  file,
                  "%s sends markers at a steady rate without rests, so each of its %d was taken as an event. Write 'markers: each' under data to confirm, or 'markers: changes' if it holds its codes."
                      .formatted(stream, labels.size())));
      return false;
    }
    if (singles < runs && stream.rate() <= FASTEST_STIMULI && (!resting || singles > 0)) {
      file.warn(
          ReadWarning.STEADY_MARKERS,
          "%s sends markers at a steady rate, and one that repeats the one before was taken as a held code. That leaves %d events of %d markers. Write 'markers: changes' under data to confirm, or 'markers: each' if each is an event."
              .formatted(stream, runs, labels.size()));
    }
    return true;
  }
}
