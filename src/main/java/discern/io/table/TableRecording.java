package discern.io.table;

import discern.config.Settings;
import discern.data.internal.Caveat;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.io.internal.events.SlidingWindows;
import discern.io.internal.events.Triggers;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.internal.keys.EventFields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes a recording of a table that has a row per sample. */
final class TableRecording {
  /** OpenViBE joins the codes of one row with colons. */
  private static final Pattern JOINED = Pattern.compile("\\d+(:\\d+)+");

  private final Table table;
  private final Settings data;
  private final double rate;
  private final List<String> fields;

  /** The first row of each unbroken stretch, and its time in samples, lost ones included. */
  private final NavigableMap<Integer, Double> starts = new TreeMap<>(Map.of(0, 0.0));

  /**
   * Finds the breaks.
   *
   * @param fields the columns that each event is given
   * @param free the columns that the study has no other use for
   */
  TableRecording(Table table, Settings data, List<String> fields, int[] free) {
    this.table = table;
    this.data = data;
    this.fields = fields;
    DataKeys.needed(data, DataKeys.SAMPLE_RATE, table.file());
    this.rate =
        DataKeys.sampleRate(data)
            .orElseThrow(
                () ->
                    data.refuse(
                        DataKeys.SAMPLE_RATE, "for a table, sample-rate must be a number."));
    NavigableMap<Integer, Double> breaks = new TreeMap<>();
    Optional<TableClock> clock = TableClock.among(table, free);
    clock.ifPresent(found -> found.compare(rate));
    if (clock.isPresent()
        && !data.get(AmbiguityKeys.GAPS).equals(Optional.of(AmbiguityKeys.Gaps.IGNORE))) {
      breaks.putAll(clock.get().breaks(rate));
    }
    int[] newSubjects =
        changes(data.get(DataKeys.SUBJECT).filter(fields::contains).stream().toList());
    Arrays.stream(newSubjects).forEach(breaks::remove);
    if (!breaks.isEmpty() && !data.has(AmbiguityKeys.GAPS)) {
      warnOf(breaks, clock.orElseThrow());
    }
    Arrays.stream(newSubjects).forEach(row -> breaks.put(row, 0.0));
    breaks.forEach((row, lost) -> starts.put(row, samplesBefore(row) + lost));
  }

  private void warnOf(NavigableMap<Integer, Double> breaks, TableClock clock) {
    table
        .file()
        .caveats()
        .add(
            ReadWarning.CLOCK_GAPS.ofNewDefault(
                Caveat.Since.V0_2,
                "%s: the column '%s' jumps at %d places, first before %s, and %s s are missing in all. Each was taken as a break, which no epoch or filter crosses. Write 'gaps: respect' under data to confirm, or 'gaps: ignore' if the rows are evenly spaced all the same."
                    .formatted(
                        table.file(),
                        DataFile.excerpt(clock.name()),
                        breaks.size(),
                        table.place(breaks.firstKey()),
                        Event.text(
                            Math.rint(
                                    breaks.values().stream().mapToDouble(lost -> lost).sum()
                                        / rate
                                        * 1e3)
                                / 1e3))));
  }

  private double samplesBefore(int row) {
    Map.Entry<Integer, Double> start = Objects.requireNonNull(starts.floorEntry(row));
    return start.getValue() + (row - start.getKey());
  }

  /** The rows at which any of some columns changes. */
  private int[] changes(List<String> names) {
    int[] columns = names.stream().mapToInt(table::column).toArray();
    return IntStream.range(1, columns.length == 0 ? 0 : table.rows())
        .filter(row -> Arrays.stream(columns).anyMatch(c -> !table.repeats(row, c)))
        .toArray();
  }

  double sampleRate() {
    return rate;
  }

  /** {@code marker} is the column of events or states, if the table has one. */
  Contents.Continuous of(
      List<Channel> channels, IntFunction<double[]> samples, Optional<String> marker) {
    List<Event> events =
        data.has(DataKeys.EVENTS_FILE)
            ? List.of()
            : data.has(DataKeys.WINDOWS)
                ? runs(marker)
                : marker.map(this::events).orElse(List.of());
    return new Contents.Continuous(channels, table.rows() / rate, samples, events)
        .withStretches(
            starts.entrySet().stream()
                .map(start -> new Contents.Stretch(start.getKey() / rate, start.getValue() / rate))
                .toList());
  }

  private Event at(int row, String type, List<String> names) {
    return new Event(
        samplesBefore(row) / rate, 0, type, names, table.fields(row, fields), table.place(row));
  }

  /** A stretch for each run of one state, subject, session and group. */
  private List<Event> runs(Optional<String> state) {
    List<String> naming = new ArrayList<>(EventFields.namingFields(data));
    state.ifPresent(naming::add);
    int[] edges =
        IntStream.concat(Arrays.stream(changes(naming)), IntStream.of(table.rows())).toArray();
    table.file().requireRoomForEvents(edges.length);
    List<Event> runs = new ArrayList<>();
    for (int i = 0; i < edges.length; i++) {
      int row = i == 0 ? 0 : edges[i - 1];
      Event run =
          at(
              row,
              state.orElse(SlidingWindows.RUN),
              List.of(state.map(name -> table.text(row, table.column(name))).orElse("")));
      runs.add(
          run.withTime(run.onset(), (samplesBefore(edges[i] - 1) + 1 - samplesBefore(row)) / rate));
    }
    return runs;
  }

  /** A marker may be a number or a word; an empty cell, like 0, marks nothing. */
  private List<Event> events(String marker) {
    int column = table.column(marker);
    double[] codes =
        IntStream.range(0, table.rows()).mapToDouble(row -> table.value(row, column)).toArray();
    if (IntStream.range(0, codes.length)
        .allMatch(row -> !Double.isNaN(codes[row]) || table.text(row, column).isEmpty())) {
      return Triggers.ofMarker(table.file(), data, marker, codes, rate).stream()
          .map(event -> at((int) Math.rint(event.onset() * rate), marker, event.names()))
          .toList();
    }
    Predicate<String> listed = DataKeys.namedByClasses(data);
    List<Event> events = new ArrayList<>();
    List<String> previous = List.of();
    for (int row = 0; row < table.rows(); row++) {
      String cell = codes[row] == 0 ? "" : table.text(row, column);
      List<String> labels =
          JOINED.matcher(cell).matches() && !listed.test(cell)
              ? List.of(cell.split(":", -1))
              : List.of(cell);
      for (String label : labels) {
        if (!label.isEmpty() && !previous.contains(label)) {
          table.file().requireRoomForEvents(events.size() + 1L);
          events.add(at(row, marker, List.of(label)));
        }
      }
      previous = labels;
    }
    return events;
  }
}
