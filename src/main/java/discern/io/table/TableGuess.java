package discern.io.table;

import discern.io.DataKeys;
import discern.io.Event;
import discern.io.Proposal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Guesses whether a table holds features or a recording, and which column has the labels. */
record TableGuess(Table table, Proposal proposal) {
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
          "stim",
          "target",
          "condition",
          "y");

  private static final int MOST_LISTED = 100;

  void propose() {
    int[] columns = table.named();
    Arrays.stream(columns)
        .limit(MOST_LISTED)
        .forEach(c -> proposal.part(table.name(c), describe(c)));
    Optional<Integer> codes =
        Arrays.stream(columns)
            .boxed()
            .filter(c -> distinct(c) > 1 && distinct(c) <= Proposal.MOST_CLASSES)
            .min(
                Comparator.comparingInt(this::rank)
                    .thenComparingLong(this::distinct)
                    .thenComparing(c -> -c));
    if (codes.isEmpty()) {
      return;
    }
    int column = codes.get();
    OptionalInt clock =
        Arrays.stream(columns)
            .filter(c -> TableFormat.CLOCK.matcher(table.name(c)).matches())
            .findFirst();
    long quiet =
        rows()
            .filter(row -> table.value(row, column) == 0 || table.text(row, column).isEmpty())
            .count();
    boolean continuous =
        quiet > 0.8 * table.rows()
            && (clock.isPresent() || table.name(column).matches("(?i).*(mark|trig|event|stim).*"));
    proposal.set(
        continuous ? DataKeys.EVENTS : DataKeys.LABEL,
        Proposal.quote(table.name(column)),
        "a guess: check it");
    if (continuous) {
      sampleRate(clock);
    }
    List<String> useless =
        Arrays.stream(columns)
            .filter(
                c ->
                    c != column
                        && !(continuous && TableFormat.CLOCK.matcher(table.name(c)).matches()))
            .filter(
                c ->
                    !table.hasNumbers(c)
                        || isCounter(c)
                        || table.name(c).matches("(?i)subject|session|run|trial|id"))
            .mapToObj(table::name)
            .toList();
    if (!useless.isEmpty()) {
      proposal.columns(DataKeys.IGNORE, useless, "text and counters are not features");
    }
    if (Arrays.stream(columns)
        .filter(c -> c == column ? !continuous : !useless.contains(table.name(c)))
        .anyMatch(
            c ->
                rows()
                    .anyMatch(
                        row ->
                            c == column
                                ? table.text(row, c).isEmpty()
                                : !Double.isFinite(table.value(row, c))))) {
      proposal.set(DataKeys.MISSING, "drop", "some cells are empty or not numbers");
    }
  }

  /** A clock's unit is not stated, so it is believed only if seconds give a usual rate. */
  private void sampleRate(OptionalInt clock) {
    int last = table.rows() - 1;
    double rate =
        clock.isEmpty()
            ? 0
            : last / (table.value(last, clock.getAsInt()) - table.value(0, clock.getAsInt()));
    if (rate >= 20 && rate <= 100_000) {
      proposal.set(
          DataKeys.SAMPLE_RATE, Event.text(Math.rint(rate)), "from the clock column: check it");
    } else {
      proposal.unknownSampleRate();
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
    return rows()
        .mapToObj(row -> table.text(row, column))
        .distinct()
        .limit(Proposal.MOST_CLASSES + 1)
        .count();
  }

  private boolean isCounter(int column) {
    return rows().allMatch(row -> table.value(row, column) == table.value(0, column) + row);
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
