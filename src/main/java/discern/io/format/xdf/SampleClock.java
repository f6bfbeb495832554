package discern.io.format.xdf;

import discern.io.Contents.Stretch;
import discern.io.format.xdf.ClockOffsets.Line;
import discern.stats.internal.Median;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * When the samples of a regular stream were taken. Time stamps jitter, so each stretch between
 * breaks gets the straight line that fits its stamps best.
 */
final class SampleClock {
  /** A step of both so many seconds and so many samples is always a break, as in pyxdf. */
  private static final double BREAK_SECONDS = 1;

  private static final int BREAK_SAMPLES = 500;

  /** A shorter step, down to this many seconds, is one if the stream does not catch up after it. */
  private static final double LEAST_LOSS = 0.05;

  private static final double CATCH_UP_SECONDS = 2;

  /**
   * The samples from {@code from} until {@code to}, with their times by their count from the first.
   */
  private record Piece(int from, int to, Line line) {
    double start() {
      return line.intercept();
    }

    double end() {
      return line.at(to - from - 1);
    }
  }

  private final double[] times;
  private final double rate;
  private final int window;
  private final List<Piece> pieces = new ArrayList<>();
  private final double[] starts;
  private final List<Stretch> stretches = new ArrayList<>();

  /**
   * Finds the breaks, and fits a line between them.
   *
   * @param rate at which the samples are laid out, though their stamps may run a little off it
   * @param dropsSamples whether the stream says so; then a single lost sample is a break
   */
  SampleClock(double[] times, double rate, boolean dropsSamples) {
    this.times = times;
    this.rate = rate;
    this.window = (int) Math.max(16, Math.min(20_000, CATCH_UP_SECONDS * rate));
    double certain = Math.max(BREAK_SECONDS, BREAK_SAMPLES / rate);
    double step = usualStep(certain);
    double least = dropsSamples ? 0.5 * step : Math.max(LEAST_LOSS, 1.5 * step);
    int from = 0;
    for (int t = 1; t <= times.length; t++) {
      double wait = t < times.length ? times[t] - times[t - 1] : Double.POSITIVE_INFINITY;
      if (Math.abs(wait) > certain || (wait - step > least && staysBehind(from, t, step, least))) {
        add(from, t);
        from = t;
      }
    }
    this.starts = pieces.stream().mapToDouble(Piece::start).toArray();
  }

  /**
   * The declared step or the mean one, whichever short blocks bear out. Losses lengthen the mean,
   * and bursts make the blocks too coarse a measure themselves.
   */
  private double usualStep(double certain) {
    int block = window / 2;
    double typical =
        Median.of(
            IntStream.range(0, (times.length - 1) / block)
                .mapToDouble(b -> (times[(b + 1) * block] - times[b * block]) / block)
                .toArray());
    double mean =
        IntStream.range(1, times.length)
            .mapToDouble(t -> times[t] - times[t - 1])
            .filter(wait -> Math.abs(wait) <= certain)
            .average()
            .orElse(0);
    return mean > 0 && Math.abs(mean - typical) < Math.abs(1 / rate - typical) ? mean : 1 / rate;
  }

  /** Whether the stamps from {@code at} on are late for good, and were not merely held up. */
  private boolean staysBehind(int from, int at, double step, double least) {
    // At the end there is no time to catch up, so the wait must outdo those between earlier bursts.
    if (times.length - at < window / 2
        && IntStream.range(Math.max(from + 1, at - window), at)
            .anyMatch(t -> 2 * (times[t] - times[t - 1]) > times[at] - times[at - 1])) {
      return false;
    }
    double[] before = lags(Math.max(from, at - window), at, step);
    double[] after = lags(at, Math.min(times.length, at + window), step);
    double lost =
        Arrays.stream(after).min().orElseThrow() - Arrays.stream(before).min().orElseThrow();
    // A rate that is off the declared one falls behind steadily, within each window too.
    double drift = Math.max(0, Math.min(drift(before), drift(after))) * before.length;
    return lost - drift > least && Median.of(after) - Median.of(before) - drift > least;
  }

  /** By how much the least lag grows with each sample. */
  private static double drift(double[] lags) {
    int half = lags.length / 2;
    return half == 0
        ? 0
        : (Arrays.stream(lags, half, lags.length).min().orElseThrow()
                - Arrays.stream(lags, 0, half).min().orElseThrow())
            / half;
  }

  private double[] lags(int from, int to, double step) {
    return IntStream.range(from, to).mapToDouble(t -> times[t] - times[0] - t * step).toArray();
  }

  private void add(int from, int to) {
    Line fitted = Line.through(to - from, i -> i, i -> times[from + i] - times[from], i -> 1);
    Piece piece =
        new Piece(
            from,
            to,
            new Line(
                times[from] + fitted.intercept(), fitted.slope() > 0 ? fitted.slope() : 1 / rate));
    double clock = 0;
    if (!pieces.isEmpty()) {
      Piece before = pieces.get(pieces.size() - 1);
      double earliest =
          stretches.get(stretches.size() - 1).clock() + (before.to() - before.from()) / rate;
      clock = Math.max(earliest, piece.start() - pieces.get(0).start());
    }
    pieces.add(piece);
    stretches.add(new Stretch(from / rate, clock));
  }

  List<Stretch> stretches() {
    return stretches;
  }

  /** The first sample at which time runs back, which leaves it open where a marker belongs. */
  OptionalInt reversal() {
    return IntStream.range(1, pieces.size())
        .filter(
            p -> !(starts[p] > Math.max(starts[p - 1], pieces.get(p - 1).end() - BREAK_SECONDS)))
        .map(p -> pieces.get(p).from())
        .findFirst();
  }

  /** The rate that the stamps show; NaN if they show none. */
  double measuredRate() {
    return (times.length - pieces.size())
        / pieces.stream().mapToDouble(p -> p.end() - p.start()).sum();
  }

  /** The most seconds by which the stamps stay off their line for a while. */
  double wander() {
    double most = 0;
    for (Piece piece : pieces) {
      for (int from = piece.from(); from <= piece.to() - window; from += window) {
        double[] errors =
            IntStream.range(from, from + window)
                .mapToDouble(t -> times[t] - piece.line().at(t - piece.from()))
                .toArray();
        most = Math.max(most, Math.abs(Median.of(errors)));
      }
    }
    return most;
  }

  /** Every sample's time without its jitter. */
  double[] smoothed() {
    return pieces.stream()
        .flatMapToDouble(p -> IntStream.range(0, p.to() - p.from()).mapToDouble(p.line()::at))
        .toArray();
  }

  boolean covers(double time) {
    return time >= starts[0] && time <= pieces.get(pieces.size() - 1).end();
  }

  /** A time of the recorder on the clock of the stretches, so that it meets the nearest sample. */
  double onset(double time) {
    int found = Arrays.binarySearch(starts, time + 0.5 / rate);
    int p = Math.max(0, found >= 0 ? found : -found - 2);
    Piece piece = pieces.get(p);
    double sample = (time - piece.start()) / piece.line().slope();
    boolean inGap = p + 1 < starts.length && sample >= piece.to() - piece.from() - 0.5;
    // Whole samples, since a stretch's clock need not start on one.
    return inGap ? Double.NaN : stretches.get(p).clock() + Math.rint(sample) / rate;
  }
}
