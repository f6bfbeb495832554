package discern.io.internal.files;

import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.NaturalOrder;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import discern.io.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The events of a table in the form of BIDS's {@code events.tsv}. */
final class EventTable {
  private static final String ONSET = "onset";
  private static final String SAMPLE = "sample";

  /** Samples may count from 1, and onsets are rounded. */
  private static final double MOST_APART = 1.51;

  private final Table table;
  private final Settings data;
  private final Timeline timeline;
  private final boolean bySample;

  EventTable(DataFile file, Settings data, Timeline timeline) {
    this.bySample = data.get(AmbiguityKeys.ONSETS).equals(Optional.of(AmbiguityKeys.Onsets.SAMPLE));
    this.table = Table.ofText(file, data, List.of(bySample ? SAMPLE : ONSET));
    this.data = data;
    this.timeline = timeline;
  }

  /**
   * An event per row, called by its {@code trial_type} and its {@code value}, timed along the
   * samples.
   */
  List<Event> events(BadPrefixes bad) {
    int time = table.column(bySample ? SAMPLE : ONSET);
    table.requireOneDecimalMark(time);
    if (!DataKeys.dropsMissing(data) && table.rows() > 0 && !table.text(0, time).isEmpty()) {
      table.requireOneHeader();
    }
    OptionalInt duration = table.find("duration");
    int[] naming =
        Stream.of("trial_type", "value").flatMapToInt(n -> table.find(n).stream()).toArray();
    List<String> columns = table.names();
    table.file().requireRoomForEvents(table.rows());
    List<Event> events = new ArrayList<>();
    for (int row = 0; row < table.rows(); row++) {
      double at =
          DataKeys.dropsMissing(data) || table.text(row, time).isEmpty()
              ? table.value(row, time)
              : table.number(row, time);
      double seconds = duration.isPresent() ? table.value(row, duration.getAsInt()) : 0;
      Event event =
          new Event(
              bySample ? at / timeline.sampleRate() : at + timeline.origin(),
              seconds > 0 ? seconds : 0,
              "",
              names(row, naming),
              table.fields(row, columns),
              table.place(row) + " of " + table.file().location().name());
      // The duration of EEGLAB's boundary is that of what was cut out.
      event = event.isBreak() ? event.withTime(event.onset(), 0) : bad.marked(event);
      events.add(bySample ? event : timeline.place(event));
    }
    if (!data.has(AmbiguityKeys.ONSETS)) {
      table.find(SAMPLE).ifPresent(column -> compare(events, column));
    }
    table.warnOfSameNumbers();
    return events;
  }

  private List<String> names(int row, int[] naming) {
    List<String> names = new ArrayList<>();
    for (int column : naming) {
      names.add(table.text(row, column));
    }
    names.removeIf(String::isEmpty);
    if (names.size() > 1 && NaturalOrder.isNumber(names.get(0))) {
      // One row's value could be taken for another's numbered type.
      names.remove(1);
    }
    return names.isEmpty() ? List.of("") : names;
  }

  /** Where there are gaps, a writer may have counted samples along the clock. */
  private void compare(List<Event> events, int column) {
    double rate = timeline.sampleRate();
    int onset = table.column(ONSET);
    IntToDoubleFunction apart =
        row ->
            Math.min(
                Math.abs(events.get(row).onset() * rate - table.value(row, column)),
                Math.abs(table.value(row, onset) * rate - table.value(row, column)));
    int[] rows =
        IntStream.range(0, events.size())
            .filter(row -> apart.applyAsDouble(row) > MOST_APART)
            .toArray();
    if (rows.length > 0) {
      table
          .file()
          .warn(
              ReadWarning.ONSET_MISMATCH,
              "in %d rows, first in %s, onset and sample disagree, by up to %d samples at %s Hz. Epochs were cut at onset, and may miss their events. Say which column is right with 'onsets: onset' or 'onsets: sample' under data."
                  .formatted(
                      rows.length,
                      table.place(rows[0]),
                      Math.round(Arrays.stream(rows).mapToDouble(apart).max().orElseThrow()),
                      Event.text(rate)));
    }
  }
}
