package discern.io.table;

import discern.config.Parameter;
import discern.io.Contents.Channel;
import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Location;
import discern.io.Proposal;
import discern.io.internal.channels.SuspectChannels;
import discern.io.internal.events.EventsFileGuess;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Guesses whether a table holds features or a recording, and what each of its columns is for. */
final class TableGuess {
  /** What the column of labels or markers is often called, the likeliest first. */
  static final List<String> USUAL_NAMES =
      List.of(
          "label",
          "labels",
          "class",
          "marker",
          "markers",
          "trigger",
          "event",
          "event id",
          "stim",
          "target",
          "condition",
          "y");

  private static final int MOST_LISTED = 100;
  private static final String MARKER_NAME = "(?i).*(mark|trig|event|stim).*";
  private static final String GUESS = "a guess: check it";
  private static final Pattern STATED_RATE =
      Pattern.compile(
          "(?i)(?:sampl\\w*[ _]?(?:rate|freq\\w*)\\s*[=:]?\\s*|time:)(\\d{1,6}(\\.\\d{1,9})?)");

  /** A label that holds for this many rows may be a state, if the rows are samples. */
  private static final int LONG_RUN = 50;

  private final Table table;
  private final Proposal proposal;
  private final int[] columns;
  private final Map<Integer, String> kinds = new HashMap<>();
  private final Set<Integer> assigned = new HashSet<>();
  private final OptionalDouble rate;

  /** The column that is likeliest to hold labels or markers. */
  private final Optional<Integer> codes;

  TableGuess(Table table, Proposal proposal) {
    this.table = table;
    this.proposal = proposal;
    this.columns = table.named();
    List<Channel> typed =
        SuspectChannels.of(TableFormat.channels(table, columns, Set.of(), 0), true);
    for (int i = 0; i < columns.length; i++) {
      String own = new ColumnKind(table, columns[i]).certain();
      kinds.put(columns[i], own.isEmpty() ? typed.get(i).kind() : own);
    }
    this.rate =
        DoubleStream.concat(
                table.preamble().stream()
                    .flatMap(line -> STATED_RATE.matcher(line).results())
                    .mapToDouble(found -> Double.parseDouble(found.group(1)))
                    .filter(stated -> stated > 1),
                TableClock.among(table, columns).stream()
                    .flatMapToDouble(clock -> clock.sampleRate().stream())
                    .map(Math::rint))
            .findFirst();
    this.codes =
        Arrays.stream(columns)
            .boxed()
            .filter(this::mayHoldLabels)
            .min(
                Comparator.comparingInt(this::rank)
                    .thenComparing(c -> !holdsCues(c))
                    .thenComparingLong(this::distinct)
                    .thenComparing(c -> -c));
  }

  void propose() {
    Arrays.stream(columns)
        .limit(MOST_LISTED)
        .forEach(c -> proposal.part(table.name(c), describe(c)));
    codes.ifPresent(assigned::add);
    boolean recording = codes.map(this::proposeLabels).orElseGet(this::proposeOtherFile);
    if (!proposal.has(DataKeys.EVENTS_FILE)) {
      proposeNaming(DataKeys.SUBJECT, "subject|subj|sub|participant|patient|person|user");
      proposeNaming(DataKeys.SESSION, "session|sess|ses");
      if (!proposal.has(DataKeys.EVENTS)) {
        proposeNaming(DataKeys.GROUP, "trial|block|recording|video");
      }
    }
    int[] free =
        Arrays.stream(columns)
            .filter(
                c -> !assigned.contains(c) && !(recording && TableFormat.isClock(table.name(c))))
            .toArray();
    List<Channel> typed =
        SuspectChannels.of(
            TableFormat.channels(table, free, Set.of(), recording ? 1 : 0), !recording);
    IntPredicate useless =
        c ->
            !table.hasNumbers(c)
                || !typed.get(Arrays.binarySearch(free, c)).kind().isEmpty()
                || (recording && distinct(c) == 1);
    int[] features = Arrays.stream(free).filter(useless.negate()).toArray();
    if (features.length > 0 && features.length < free.length) {
      proposal.columns(
          DataKeys.IGNORE,
          Arrays.stream(free).filter(useless).mapToObj(table::name).toList(),
          "text, clocks, counters and what is not EEG");
    }
    boolean lacksLabel =
        codes
            .filter(c -> !recording && rows().anyMatch(row -> table.text(row, c).isEmpty()))
            .isPresent();
    if (lacksLabel
        || Arrays.stream(features)
            .anyMatch(c -> rows().anyMatch(row -> !Double.isFinite(table.value(row, c))))) {
      proposal.set(DataKeys.MISSING, "drop", "some cells are empty or not numbers");
    }
  }

  private String kindOf(int column) {
    return kinds.getOrDefault(column, "");
  }

  private boolean mayHoldLabels(int column) {
    boolean usual = rank(column) < USUAL_NAMES.size();
    boolean marker =
        kindOf(column).equals("marker") && !table.name(column).matches("(?i).*(date|duration)");
    if (holdsCues(column)) {
      return true;
    }
    if (!usual
        && !marker
        && (!kindOf(column).isEmpty()
            || rows().anyMatch(row -> Math.abs(table.value(row, column) % 1) > 0))) {
      return false;
    }
    return distinct(column) > 1
        && (distinct(column) <= Proposal.MOST_CLASSES || (marker && isSparse(column)));
  }

  /**
   * Whether a column is filled only now and then, with words or with a few whole numbers that
   * differ.
   */
  private boolean holdsCues(int column) {
    boolean marker = table.name(column).matches(MARKER_NAME);
    if (!(marker
            ? isSparse(column)
            : kindOf(column).isEmpty()
                && table.isMostlyEmpty(column)
                && (rate.isPresent() || electrodes() > 1))
        || table.name(column).matches("(?i).*(date|duration)")) {
      return false;
    }
    List<String> cells =
        rows()
            .mapToObj(row -> table.text(row, column))
            .filter(cell -> !cell.matches("0?"))
            .toList();
    long codes = cells.stream().distinct().count();
    return codes > 1
        && (table.hasNumbers(column)
            ? codes <= Proposal.MOST_CLASSES && codes < cells.size()
            : marker || codes < cells.size());
  }

  private boolean isSparse(int column) {
    return rows()
            .filter(row -> table.value(row, column) == 0 || table.text(row, column).isEmpty())
            .count()
        > 0.8 * table.rows();
  }

  /** Proposes a column as markers, states or labels. Returns whether the rows are samples. */
  private boolean proposeLabels(int column) {
    String name = Proposal.quote(table.name(column));
    long runs =
        1 + IntStream.range(1, table.rows()).filter(row -> !table.repeats(row, column)).count();
    boolean marker = table.name(column).matches(MARKER_NAME) || table.isMostlyEmpty(column);
    boolean timed =
        rate.isPresent()
            || Arrays.stream(columns).anyMatch(c -> TableFormat.isClock(table.name(c)));
    if (isSparse(column) && (marker || (timed && runs > 3))) {
      proposal.set(DataKeys.EVENTS, name, GUESS);
      proposeRate();
      return true;
    }
    proposal.set(DataKeys.LABEL, name, GUESS);

    boolean states =
        table.rows() >= LONG_RUN * runs
            && (rate.isPresent() || (2 * electrodes() > columns.length && runs > 3));
    if (states) {
      proposeWindows((double) table.rows() / (double) runs);
    }
    return states;
  }

  /** The columns that are named as electrodes, and not as features such as f1. */
  private long electrodes() {
    return Arrays.stream(columns)
        .filter(c -> new ColumnKind(table, c).isElectrode() && !table.name(c).matches("[a-z]\\d+"))
        .count();
  }

  private void proposeWindows(double samplesPerRun) {
    proposeRate();
    proposal.withdraw(DataKeys.EPOCH);
    double seconds =
        rate.isPresent()
            ? Math.min(2, Math.ceil(samplesPerRun / rate.getAsDouble() * 5) / 10)
            : LONG_RUN;
    proposal.set(
        DataKeys.WINDOWS,
        "{seconds: %s, step: %<s}".formatted(Event.text(seconds)),
        "the rows seem to be samples; leave this out if each is an epoch");
  }

  /**
   * Without a column of labels, they must be in a file beside this one or in its name. Returns
   * whether the rows are samples.
   */
  private boolean proposeOtherFile() {
    Optional<String> events = EventsFileGuess.beside(table.file());
    Optional<String> labels =
        beside(
            table.file().location().name().replaceFirst("^[Xx]", "y"), "labels.csv", "labels.txt");
    if (events.isPresent() && (rate.isPresent() || labels.isEmpty())) {
      proposal.set(DataKeys.EVENTS_FILE, Proposal.quote(events.get()), GUESS);
      proposeRate();
      return true;
    }
    if (labels.isPresent()) {
      proposal.set(DataKeys.LABEL_FILE, Proposal.quote(labels.get()), GUESS);
      return false;
    }
    proposal.leaveOpen(
        DataKeys.LABEL,
        "no column looks like labels; name one, give label-file, or write {label} in files if their names have it");
    if (rate.isPresent()) {
      proposeWindows(table.rows());
    }
    return rate.isPresent();
  }

  private Optional<String> beside(String... names) {
    Location own = table.file().location();
    return Arrays.stream(names)
        .filter(name -> !name.equals(own.name()) && own.parent().child(name).exists())
        .findFirst();
  }

  private void proposeRate() {
    rate.ifPresentOrElse(
        hertz ->
            proposal.set(
                DataKeys.SAMPLE_RATE,
                Event.text(hertz),
                "from the file's clock or header: check it"),
        proposal::unknownSampleRate);
  }

  /** Proposes the first column with such a name that divides the rows into several sets. */
  private void proposeNaming(Parameter<?> key, String names) {
    for (int c : columns) {
      if (!assigned.contains(c)
          && kindOf(c).equals(ColumnKind.IDENTIFIER)
          && table
              .name(c)
              .matches("(?i)(" + names + ")([ _.-]?(id|no|nr|num|number|index|name))?")) {
        Set<String> values = rows().mapToObj(row -> table.text(row, c)).collect(Collectors.toSet());
        if (values.size() > 1 && 2 * values.size() <= table.rows() && !values.contains("")) {
          proposal.set(
              key,
              Proposal.quote(table.name(c)),
              values.size()
                  + " different"
                  + (key.equals(DataKeys.SUBJECT)
                          && codes.filter(labels -> table.decides(c, labels)).isPresent()
                      ? ", each of one class: use leave-one-out by subject"
                      : ""));
          assigned.add(c);
          return;
        }
      }
    }
  }

  private IntStream rows() {
    return IntStream.range(0, table.rows());
  }

  private int rank(int column) {
    int rank = USUAL_NAMES.indexOf(table.name(column).toLowerCase(Locale.ROOT));
    return rank < 0 ? USUAL_NAMES.size() : rank;
  }

  private long distinct(int column) {
    return table.distinct(column, Proposal.MOST_CLASSES + 1);
  }

  private String describe(int column) {
    long numbers = rows().filter(row -> Double.isFinite(table.value(row, column))).count();
    long distinct = distinct(column);
    return (numbers == 0 ? "text" : "numbers")
        + (distinct <= Proposal.MOST_CLASSES ? ", " + distinct + " different" : "")
        + (numbers > 0 && numbers < table.rows()
            ? ", " + (table.rows() - numbers) + " missing"
            : "");
  }
}
