package discern.io.table;

import discern.io.internal.channels.Identifiers;
import discern.io.internal.channels.NonEegChannels;
import discern.stats.internal.Median;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells a table's clocks, counters, identifiers and markers from its features. */
record ColumnKind(Table table, int column) {
  static final String CLOCK = "clock";
  static final String COUNTER = "counter";
  static final String IDENTIFIER = "identifier";

  private static final Pattern CLOCK_NAME =
      Pattern.compile(
          "(?i)(unix|elapsed|lsl|system|date)[ _]?time|time[ _]?(points?|index)|date|(?-i:.*[a-z]Time[Ss]tamp)");

  /** An electrode may drift steadily, so its name outweighs its values. */
  private static final Pattern ELECTRODE =
      Pattern.compile(
          "(?i)(eeg[ _.-]?)?(fp|af|fc|ft|cp|tp|po|[fcptoiame])(\\d{1,3}|z)\\.*|(ch|chan|channel|eeg|exg)[ _.-]?\\d+");

  private static final int FEWEST_ROWS = 12;
  private static final int STEPS_SAMPLED = 101;

  /** The share of a counter's steps that may be holes, wraps and new starts. */
  private static final double IRREGULAR = 0.1;

  /** What the column holds, if that is certain not to be a feature; else empty. */
  String certain() {
    String named = byName();
    return named.isEmpty() && !isElectrode() && isRegular() ? COUNTER : named;
  }

  /** As {@link #certain}, where the name says so and the values do not speak against it. */
  String byName() {
    String name = table.name(column);
    String byName = NonEegChannels.kindByName(name);
    if (TableFormat.isClock(name) || byName.equals(CLOCK) || CLOCK_NAME.matcher(name).matches()) {
      boolean counts = name.matches("(?i).*(sample|index|counter).*");
      // A lone t could be a statistic.
      return name.equalsIgnoreCase("t") && !isRegular() && !isMonotone()
          ? ""
          : counts ? COUNTER : CLOCK;
    }
    if (!byName.isEmpty()) {
      return byName;
    }
    return Identifiers.isName(name) && holdsNames() ? IDENTIFIER : "";
  }

  /**
   * What makes the column likely to be no feature, though a table sorted by a feature looks the
   * same; else empty.
   */
  String likely() {
    return !isElectrode() && isMonotone() ? "its values only ever go one way" : "";
  }

  boolean isElectrode() {
    return ELECTRODE.matcher(table.name(column)).matches();
  }

  /** Whether the values are words or whole numbers, or come again and again. */
  private boolean holdsNames() {
    return values().allMatch(value -> Double.isNaN(value) || value == Math.rint(value))
        || 2 * values().distinct().count() <= table.rows();
  }

  private DoubleStream values() {
    return IntStream.range(0, table.rows()).mapToDouble(row -> table.value(row, column));
  }

  private double step(int row) {
    return table.value(row, column) - table.value(row - 1, column);
  }

  /** Whether nearly all steps from row to row are about the same, and not zero. */
  boolean isRegular() {
    int rows = table.rows();
    if (rows < FEWEST_ROWS) {
      return false;
    }
    double usual =
        Median.upper(IntStream.range(1, Math.min(rows, STEPS_SAMPLED + 1)).mapToDouble(this::step));
    int irregular = 0;
    for (int row = 1; row < rows && irregular <= IRREGULAR * rows; row++) {
      irregular += Math.abs(step(row) - usual) < 0.35 * Math.abs(usual) ? 0 : 1;
    }
    return irregular <= IRREGULAR * rows;
  }

  /** Whether the values never turn back, over more levels than a sorted category would have. */
  private boolean isMonotone() {
    int rises = 0;
    int falls = 0;
    for (int row = 1; row < table.rows() && (rises == 0 || falls == 0); row++) {
      rises += step(row) > 0 ? 1 : 0;
      falls += step(row) < 0 ? 1 : 0;
    }
    return Math.min(rises, falls) == 0 && rises + falls >= FEWEST_ROWS - 1;
  }
}
