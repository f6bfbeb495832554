package discern.io.format.xdf;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Proposal;
import discern.io.internal.ReadWarning;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;

/** XDF: one stream gives the channels, and each marker of others goes to its nearest sample. */
@AutoService(Format.class)
@Internal
public final class XdfFormat implements Format {
  /** The share by which a sound device's rate may differ from what it declares. */
  private static final double RATE_TOLERANCE = 0.02;

  /** Seconds by which time stamps may stay off a steady rate without a warning. */
  private static final double MOST_WANDER = 0.025;

  @Override
  public List<String> endings() {
    return List.of(".xdf", ".xdfz", ".xdf.gz");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    StreamChoice choice =
        StreamChoice.of(
            file, XdfChunks.streams(file), data.get(DataKeys.STREAMS).orElse(List.of()));
    XdfStream signal = choice.signal();
    XdfStream.Samples samples = signal.samples();
    double rate = DataKeys.sampleRate(data).orElse(signal.rate());
    if (rate == 0) {
      throw file.refuse(
          signal + " declares no sample rate. If it is regular, give data.sample-rate.");
    }
    SampleClock clock =
        new SampleClock(
            samples.times(),
            rate,
            signal
                .header()
                .text("desc", "synchronization", "can_drop_samples")
                .equalsIgnoreCase("true"));
    check(file, signal, clock, rate);
    List<Event> events = new ArrayList<>();
    for (XdfStream markers : choice.markers()) {
      addEvents(file, markers, clock, events);
      if (!(markers.hasOffsets() && signal.hasOffsets()) && !onOneClock(markers, signal)) {
        file.warn(
            ReadWarning.CLOCK_OFFSETS,
            "%s or %s has no clock offsets, and they may have run on different clocks, so events may be misplaced. Check an average response, or leave the markers out with data.streams."
                .formatted(markers, signal));
      }
    }
    return new Contents.Continuous(
            signal.header().channels(signal.channels(), rate),
            samples.times().length / rate,
            c -> signal.channel(samples, c),
            events)
        .withStretches(clock.stretches());
  }

  private static boolean onOneClock(XdfStream one, XdfStream other) {
    return one.header().text("hostname").equals(other.header().text("hostname"));
  }

  private static void check(DataFile file, XdfStream signal, SampleClock clock, double rate) {
    file.requireRoomForEvents(clock.stretches().size());
    OptionalInt reversal = clock.reversal();
    if (reversal.isPresent()) {
      throw file.refuse(
          "the time stamps of %s run back at sample %d, and its clock offsets do not explain it. Markers cannot be placed."
              .formatted(signal, reversal.getAsInt() + 1));
    }
    if (Math.abs(clock.measuredRate() / rate - 1) > RATE_TOLERANCE) {
      String measured = Event.text(Math.rint(clock.measuredRate() * 100) / 100);
      if (rate != signal.rate()) {
        throw file.refuse(
            "%s has %s samples a second by its time stamps, not the %s of data.sample-rate."
                .formatted(signal, measured, Event.text(rate)));
      }
      file.warn(
          ReadWarning.CLOCK_OFFSETS,
          "%s declares %s Hz, but its time stamps show %s Hz. Unless it lost samples, seconds and frequencies are off by as much: write 'sample-rate: %s' under data."
              .formatted(signal, Event.text(rate), measured, measured));
    }
    double wander = clock.wander();
    if (wander > MOST_WANDER) {
      file.warn(
          ReadWarning.CLOCK_OFFSETS,
          "the time stamps of %s stray up to %d ms from a steady rate, so events may be misplaced by as much. Samples may have been lost on the way. Check an average response."
              .formatted(signal, Math.round(wander * 1e3)));
    }
  }

  /**
   * A marker's label is its first channel, its type is its stream's name, and its fields are its
   * channels. A stream that is sampled steadily holds each code for a while, and rests at 0.
   */
  private static void addEvents(
      DataFile file, XdfStream stream, SampleClock clock, List<Event> events) {
    XdfStream.Samples samples = stream.samples();
    Optional<double[]> steady = steadyTimes(stream, samples.times());
    double[] times = steady.orElse(samples.times());
    List<String> names =
        stream.header().channels(stream.channels(), 0).stream().map(Channel::name).toList();
    String type = stream.name().isEmpty() ? stream.id() : stream.name();
    String before = "";
    for (int t = 0; t < times.length; t++) {
      List<String> values = stream.texts(samples, t);
      String label = values.get(0);
      boolean idle = steady.isPresent() && (label.equals("0") || label.equals(before));
      before = label;
      if (!label.isEmpty() && !idle) {
        file.requireRoomForEvents(events.size() + (long) names.size());
        Map<String, String> fields = new HashMap<>();
        for (int c = 0; names.size() > 1 && c < names.size(); c++) {
          fields.putIfAbsent(names.get(c), values.get(c));
        }
        events.add(
            new Event(
                clock.onset(times[t]),
                0,
                type,
                List.of(label),
                fields,
                "marker " + (t + 1) + " of " + stream));
      }
    }
    if (Arrays.stream(times).noneMatch(clock::covers)) {
      file.warn(
          ReadWarning.CLOCK_OFFSETS,
          "no marker of %s falls within the samples, so it may be stamped by another clock. Choose other markers with data.streams."
              .formatted(stream));
    }
  }

  /** Streams of occasional markers often declare a rate too, which their stamps then belie. */
  private static Optional<double[]> steadyTimes(XdfStream stream, double[] times) {
    if (stream.rate() < 10) {
      return Optional.empty();
    }
    SampleClock clock = new SampleClock(times, stream.rate(), false);
    boolean steady =
        times.length > 10L * clock.stretches().size()
            && Math.abs(clock.measuredRate() / stream.rate() - 1) < 0.1;
    return steady ? Optional.of(clock.smoothed()) : Optional.empty();
  }

  @Override
  public void propose(DataFile file, Proposal proposal) {
    List<XdfStream> streams = XdfChunks.streams(file);
    streams.forEach(stream -> proposal.part(DataFile.excerpt(stream.name()), stream.describe()));
    List<XdfStream> signals = StreamChoice.likelySignals(streams);
    List<XdfStream> markers = StreamChoice.allMarkers(streams);
    List<XdfStream> chosen = new ArrayList<>();
    signals.stream().max(Comparator.comparingInt(XdfStream::channels)).ifPresent(chosen::add);
    boolean anyCalled = markers.stream().anyMatch(XdfStream::isCalledMarkers);
    markers.stream().filter(stream -> !anyCalled || stream.isCalledMarkers()).forEach(chosen::add);
    if (!signals.isEmpty()) {
      Predicate<String> unique =
          name ->
              !name.isEmpty()
                  && streams.stream()
                          .filter(s -> !s.isEmpty() && s.name().equalsIgnoreCase(name))
                          .count()
                      == 1;
      proposal.names(
          DataKeys.STREAMS,
          chosen.stream().map(s -> unique.test(s.name()) ? s.name() : s.id()).toList(),
          signals.size() > 1 || markers.size() > 1
              ? "a guess: one of samples, and those of markers"
              : "");
    }
  }
}
