package discern.io.array;

import discern.config.Node;
import discern.config.Settings;
import discern.data.Layout;
import discern.data.Limits;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.DataKeys.Axis;
import discern.io.Event;
import discern.io.array.Variable.Numbers;
import discern.io.internal.channels.Identifiers;
import discern.io.internal.events.Labelling;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.FieldKeys;
import discern.io.internal.keys.SpellerKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** Turns named arrays into a recording or epochs, as the data block describes them. */
final class ArrayContents {
  private final ArrayRun run;
  private final DataFile file;
  private final Settings data;
  private final int firstIndex;

  /** An axis of an array; one that the array lacks has length 1. */
  private record Extent(int size, int stride) {
    static Extent of(Numbers array, int axis) {
      return axis >= 0 && axis < array.shape().length
          ? new Extent(array.shape()[axis], array.strides()[axis])
          : new Extent(1, 0);
    }
  }

  ArrayContents(ArrayRun run, Settings data, int firstIndex) {
    this.run = run;
    this.file = run.variables().file();
    this.data = data;
    this.firstIndex = firstIndex;
  }

  Contents read() {
    String path = run.spelled(run.signalPath());
    Optional<FieldTrip> fieldTrip = FieldTrip.at(run.variables(), path);
    if (fieldTrip.isPresent()) {
      return fieldTrip.get().read(this::fieldsPerEpoch);
    }
    Numbers signal = run.numbers(run.signalPath());
    boolean hasEvents =
        data.has(DataKeys.EVENTS)
            || data.has(DataKeys.EVENT_SAMPLES)
            || data.has(DataKeys.EVENTS_FILE);
    boolean cut =
        run.axes()
            .map(axes -> axes.contains(Axis.EPOCH) || axes.contains(Axis.CLASS))
            .orElse(
                signal.shape().length > 2
                    || !(hasEvents || data.has(DataKeys.EPOCH) || data.has(DataKeys.WINDOWS)));
    return cut ? epochs(path, signal) : recording(path, signal);
  }

  private Contents recording(String path, Numbers written) {
    if (written.shape().length > 2) {
      throw data.refuse(
          DataKeys.AXES,
          "'"
              + path
              + "' in "
              + file
              + " is "
              + written.describe()
              + ", so one axis must be epoch or run.");
    }
    Numbers signal =
        written.shape().length == 2
            ? written
            : Numbers.of(new int[] {written.size(), 1}, true, written.values());
    boolean listed = data.has(DataKeys.EVENT_SAMPLES) || data.has(DataKeys.EVENTS_FILE);
    boolean states = !listed && data.has(DataKeys.WINDOWS);
    Optional<String> marker =
        listed || (states && !data.has(DataKeys.EVENTS))
            ? Optional.empty()
            : Optional.of(DataKeys.marker(data, file));
    int[] shape = signal.shape();
    int samples = marker.map(name -> run.numbers(name).size()).orElse(Math.max(shape[0], shape[1]));
    int time = run.axes().map(axes -> axes.indexOf(Axis.TIME)).orElse(shape[0] == samples ? 0 : 1);
    if (time < 0) {
      throw data.refuse(DataKeys.AXES, "a recording needs the axis time.");
    }
    DataKeys.needed(data, DataKeys.SAMPLE_RATE, file);
    double rate = sampleRate();
    ArrayEvents source = new ArrayEvents(run, data, signal, shape[time], rate);
    List<Event> events = new ArrayList<>();
    if (states) {
      if (marker.isEmpty()) {
        Labelling.requireLabels(data, file);
      }
      events.addAll(source.stretches(marker));
    } else if (marker.isPresent()) {
      events.addAll(source.marked(marker.get()));
    } else if (data.has(DataKeys.EVENT_SAMPLES)) {
      Labelling.requireLabels(data, file);
      events.addAll(source.listed(positions()));
    }
    if (!data.has(DataKeys.EVENTS_FILE)) {
      events.addAll(source.breaks());
    }
    return new Contents.Continuous(
        channels(path, shape[1 - time], rate),
        shape[time] / rate,
        c -> signal.slice(1 - time, c).toArray(),
        events);
  }

  private IntFunction<Map<String, String>> fieldsPerEpoch(int count) {
    file.requireRoomForEvents(count);
    Map<String, IntFunction<String>> readers = new HashMap<>();
    for (String name : EventFields.all(data)) {
      List<String> given = run.vector(name);
      // A single value, such as a subject's name, holds for all. A single label shows wrong axes.
      boolean single = given.size() == 1 && !data.get(DataKeys.LABEL).equals(Optional.of(name));
      List<String> values = single ? Collections.nCopies(count, given.get(0)) : given;
      if (values.size() != count) {
        throw file.refuse(
            "'%s' has %d values, but there are %d epochs. Is data.axes right?"
                .formatted(run.spelled(name), values.size(), count));
      }
      readers.put(name, values::get);
    }
    // The checks for leaks look at these. To a speller, a variable `run` would mean more.
    if (run.name().isEmpty() && !data.has(SpellerKeys.SPELLER)) {
      run.variables().root().names().stream()
          .filter(Identifiers::isName)
          .forEach(
              name ->
                  run.get(name)
                      .vector()
                      .filter(values -> values.size() == count)
                      .ifPresent(values -> readers.putIfAbsent(name, values::get)));
    }
    return i -> ArrayEvents.fields(readers, i);
  }

  private Contents epochs(String path, Numbers signal) {
    boolean byClass = run.axes().filter(axes -> axes.contains(Axis.CLASS)).isPresent();
    if (!byClass) {
      Labelling.requireLabels(data, file);
    } else if (data.has(DataKeys.LABEL)
        || data.has(DataKeys.LABEL_FILE)
        || file.fields().containsKey(FieldKeys.LABEL_PLACEHOLDER)) {
      throw data.refuse(
          DataKeys.AXES,
          "the axis class gives the labels, so give no others. Name its classes with data.classes.");
    }
    int rank = signal.shape().length;
    List<Axis> axes =
        run.axes()
            .orElseGet(
                () -> rank == 2 ? tableAxes(signal) : DataKeys.needed(data, DataKeys.AXES, file));
    // MATLAB drops a last axis of length 1.
    if (axes.size() != rank && !(firstIndex == 1 && axes.size() == rank + 1)) {
      throw data.refuse(
          DataKeys.AXES,
          "'%s' in %s is %s, but %d axes are named."
              .formatted(path, file, signal.describe(), axes.size()));
    }
    Extent epochs = Extent.of(signal, axes.indexOf(Axis.EPOCH));
    Extent channels = Extent.of(signal, axes.indexOf(Axis.CHANNEL));
    Extent time = Extent.of(signal, axes.indexOf(Axis.TIME));
    // The classes take turns, so that the first trials hold each of them.
    Extent classes = Extent.of(signal, axes.indexOf(Axis.CLASS));
    int count = epochs.size() * classes.size();
    IntFunction<Map<String, String>> fields = fieldsPerEpoch(count);
    double rate = sampleRate();
    long first = (int) Math.rint(data.get(DataKeys.START).orElse(0.0) * rate);
    double[] positions = data.has(DataKeys.EVENT_SAMPLES) ? positions() : new double[0];
    if (positions.length != 0 && positions.length != count) {
      throw data.refuse(
          DataKeys.EVENT_SAMPLES,
          file + " lists " + positions.length + " samples for " + count + " epochs.");
    }
    List<Segment> segments = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String label = byClass ? Integer.toString(i % classes.size() + firstIndex) : "";
      Event event = Event.of("epoch " + (i + 1), List.of(label), fields.apply(i));
      OptionalLong position =
          positions.length == 0 ? OptionalLong.empty() : OptionalLong.of((long) positions[i]);
      segments.add(new Segment(event, first, time.size(), position, List.of()));
    }
    return new Contents.Segmented(
        channels(path, channels.size(), rate),
        segments,
        (epoch, c, t) ->
            signal
                .values()
                .applyAsDouble(
                    epoch / classes.size() * epochs.stride()
                        + epoch % classes.size() * classes.stride()
                        + c * channels.stride()
                        + t * time.stride()));
  }

  /** A matrix of features has a row per epoch, unless only its columns match the labels. */
  private List<Axis> tableAxes(Numbers signal) {
    List<String> fields = EventFields.all(data);
    int count = fields.isEmpty() ? signal.shape()[0] : run.vector(fields.get(0)).size();
    return count != signal.shape()[0] && count == signal.shape()[1]
        ? List.of(Axis.CHANNEL, Axis.EPOCH)
        : List.of(Axis.EPOCH, Axis.CHANNEL);
  }

  /** The events' samples, counted from 0. */
  private double[] positions() {
    String name = DataKeys.needed(data, DataKeys.EVENT_SAMPLES, file);
    file.requireRoomForEvents(run.vector(name).size());
    double[] positions = run.numbers(name).toArray();
    if (Arrays.stream(positions).anyMatch(t -> t != Math.rint(t) || t < firstIndex)) {
      throw file.refuse(
          "'"
              + run.spelled(name)
              + "' must hold whole sample numbers, counted from "
              + firstIndex
              + ".");
    }
    return Arrays.stream(positions).map(t -> t - firstIndex).toArray();
  }

  private double sampleRate() {
    Optional<String> name = data.get(DataKeys.SAMPLE_RATE).map(Node::text);
    if (name.isEmpty() || DataKeys.sampleRate(data).isPresent()) {
      return DataKeys.sampleRate(data).orElse(0.0);
    }
    Variable rate = run.get(name.get());
    if (!(rate.number() > 0 && Double.isFinite(rate.number()))) {
      throw file.refuse("'" + name.get() + "' is " + rate.describe() + ", not a sample rate.");
    }
    return rate.number();
  }

  /** A row or column of the signal that events or labels are read from counts as a trigger. */
  private List<Channel> channels(String path, int count, double rate) {
    if (count > Limits.COLUMNS) {
      throw file.refuse(
          "'%s' would have %d channels, and the limit is %d. Is data.axes right?"
              .formatted(path, count, Limits.COLUMNS));
    }
    List<String> names =
        data.get(DataKeys.CHANNEL_NAMES)
            .map(
                given ->
                    given.size() == 1 && count > 1
                        ? run.variables().vector(run.spelled(given.get(0)))
                        : given)
            .orElse(Layout.numbered(count));
    if (names.size() != count) {
      throw data.refuse(
          DataKeys.CHANNEL_NAMES,
          "there are " + names.size() + " names for the " + count + " channels of " + file + ".");
    }
    List<Channel> channels = new ArrayList<>(Channel.named(names, rate, ""));
    List<String> sources = new ArrayList<>(EventFields.all(data));
    sources.addAll(data.get(DataKeys.EVENTS).orElse(List.of()));
    for (String source : sources) {
      String part = run.spelled(source);
      if (part.startsWith(path)
          && part.substring(path.length()).matches("\\((:, ?\\d+|\\d+, ?:)\\)")) {
        String index = part.substring(path.length()).replaceAll("\\D", "");
        int c = Integer.parseInt(index) - 1;
        if (c < count) {
          channels.set(c, channels.get(c).asTrigger());
        }
      }
    }
    return channels;
  }
}
