package discern.io.table;

import discern.io.DataFile;
import discern.io.Event;
import discern.io.internal.ReadWarning;
import discern.stats.internal.Median;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The column that times the rows of a recording, and the breaks that it shows. */
final class TableClock {
  /** What a second may be in a clock's unit. */
  private static final double[] UNITS = {1, 1e3, 1e6, 1e9};

  /** A clock that falls by fewer samples than this is jittering, not starting again. */
  private static final int LEAST_FALL = 10;

  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)[T ])?(\\d\\d:\\d\\d:\\d\\d(?:\\.\\d{1,9})?)(?:Z|[+-]\\d\\d:?\\d\\d)?");

  private final Table table;
  private final int column;
  private final boolean counts;
  private final double[] times;
  private final double step;

  private TableClock(Table table, int column, boolean counts, double[] times) {
    this.times = times;
    this.table = table;
    this.column = column;
    this.counts = counts;
    this.step = usualStep();
  }

  /** The first clock among some columns or, if there is none, the first counter of samples. */
  static Optional<TableClock> among(Table table, int[] columns) {
    List<TableClock> found = new ArrayList<>();
    for (int c : columns) {
      String kind = new ColumnKind(table, c).certain();
      if ((kind.equals(ColumnKind.CLOCK) || kind.equals(ColumnKind.COUNTER)) && table.rows() > 2) {
        times(table, c)
            .ifPresent(
                times ->
                    found.add(new TableClock(table, c, kind.equals(ColumnKind.COUNTER), times)));
      }
    }
    return found.stream()
        .filter(clock -> clock.step > 0)
        .min(
            Comparator.comparing((TableClock clock) -> clock.counts)
                .thenComparing(clock -> clock.sampleRate().isEmpty()));
  }

  /**
   * A column's numbers or dates, where an empty cell repeats the one before; nothing if a tenth are
   * lacking.
   */
  private static Optional<double[]> times(Table table, int column) {
    double[] times = new double[table.rows()];
    boolean numbers = table.hasNumbers(column);
    int lacking = 0;
    for (int row = 0; row < times.length; row++) {
      times[row] = numbers ? table.value(row, column) : seconds(table.text(row, column));
      if (!Double.isFinite(times[row]) && ++lacking > times.length / 10) {
        return Optional.empty();
      }
    }
    double latest = Arrays.stream(times).filter(Double::isFinite).findFirst().orElseThrow();
    for (int row = 0; row < times.length; row++) {
      latest = Double.isFinite(times[row]) ? times[row] : latest;
      times[row] = latest;
    }
    return Optional.of(times);
  }

  /** Of a time of day, with or without its date, as ISO 8601 and pandas write it; else NaN. */
  private static double seconds(String text) {
    Matcher time = DATE_TIME.matcher(text);
    if (!time.matches()) {
      return Double.NaN;
    }
    try {
      long day = time.group(1) == null ? 0 : LocalDate.parse(time.group(1)).toEpochDay();
      return day * 86_400.0 + LocalTime.parse(time.group(2)).toNanoOfDay() / 1e9;
    } catch (DateTimeParseException noSuchTime) {
      return Double.NaN;
    }
  }

  String name() {
    return table.name(column);
  }

  private double[] steps() {
    return IntStream.range(1, table.rows())
        .mapToDouble(row -> times[row] - times[row - 1])
        .toArray();
  }

  /** The mean step, without holes. */
  private double usualStep() {
    double[] steps = steps();
    double median = Median.upper(Arrays.stream(steps));
    double[] near =
        Arrays.stream(steps).filter(s -> Math.abs(s - median) <= 0.51 * median).toArray();
    int span = Math.max(1, Math.min(steps.length / 8, 1024));
    double coarse =
        Median.upper(
            IntStream.range(span, table.rows())
                .mapToDouble(row -> (times[row] - times[row - span]) / span));
    if (median > 0 && near.length >= 0.9 * steps.length && coarse < 3 * median) {
      return Arrays.stream(near).average().orElseThrow();
    }
    // Rows come in bursts or with jitter: count whole bursts, from one long step to another.
    int[] longSteps = IntStream.range(0, steps.length).filter(i -> steps[i] > coarse).toArray();
    if (longSteps.length < 2) {
      return coarse;
    }
    double hole = 4 * Median.upper(Arrays.stream(longSteps).mapToDouble(i -> steps[i]));
    return Arrays.stream(steps, longSteps[0], longSteps[longSteps.length - 1])
        .map(s -> Math.abs(s) > hole ? hole / 4 : s)
        .average()
        .orElseThrow();
  }

  /**
   * The rate that the clock shows, if it counts seconds or their thousandths and that gives a rate
   * that EEG has.
   */
  OptionalDouble sampleRate() {
    boolean inMilliseconds = name().matches("(?i).*(\\b|_)ms\\b.*");
    if (counts && times[0] < 1e9) {
      return OptionalDouble.empty();
    }
    return Arrays.stream(UNITS)
        .skip(inMilliseconds ? 1 : 0)
        .filter(unit -> unit == 1 || step != 1 || inMilliseconds || times[0] > 1e11)
        .map(unit -> unit / step)
        .filter(rate -> rate >= 20 && rate < 20_000)
        .findFirst();
  }

  /** Warns if the clock shows another rate than the study states. */
  void compare(double stated) {
    boolean agrees =
        Arrays.stream(UNITS).anyMatch(unit -> Math.abs(unit / step / stated - 1) < 0.02);
    OptionalDouble shown = sampleRate();
    if (!agrees && stated != 1 && shown.isPresent()) {
      table
          .file()
          .warn(
              ReadWarning.CLOCK_RATE,
              "the column '%s' shows about %s Hz, but data.sample-rate is %s. With a wrong rate, epochs have the wrong length and filters the wrong band. Correct data.sample-rate."
                  .formatted(
                      DataFile.excerpt(name()),
                      Event.text(Math.rint(shown.getAsDouble() * 10) / 10),
                      Event.text(stated)));
    }
  }

  /**
   * The rows before which the clock jumps and stays off, each with the number of samples lost
   * there. Rows that arrive late or in bursts catch up again, and so make no break.
   */
  NavigableMap<Integer, Double> breaks(double sampleRate) {
    double[] off = Arrays.stream(steps()).map(s -> Math.abs(s / step - 1)).sorted().toArray();
    double jitter = off[(int) (0.9 * (off.length - 1))];
    int around = jitter < 0.5 ? 16 : (int) Math.min(4096, Math.max(16, 2 * sampleRate));
    NavigableMap<Integer, Double> breaks = new TreeMap<>();
    for (int row = 1; row < table.rows(); row++) {
      double jump = lag(row) - lag(row - 1);
      boolean falls = !counts && jump < -LEAST_FALL - 2 * jitter;
      if (jump > 0.5 + 2 * Math.min(jitter, 0.1) + (jitter < 0.5 ? 0 : 2 * jitter) || falls) {
        DoubleSummaryStatistics before =
            lags(Math.max(breaks.isEmpty() ? 0 : breaks.lastKey(), row - around), row);
        DoubleSummaryStatistics after = lags(row, Math.min(table.rows(), row + around));
        if (falls
            ? after.getMax() < before.getMin() - LEAST_FALL
            : after.getMin() > before.getMax() + 0.5 + (jitter < 0.5 ? 0 : 2 * jitter)) {
          table.file().requireRoomForEvents(breaks.size() + 1L);
          breaks.put(row, falls ? 0 : Math.rint(after.getMin() - before.getMin()));
        }
      }
    }
    return breaks;
  }

  /** How many samples the clock is ahead of the rows. */
  private double lag(int row) {
    return (times[row] - times[0]) / step - row;
  }

  private DoubleSummaryStatistics lags(int from, int to) {
    return IntStream.range(from, to).mapToDouble(this::lag).summaryStatistics();
  }
}
