package discern.io.internal.events;

import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.Names;
import discern.io.internal.channels.ChannelChoice;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.FieldKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds a recording's events: its own annotations, a trigger channel, or runs of a state. */
final class EventSource {
  private final DataFile file;
  private final Settings data;
  private final Contents.Continuous recording;
  private final ChannelChoice channels;
  private final List<String> types;
  private final BitSet eventChannels;
  private final ReadLog log;

  /** A value for each sample. */
  private record Series(double[] values, double sampleRate) {
    String at(Event event) {
      long t = event.sample(sampleRate);
      return t >= 0 && t < values.length ? Event.text(values[(int) t]) : "";
    }
  }

  /** Adds the channels that it reads to {@code eventChannels}. */
  EventSource(
      DataFile file,
      Settings data,
      Contents.Continuous recording,
      ChannelChoice channels,
      BitSet eventChannels,
      ReadLog log) {
    this.file = file;
    this.data = data;
    this.recording = recording;
    this.channels = channels;
    this.types = data.get(DataKeys.EVENTS).orElse(List.of());
    this.eventChannels = eventChannels;
    this.log = log;
  }

  /**
   * The file's own events or, if it has none of use or the study says so, a trigger channel's.
   *
   * @param isChosen whether an event is one that the study looks at
   * @param mayHaveClass whether one could start an epoch
   */
  List<Event> events(Predicate<Event> isChosen, Predicate<Event> mayHaveClass) {
    List<Event> own = recording.events();
    if (own.stream()
        .anyMatch(e -> isChosen.test(e) && (!types.isEmpty() || mayHaveClass.test(e)))) {
      return withFields(own);
    }
    Optional<Series> named = types.size() == 1 ? series(types.get(0)) : Optional.empty();
    OptionalInt channel = named.isPresent() ? channels.named(types.get(0)) : triggerChannel();
    if (named.isEmpty() && channel.isEmpty()) {
      return withFields(own);
    }
    Series codes = named.orElseGet(() -> codes(channel.getAsInt()));
    String type =
        named.isPresent() ? types.get(0) : recording.channels().get(channel.getAsInt()).name();
    boolean port = channel.isPresent() && recording.channels().get(channel.getAsInt()).trigger();
    Triggers triggers = new Triggers(file, data, type, codes.values(), codes.sampleRate(), port);
    // An amplifier's port may idle at any level, so the level at the start is no event.
    List<Event> found = triggers.events(false);
    if (triggers.skipsCodes()) {
      log.noteNewDefault();
    }
    if (named.isEmpty() && !own.isEmpty() && found.stream().noneMatch(mayHaveClass)) {
      return withFields(own);
    }
    triggers.warn();
    return withFields(found);
  }

  /** Neuromag's systems have a channel for each bit, and then one for their sum. */
  private OptionalInt triggerChannel() {
    List<Channel> all = recording.channels();
    int[] triggers = IntStream.range(0, all.size()).filter(c -> all.get(c).trigger()).toArray();
    return Stream.of("STI ?101", "STI ?014", "(?s).*")
        .flatMapToInt(name -> Arrays.stream(triggers).filter(c -> all.get(c).name().matches(name)))
        .findFirst();
  }

  /**
   * The stretches that windows are cut from: runs of a series, the whole file, or the file's
   * events.
   */
  List<Event> stretches() {
    List<Event> own = recording.events();
    Optional<String> label =
        data.get(DataKeys.LABEL).filter(name -> !data.has(DataKeys.LABEL_FILE));
    boolean annotated =
        types.isEmpty()
            ? label.isPresent() && hasField(own, label.get())
            : own.stream().anyMatch(event -> types.stream().anyMatch(event::isCalled));
    if (annotated) {
      return withFields(own);
    }
    Optional<String> state =
        label.or(() -> types.size() == 1 ? Optional.of(types.get(0)) : Optional.empty());
    Optional<Series> labels = state.flatMap(this::series);
    boolean whole =
        file.fields().containsKey(FieldKeys.LABEL_PLACEHOLDER)
            && types.isEmpty()
            && own.stream().noneMatch(e -> e.type().equals(SlidingWindows.RUN));
    return labels.isPresent() || whole ? withFields(runs(labels)) : withFields(own);
  }

  /** A stretch for each run of one label, subject, session and group. */
  private List<Event> runs(Optional<Series> labels) {
    List<Series> all =
        Stream.concat(
                labels.stream(),
                EventFields.namingFields(data).stream().flatMap(name -> series(name).stream()))
            .toList();
    TreeSet<Double> edges = new TreeSet<>(List.of(0.0, recording.seconds()));
    all.forEach(series -> edges.addAll(changes(series)));
    List<Event> runs = new ArrayList<>();
    for (double start : edges.headSet(recording.seconds())) {
      Event run = Event.at(start, Objects.requireNonNull(edges.higher(start)) - start, "");
      runs.add(
          run.withNames(List.of(labels.map(series -> series.at(run)).orElse("")))
              .withType(types.isEmpty() ? SlidingWindows.RUN : types.get(0)));
    }
    return runs;
  }

  private List<Double> changes(Series series) {
    List<Double> times = new ArrayList<>();
    double[] values = series.values();
    for (int t = 1; t < values.length; t++) {
      if (Double.compare(values[t] + 0.0, values[t - 1] + 0.0) != 0) {
        file.requireRoomForEvents(times.size() + 1L);
        times.add(t / series.sampleRate());
      }
    }
    return times;
  }

  /** A break wherever one subject's samples end and another's start. */
  List<Event> breaksBetweenSubjects() {
    return data.get(DataKeys.SUBJECT).flatMap(this::series).stream()
        .flatMap(series -> changes(series).stream())
        .map(time -> Event.at(time, 0, Event.BOUNDARY))
        .toList();
  }

  private static boolean hasField(List<Event> events, String name) {
    return events.stream().anyMatch(event -> event.field(name).isPresent());
  }

  /** The events, with the fields that they lack read from a series at their onsets. */
  private List<Event> withFields(List<Event> found) {
    List<Event> events = new ArrayList<>(found);
    List<String> naming = EventFields.namingFields(data);
    for (String name : EventFields.all(data)) {
      Optional<Series> source =
          hasField(found, name)
              ? Optional.empty()
              : naming.contains(name) ? series(name) : state(name);
      for (int i = 0; source.isPresent() && i < events.size(); i++) {
        Map<String, String> fields = new HashMap<>(events.get(i).fields());
        fields.put(name, source.get().at(events.get(i)));
        events.set(i, events.get(i).withFields(fields));
      }
    }
    return events;
  }

  private Optional<Series> series(String name) {
    return state(name).or(() -> channels.named(name).stream().mapToObj(this::codes).findFirst());
  }

  private Optional<Series> state(String name) {
    return Names.lookUp(recording.series(), name)
        .map(values -> new Series(values.get(), recording.channels().get(0).sampleRate()));
  }

  /** A channel's values as whole numbers, which calibration leaves a little off. */
  private Series codes(int channel) {
    eventChannels.set(channel);
    return new Series(
        Arrays.stream(recording.samples().apply(channel)).map(Math::rint).toArray(),
        recording.channels().get(channel).sampleRate());
  }
}
