package discern.io.array;

import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.array.Variable.Numbers;
import discern.io.internal.events.SlidingWindows;
import discern.io.internal.events.Triggers;
import discern.io.internal.keys.EventFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The events of a recording in an array: from a marker, from a list, or as stretches of states. */
record ArrayEvents(ArrayRun run, Settings data, Numbers signal, int samples, double rate) {
  private DataFile file() {
    return run.variables().file();
  }

  /** An event wherever a marker takes a code. */
  List<Event> marked(String name) {
    file().requireRoom(samples, 1);
    requirePerSample(name);
    double[] values = run.numbers(name).toArray();
    for (int t = 0; t < samples; t++) {
      if (!Double.isFinite(values[t]) && !DataKeys.dropsMissing(data)) {
        throw file()
            .refuse(
                "'%s' at sample %d is %s.%s"
                    .formatted(run.spelled(name), t + 1, values[t], DataKeys.OFFER_TO_DROP));
      }
    }
    return withFields(Triggers.ofMarker(file(), data, name, values, rate));
  }

  private void requirePerSample(String name) {
    Numbers marker = run.numbers(name);
    if (!marker.isVector() || marker.size() != samples) {
      throw file()
          .refuse(
              "the signal is %s and '%s' is %s, but events need one value per sample. For a list of samples, use event-samples."
                  .formatted(signal.describe(), run.spelled(name), marker.describe()));
    }
  }

  /** An event at each of these samples, counted from 0. */
  List<Event> listed(double[] positions) {
    return withFields(Arrays.stream(positions).mapToObj(t -> Event.at(t / rate, 0, "")).toList());
  }

  /** An event that lasts for each run of one marker, label, subject, session and group. */
  List<Event> stretches(Optional<String> marker) {
    marker.ifPresent(this::requirePerSample);
    NavigableSet<Integer> edges = new TreeSet<>(List.of(0, samples));
    for (String name :
        Stream.concat(marker.stream(), EventFields.namingFields(data).stream()).toList()) {
      int count = run.vector(name).size();
      if (count != samples && count != 1) {
        throw file()
            .refuse(
                "'%s' has %d values, but windows need one for each of the %d samples, or one for all."
                    .formatted(run.spelled(name), count, samples));
      }
      edges.addAll(changes(name));
    }
    Optional<List<String>> codes = marker.map(run::vector);
    List<Event> stretches = new ArrayList<>();
    for (int start : edges.headSet(samples)) {
      int end = Objects.requireNonNull(edges.higher(start));
      stretches.add(
          Event.at(
                  start / rate,
                  (end - start) / rate,
                  codes.map(values -> values.get(start)).orElse(""))
              .withType(marker.orElse(SlidingWindows.RUN)));
    }
    return withFields(stretches);
  }

  /** A break wherever one subject's samples end and another's start. */
  List<Event> breaks() {
    return data.get(DataKeys.SUBJECT).stream()
        .flatMap(name -> changes(name).stream())
        .map(t -> Event.at(t / rate, 0, Event.BOUNDARY))
        .toList();
  }

  /** The samples at which a variable changes, if it has a value for each. */
  private List<Integer> changes(String name) {
    List<String> texts = run.vector(name);
    IntPredicate differs =
        run.get(name) instanceof Numbers numbers
            ? t ->
                Double.compare(
                        numbers.values().applyAsDouble(t) + 0.0,
                        numbers.values().applyAsDouble(t - 1) + 0.0)
                    != 0
            : t -> !texts.get(t).equals(texts.get(t - 1));
    int[] changes =
        IntStream.range(1, texts.size() == samples ? samples : 0).filter(differs).toArray();
    file().requireRoomForEvents(changes.length);
    return Arrays.stream(changes).boxed().toList();
  }

  /** A variable may have a value for each event, one for each sample, or one for the whole run. */
  private List<Event> withFields(List<Event> events) {
    Map<String, IntFunction<String>> readers = new HashMap<>();
    for (String name : EventFields.all(data)) {
      List<String> values = run.vector(name);
      // One label for the events of a file's only run would leave one class.
      boolean single =
          values.size() == 1
              && (data.has(DataKeys.WINDOWS)
                  || !run.name().isEmpty()
                  || !data.get(DataKeys.LABEL).equals(Optional.of(name)));
      if (!single && values.size() != samples && values.size() != events.size()) {
        throw file()
            .refuse(
                "'%s' has %d values, but there are %d samples and %d events."
                    .formatted(run.spelled(name), values.size(), samples, events.size()));
      }
      readers.put(
          name,
          i -> {
            long at = single ? 0 : values.size() == samples ? events.get(i).sample(rate) : i;
            return at >= 0 && at < values.size() ? values.get((int) at) : "";
          });
    }
    return IntStream.range(0, events.size())
        .mapToObj(i -> events.get(i).withFields(fields(readers, i)))
        .toList();
  }

  static Map<String, String> fields(Map<String, IntFunction<String>> readers, int index) {
    Map<String, String> fields = new HashMap<>();
    readers.forEach((name, reader) -> fields.put(name, reader.apply(index)));
    return fields;
  }
}
