package discern.io.internal.files;

import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.internal.ReadWarning;
import discern.io.internal.channels.NonEegChannels;
import discern.io.internal.events.JsonFields;
import discern.io.internal.mne.MneFormat;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a data file together with the tables beside it that describe it. */
public final class Sidecars {

  private Sidecars() {}

  /** A file's runs. A recording's events are timed along its samples, and in order. */
  public static List<Contents.Run> runs(DataFile file, Settings data) {
    return MneFormat.orOwn(file, data).runs(file, data).stream()
        .map(run -> new Contents.Run(run.name(), completed(file, data, run.contents())))
        .toList();
  }

  /** A file's first run. */
  public static Contents read(DataFile file, Settings data) {
    return runs(file, data).get(0).contents();
  }

  private static Contents completed(DataFile file, Settings data, Contents contents) {
    if (contents instanceof Contents.Continuous recording) {
      return recording
          .withEvents(events(file, data, recording))
          .withStretches(List.of())
          .withChannels(Bids.withTypes(file, typedByName(recording.channels()), data, true));
    }
    if (data.has(DataKeys.EVENTS_FILE)) {
      throw data.refuse(
          DataKeys.EVENTS_FILE, file + " is not a continuous recording; use label-file.");
    }
    if (data.has(DataKeys.WINDOWS)) {
      throw data.refuse(
          DataKeys.WINDOWS,
          file
              + " holds epochs that are already cut. Crop them with data.epoch, or divide them with the step packets.");
    }
    Contents.Segmented cut = (Contents.Segmented) contents;
    boolean featureTable = cut.segments().stream().allMatch(segment -> segment.length() == 1);
    return featureTable
        ? cut
        : new Contents.Segmented(
            Bids.withTypes(file, typedByName(cut.channels()), data, false),
            cut.segments(),
            cut.values());
  }

  private static List<Event> events(DataFile file, Settings data, Contents.Continuous recording) {
    Timeline timeline = new Timeline(file, data, recording);
    List<Event> events = new ArrayList<>(timeline.breaks());
    List<Event> own = new ArrayList<>(recording.events());
    if (!data.has(DataKeys.EVENT_SAMPLES)) {
      own.sort(Comparator.comparingDouble(Event::onset));
    }
    BadPrefixes bad = new BadPrefixes(data);
    own.forEach(event -> events.add(timeline.place(bad.marked(event))));
    Optional<DataFile> list =
        data.get(DataKeys.EVENTS_FILE)
            .map(file::sibling)
            .or(() -> Bids.sidecar(file, "events.tsv"));
    if (list.isPresent()) {
      events.removeIf(event -> !event.isMark());
      NavigableSet<Double> breaks =
          events.stream()
              .filter(Event::isBreak)
              .map(Event::onset)
              .collect(Collectors.toCollection(TreeSet::new));
      double near = 1.01 / timeline.sampleRate();
      Format.find(list.get())
          .flatMap(format -> format.events(list.get(), data, recording))
          .map(listed -> listed.stream().map(timeline::place).toList())
          .orElseGet(() -> new EventTable(list.get(), data, timeline).events(bad))
          .stream()
          // A copy of one of the file's own breaks may be a sample off.
          .filter(e -> !e.isBreak() || breaks.subSet(e.onset() - near, e.onset() + near).isEmpty())
          .forEach(events::add);
      warnIfOutside(events, list.get(), recording.seconds());
    }
    bad.warn(file);
    if (data.has(DataKeys.LABEL_FILE) && (list.isPresent() || data.has(DataKeys.EVENT_SAMPLES))) {
      requireInOrder(events, list.orElse(file), data);
    }
    events.replaceAll(JsonFields::of);
    return inOrder(events);
  }

  private static void warnIfOutside(List<Event> events, DataFile list, double seconds) {
    List<Event> listed = events.stream().filter(event -> !event.isMark()).toList();
    List<Event> outside =
        listed.stream().filter(event -> event.onset() < 0 || event.onset() > seconds).toList();
    if (2 * outside.size() > listed.size()) {
      list.warn(
          ReadWarning.EVENTS_OUTSIDE,
          "%d of its %d events lie outside the recording of %s s, the first at %s s. Onsets must be seconds from the first sample, not milliseconds, samples or the times of another clock. Check them and the sample rate."
              .formatted(
                  outside.size(),
                  listed.size(),
                  Event.text(Math.rint(seconds)),
                  Event.text(Math.rint(outside.get(0).onset()))));
    }
  }

  /**
   * An event in a gap has no onset, and stays behind the one before it, where label-file counts it.
   */
  private static List<Event> inOrder(List<Event> events) {
    double[] times = new double[events.size()];
    double last = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < times.length; i++) {
      Event event = events.get(i);
      times[i] = Double.isNaN(event.onset()) ? last : event.onset();
      last = event.isMark() ? last : times[i];
    }
    return IntStream.range(0, times.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> times[i]))
        .map(events::get)
        .toList();
  }

  private static List<Channel> typedByName(List<Channel> channels) {
    return channels.stream().map(Sidecars::typedByName).toList();
  }

  private static Channel typedByName(Channel c) {
    String kind = c.kind().isEmpty() ? NonEegChannels.kindByName(c.name()) : "";
    return Channel.isTriggerName(c.name())
        ? c.asTrigger()
        : kind.isEmpty() ? c : c.asAuxiliary(kind);
  }

  /** Labels in another file could follow the list or the clock, so the two must agree. */
  private static void requireInOrder(List<Event> events, DataFile list, Settings data) {
    Optional<List<String>> types = data.get(DataKeys.EVENTS);
    double previous = Double.NEGATIVE_INFINITY;
    for (Event event : events) {
      if (!event.isMark() && types.map(t -> t.stream().anyMatch(event::isCalled)).orElse(true)) {
        if (event.onset() < previous) {
          throw list.refuse(
              event.place()
                  + " is not in order of time, so it is unclear which label of label-file is its own. Sort both by time, or keep the labels beside the events and name them with data.label.");
        }
        previous = Double.isNaN(event.onset()) ? previous : event.onset();
      }
    }
  }
}
