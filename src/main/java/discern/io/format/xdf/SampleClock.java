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
  private final boolean exact;
  private final int window;
  private final List<Piece> pieces = new ArrayList<>();
  private final double[] starts;
  private final List<Stretch> stretches = new ArrayList<>();

  /**
   * Fits a line between the breaks.
   *
   * @param rate at which the samples are laid out, though their stamps may run a little off it
   * @param breaks the first sample after each
   * @param exact whether a marker goes to the nearest stamp, and not by the line
   */
  SampleClock(double[] times, double rate, List<Integer> breaks, boolean exact) {
    this.times = times;
    this.rate = rate;
    this.exact = exact;
    this.window = LossFinder.window(rate);
    for (int b = 0; b <= breaks.size(); b++) {
      add(b == 0 ? 0 : breaks.get(b - 1), b == breaks.size() ? times.length : breaks.get(b));
    }
    this.starts = pieces.stream().mapToDouble(Piece::start).toArray();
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
            p ->
                !(starts[p]
                    > Math.max(starts[p - 1], pieces.get(p - 1).end() - LossFinder.BREAK_SECONDS)))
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

  double start() {
    return starts[0];
  }

  boolean covers(double time) {
    return time >= starts[0] && time <= pieces.get(pieces.size() - 1).end();
  }

  /** A time of the recorder on the clock of the stretches, so that it meets the nearest sample. */
  double onset(double time) {
    int found = Arrays.binarySearch(starts, time + 0.5 / rate);
    int p = Math.max(0, found >= 0 ? found : -found - 2);
    Piece piece = pieces.get(p);
    double sample =
        exact && time >= times[piece.from()] && time <= times[piece.to() - 1]
            ? nearestStamp(piece, time) - piece.from()
            : (time - piece.start()) / piece.line().slope();
    boolean inGap = p + 1 < starts.length && sample >= piece.to() - piece.from() - 0.5;
    // Whole samples, since a stretch's clock need not start on one.
    return inGap ? Double.NaN : stretches.get(p).clock() + Math.rint(sample) / rate;
  }

  private int nearestStamp(Piece piece, double time) {
    int found = Arrays.binarySearch(times, piece.from(), piece.to(), time);
    int after = found >= 0 ? found : Math.min(-found - 1, piece.to() - 1);
    return after > piece.from() && time - times[after - 1] < times[after] - time
        ? after - 1
        : after;
  }
}
