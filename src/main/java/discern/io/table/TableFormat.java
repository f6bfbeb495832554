package discern.io.table;

import discern.api.Internal;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.Contents.Channel;
import discern.io.Contents.Segment;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Format;
import discern.io.Proposal;
import discern.io.internal.channels.NonEegChannels;
import discern.io.internal.channels.SuspectChannels;
import discern.io.internal.events.JsonFields;
import discern.io.internal.events.Labelling;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.SpellerKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table of features with a row per epoch or, given events, a recording with a row per sample. */
@Internal
public abstract class TableFormat implements Format {

  TableFormat() {}

  /** Whether a column of this name is a recording's clock. */
  public static boolean isClock(String name) {
    return NonEegChannels.TIME_COLUMN.matcher(name).matches();
  }

  abstract Table open(DataFile file, Settings data, List<String> expected);

  /** Opens a file without a study. */
  abstract Table open(DataFile file);

  @Override
  public final Contents read(DataFile file, Settings data) {
    boolean listed = data.has(DataKeys.EVENTS_FILE);
    boolean continuous = listed || data.has(DataKeys.EVENTS) || data.has(DataKeys.WINDOWS);
    if (!continuous && data.has(DataKeys.EPOCH)) {
      throw data.refuse(
          DataKeys.EPOCH,
          "to cut epochs from %s, name its column of markers with data.events. For states without markers, write 'windows: {seconds: 2}' in place of epoch. Without either, each row is an epoch."
              .formatted(file));
    }
    Optional<String> marker =
        listed || !data.has(DataKeys.EVENTS)
            ? Optional.empty()
            : Optional.of(DataKeys.marker(data, file));
    if (!listed && marker.isEmpty()) {
      Labelling.requireLabels(data, file);
    }
    List<String> fields = new ArrayList<>(listed ? List.of() : EventFields.all(data));
    Table table = open(file, data, Stream.concat(fields.stream(), marker.stream()).toList());
    if (table.rows() == 0) {
      throw file.refuse("a table needs a header and at least one row.");
    }

    if (marker.filter(name -> holdsJson(table, table.column(name))).isPresent()) {
      // The markers have fields of their own.
      fields.removeIf(name -> table.find(name).isEmpty());
    }
    List<String> spelling = new ArrayList<>(listed ? List.of() : EventFields.spellerFields(data));
    if (!listed
        && SpellerKeys.of(data).filter(SpellerKeys::isByRun).isPresent()
        && table.find(SpellerKeys.RUN).isPresent()
        && !fields.contains(SpellerKeys.RUN)) {
      fields.add(SpellerKeys.RUN);
      spelling.add(SpellerKeys.RUN);
    }
    // A speller's columns stay among the channels, so that the others keep their numbers.
    Set<Integer> codes = spelling.stream().map(table::column).collect(Collectors.toSet());
    BitSet taken = new BitSet();
    Stream.concat(fields.stream().filter(name -> !spelling.contains(name)), marker.stream())
        .forEach(name -> taken.set(table.column(name)));
    int[] free = Arrays.stream(table.named()).filter(c -> !taken.get(c)).toArray();
    int[] columns =
        Arrays.stream(free).filter(c -> !continuous || !isClock(table.name(c))).toArray();
    table.requireNames();
    if (!DataKeys.dropsMissing(data)) {
      table.requireOneHeader();
    }
    requireDistinct(table, columns);
    BitSet unused = new BitSet();
    data.get(DataKeys.IGNORE)
        .orElse(List.of())
        .forEach(name -> table.find(name).ifPresent(unused::set));
    table.requireOneDecimalMark(
        IntStream.concat(taken.stream(), Arrays.stream(columns))
            .filter(c -> !unused.get(c))
            .toArray());
    table.warnOfSameNumbers();
    Numbers numbers = new Numbers(table, columns, DataKeys.dropsMissing(data));
    if (!continuous) {
      GroupColumnCheck.warnOfUngrouped(table, free, data);
      return features(table, channels(table, columns, codes, 0), numbers, fields);
    }
    TableRecording recording = new TableRecording(table, data, fields, free);
    return recording.of(
        channels(table, columns, codes, recording.sampleRate()),
        c -> IntStream.range(0, table.rows()).mapToDouble(row -> numbers.get(row, c)).toArray(),
        marker);
  }

  /** If nothing but steady columns would be left, their values alone do not make them counters. */
  static List<Channel> channels(Table table, int[] columns, Set<Integer> codes, double rate) {
    List<Channel> channels = new ArrayList<>();
    for (int c : columns) {
      ColumnKind kind = new ColumnKind(table, c);
      String certain = kind.certain();
      String doubt =
          rate > 0 && !kind.isElectrode() && table.isMostlyEmpty(c)
              ? SuspectChannels.MOSTLY_EMPTY
              : kind.likely();
      Channel channel = new Channel(table.name(c), rate, rate > 0 ? table.unit(c) : "", false);
      if (codes.contains(c)) {
        channels.add(channel.asTrigger());
      } else {
        channels.add(certain.isEmpty() ? channel.doubted(doubt) : channel.asAuxiliary(certain));
      }
    }
    if (channels.stream().noneMatch(channel -> channel.kind().isEmpty() && !channel.trigger())) {
      for (int c = 0; c < columns.length; c++) {
        if (new ColumnKind(table, columns[c]).byName().isEmpty()) {
          channels.set(c, channels.get(c).asAuxiliary("").doubted("it goes in even steps"));
        }
      }
    }
    return channels;
  }

  private static boolean holdsJson(Table table, int column) {
    return IntStream.range(0, table.rows())
        .anyMatch(row -> JsonFields.isObject(table.cells(column).word(row)));
  }

  private static void requireDistinct(Table table, int[] columns) {
    Set<String> seen = new HashSet<>();
    for (int c : columns) {
      if (!seen.add(table.name(c))) {
        throw table
            .file()
            .refuse("two columns are named '" + DataFile.excerpt(table.name(c)) + "'.");
      }
    }
  }

  /** The cells of the columns that can be features; a column of text is refused even so. */
  private static final class Numbers {
    private final Table table;
    private final int[] columns;
    private final BitSet mayLack = new BitSet();

    Numbers(Table table, int[] columns, boolean dropsMissing) {
      this.table = table;
      this.columns = columns;
      IntStream.range(0, columns.length)
          .filter(c -> dropsMissing && table.hasNumbers(columns[c]))
          .forEach(mayLack::set);
    }

    double get(int row, int channel) {
      return mayLack.get(channel)
          ? table.value(row, columns[channel])
          : table.number(row, columns[channel]);
    }
  }

  private static Contents features(
      Table table, List<Channel> channels, Numbers numbers, List<String> fields) {
    table.file().requireRoomForEvents(table.rows());
    List<Segment> rows = new ArrayList<>();
    for (int row = 0; row < table.rows(); row++) {
      Event event = Event.of(table.place(row), List.of(""), table.fields(row, fields));
      rows.add(new Segment(event, 0, 1, OptionalLong.empty(), List.of()));
    }
    return new Contents.Segmented(channels, rows, (row, c, point) -> numbers.get(row, c));
  }

  @Override
  public final void propose(DataFile file, Proposal proposal) {
    new TableGuess(open(file), proposal).propose();
  }

  @Override
  public List<String> labels(DataFile file, Settings data) {
    String name = DataKeys.needed(data, DataKeys.LABEL, file);
    Table table = open(file, data, List.of(name));
    int column = table.column(name);
    table.warnOfSameNumbers();
    return IntStream.range(0, table.rows()).mapToObj(row -> table.text(row, column)).toList();
  }
}
