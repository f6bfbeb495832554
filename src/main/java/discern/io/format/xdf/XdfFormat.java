package discern.io.format.xdf;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Proposal;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.AmbiguityKeys.TimeStamps;
import discern.io.internal.keys.ClassMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** XDF: one stream gives the channels, and each marker of others goes to its nearest sample. */
@AutoService(Format.class)
@Internal
public final class XdfFormat implements Format {
  /** The share by which a sound device's rate may differ from what it declares. */
  private static final double RATE_TOLERANCE = 0.02;

  /** Seconds by which time stamps may stay off a steady rate without a warning. */
  private static final double MOST_WANDER = 0.025;

  private static final String STAMP_CHOICES =
      "'time-stamps: exact' if each stamp is right, or 'time-stamps: smooth' if no sample was lost.";

  private static final Pattern RESPONSES =
      Pattern.compile("(?i)button|key|respon|press|mouse|answer");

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
          "%s declares no sample rate. If it is regular, give data.sample-rate; its time stamps show %s Hz."
              .formatted(signal, Event.text(stampedRate(samples.times()))));
    }
    SampleClock clock = clock(file, data, signal, samples.times(), rate);
    List<Event> events = new ArrayList<>();
    for (XdfStream markers : choice.markers()) {
      events.addAll(
          new MarkerStream(file, data, markers).events(clock, lag(file, data, signal, markers)));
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

  /** The whole rate that time stamps show, without their pauses; NaN if they show none. */
  private static double stampedRate(double[] times) {
    double step =
        IntStream.range(1, times.length)
            .mapToDouble(t -> times[t] - times[t - 1])
            .filter(wait -> Math.abs(wait) <= LossFinder.BREAK_SECONDS)
            .average()
            .orElse(Double.NaN);
    return Math.rint(1 / step);
  }

  private static SampleClock clock(
      DataFile file, Settings data, XdfStream signal, double[] times, double rate) {
    Optional<TimeStamps> stated = data.get(AmbiguityKeys.TIME_STAMPS);
    TimeStamps stamps = stated.orElse(TimeStamps.DETECTED);
    boolean dropsSamples =
        signal
            .header()
            .text("desc", "synchronization", "can_drop_samples")
            .equalsIgnoreCase("true");
    LossFinder losses = new LossFinder(times, rate);
    List<Integer> breaks = losses.breaks(stamps, dropsSamples);
    file.requireRoomForEvents(breaks.size());
    if (stated.isEmpty() && !breaks.equals(losses.breaks(TimeStamps.CATCH_UP, dropsSamples))) {
      file.caveats()
          .add(
              ReadWarning.CLOCK_GAPS.ofChangedReading(
                  file,
                  "the time stamps of %s are uneven. %d of their steps were taken as lost samples, and so as breaks, and any others as jitter. Write 'time-stamps: detected' under data to confirm, %s"
                      .formatted(signal, breaks.size(), STAMP_CHOICES)));
    }
    SampleClock clock = new SampleClock(times, rate, breaks, stamps == TimeStamps.EXACT);
    check(file, signal, clock, rate);
    double wander = clock.wander();
    if (wander > MOST_WANDER && (stated.isEmpty() || stamps == TimeStamps.CATCH_UP)) {
      file.warn(
          ReadWarning.CLOCK_OFFSETS,
          "the time stamps of %s stray up to %d ms from a steady rate. That was taken as jitter, but if samples were lost, events are misplaced by as much. Check an average response. Under data, write %s"
              .formatted(signal, Math.round(wander * 1e3), STAMP_CHOICES));
    }
    return clock;
  }

  /** The seconds by which the samples are stamped later than these markers. */
  private static double lag(DataFile file, Settings data, XdfStream signal, XdfStream markers) {
    double lag = Math.rint((signal.lag() - markers.lag()) * 1e9) / 1e9;
    if (lag != 0 && !data.has(AmbiguityKeys.STREAM_LAG)) {
      file.caveats()
          .add(
              ReadWarning.CLOCK_OFFSETS.ofChangedReading(
                  file,
                  "by the headers' offset_mean, %s is stamped %s s later than %s. That lag was taken off, as MATLAB's load_xdf does and pyxdf does not. Write 'stream-lag: %2$s' under data to confirm, or 'stream-lag: ignore'."
                      .formatted(signal, Event.text(lag), markers)));
    }
    return data.get(AmbiguityKeys.STREAM_LAG).orElse(lag);
  }

  private static boolean onOneClock(XdfStream one, XdfStream other) {
    return one.header().text("hostname").equals(other.header().text("hostname"));
  }

  private static void check(DataFile file, XdfStream signal, SampleClock clock, double rate) {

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
  }

  @Override
  public void propose(DataFile file, Proposal proposal) {
    List<XdfStream> streams = XdfChunks.streams(file);
    streams.forEach(stream -> proposal.part(DataFile.excerpt(stream.name()), stream.describe()));
    List<XdfStream> signals = StreamChoice.likelySignals(streams);
    List<XdfStream> markers = StreamChoice.allMarkers(streams);
    List<XdfStream> chosen = new ArrayList<>();
    Optional<XdfStream> signal = signals.stream().max(Comparator.comparingInt(XdfStream::channels));
    signal.ifPresent(chosen::add);
    chosen.addAll(cueStreams(markers, proposal));
    if (signal.isPresent() && signal.get().rate() == 0) {
      double rate = stampedRate(signal.get().samples().times());
      if (rate >= 1 && Double.isFinite(rate)) {
        proposal.set(DataKeys.SAMPLE_RATE, Event.text(rate), "from the time stamps: check it");
      } else {
        proposal.leaveOpen(DataKeys.SAMPLE_RATE, "neither the header nor the time stamps give it");
      }
    }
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

  /**
   * The streams that are likely to hold cues. Of two that share a label, one is taken, and not that
   * of responses.
   */
  private static List<XdfStream> cueStreams(List<XdfStream> markers, Proposal proposal) {
    boolean anyCalled = markers.stream().anyMatch(XdfStream::isCalledMarkers);
    List<XdfStream> chosen = new ArrayList<>();
    Map<String, String> streamOfLabel = new HashMap<>();
    for (XdfStream stream :
        markers.stream()
            .filter(own -> !anyCalled || own.isCalledMarkers())
            .sorted(Comparator.comparing(own -> RESPONSES.matcher(own.name()).find()))
            .toList()) {
      List<String> labels =
          MarkerStream.labels(stream, stream.samples()).stream()
              .filter(label -> !label.matches("0?"))
              .map(ClassMap::plain)
              .distinct()
              .toList();
      // A stream that was started anew keeps its name.
      if (labels.stream()
          .allMatch(
              label -> streamOfLabel.getOrDefault(label, stream.name()).equals(stream.name()))) {
        chosen.add(stream);
        labels.forEach(label -> streamOfLabel.put(label, stream.name()));
      } else {
        proposal.say("The block leaves out " + stream + ", which has labels of another.");
      }
    }
    return chosen;
  }
}
