package discern.io.format.xdf;

import discern.io.internal.keys.AmbiguityKeys.TimeStamps;
import discern.stats.internal.Median;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds where a regular stream has lost samples. A sample's lag is its stamp less the time that its
 * count implies. Jitter raises and lowers the lag alike, whereas a loss raises it for good.
 */
final class LossFinder {
  /** A step of both so many seconds and so many samples is always a break, as in pyxdf. */
  static final double BREAK_SECONDS = 1;

  private static final int BREAK_SAMPLES = 500;

  /** The shortest loss where the jitter is not measured, in seconds. */
  private static final double LEAST_LOSS = 0.05;

  private static final double CATCH_UP_SECONDS = 2;

  /** Long chunks need this many times as long to show how early a stamp can be. */
  private static final int LONG_WINDOW = 5;

  /** A loss exceeds so many times the 90th percentile of the least lag's falls. */
  private static final double ABOVE_LARGE_FALL = 5;

  /** It also exceeds so many times the median fall from one stamp to the next, or these seconds. */
  private static final double ABOVE_USUAL_FALL = 6;

  private static final double LONGEST_JITTER = 0.1;

  private static final int FEWEST_WINDOWS = 6;

  private final double[] times;
  private final double rate;
  private final int window;
  private final double certain;
  private final double step;

  LossFinder(double[] times, double rate) {
    this.times = times;
    this.rate = rate;
    this.window = window(rate);
    this.certain = Math.max(BREAK_SECONDS, BREAK_SAMPLES / rate);
    this.step = usualStep();
  }

  /** The samples within which a stream that was merely held up catches up. */
  static int window(double rate) {
    return (int) Math.max(16, Math.min(20_000, CATCH_UP_SECONDS * rate));
  }

  /** Whether samples were lost just before {@code at}, given that none were since {@code from}. */
  private interface Rule {
    boolean isLoss(int from, int at);
  }

  /**
   * The first sample after each break.
   *
   * @param dropsSamples whether the stream says so; then a single lost sample is always a break
   */
  List<Integer> breaks(TimeStamps stamps, boolean dropsSamples) {
    Rule lasting = lasting(dropsSamples ? 0.5 * step : Math.max(LEAST_LOSS, 1.5 * step));
    Rule rule =
        switch (stamps) {
          case SMOOTH -> (from, at) -> false;
          case EXACT -> (from, at) -> waitBefore(at) > 1.5 * step;
          case CATCH_UP -> lasting;
          case DETECTED ->
              dropsSamples || times.length < FEWEST_WINDOWS * window ? lasting : aboveJitter();
        };
    List<Integer> breaks = new ArrayList<>();
    for (int from = 0, t = 1; t < times.length; t++) {
      if (Math.abs(waitBefore(t)) > certain || rule.isLoss(from, t)) {
        breaks.add(t);
        from = t;
      }
    }
    return breaks;
  }

  private double waitBefore(int sample) {
    return times[sample] - times[sample - 1];
  }

  private double[] waits() {
    return IntStream.range(1, times.length).mapToDouble(this::waitBefore).toArray();
  }

  private Rule lasting(double least) {
    return (from, at) -> waitBefore(at) - step > least && staysBehind(from, at, step, least);
  }

  /**
   * A loss is a rise of the least lag that jitter does not explain, over a short window or a long
   * one.
   */
  private Rule aboveJitter() {
    double[] waits = waits();
    double middle = Median.of(waits);
    double[] usual =
        Arrays.stream(waits).filter(wait -> Math.abs(wait - middle) < 0.5 * middle).toArray();
    // Evenly spaced stamps give the step whatever is lost. Bursts do not.
    boolean even = usual.length >= 0.9 * waits.length && Math.abs(middle / step - 1) < 0.25;
    double period = even ? Arrays.stream(usual).average().orElseThrow() : step;
    double[] lags = lags(0, times.length, period);
    double[] falls = falls(waits, period, period);
    double floor =
        falls.length == 0
            ? 0.5 * period
            : Math.max(0.5 * period, Math.min(LONGEST_JITTER, ABOVE_USUAL_FALL * Median.of(falls)));
    List<LeastLag> scales =
        IntStream.of(window, LONG_WINDOW * window)
            .filter(width -> times.length >= FEWEST_WINDOWS * width)
            .mapToObj(width -> new LeastLag(lags, width, period, even))
            .toList();
    return (from, at) ->
        waitBefore(at) > 1.5 * period
            && scales.stream().anyMatch(scale -> scale.isLoss(from, at, floor));
  }

  /** The least lag in each window of one width, and how far it moves without a loss. */
  private final class LeastLag {
    private final double[] lags;
    private final int width;

    /** For each sample, the least lag of the window that starts there. */
    private final double[] least;

    /** What the least lag gains from one window to the next because the rate is off. */
    private final double drift;

    private final double threshold;

    LeastLag(double[] lags, int width, double period, boolean even) {
      this.lags = lags;
      this.width = width;
      this.least = new double[lags.length];
      Deque<Integer> lowest = new ArrayDeque<>();
      for (int t = lags.length - 1; t >= 0; t--) {
        while (!lowest.isEmpty() && lags[lowest.getFirst()] >= lags[t]) {
          lowest.removeFirst();
        }
        lowest.addFirst(t);
        if (lowest.getLast() >= t + width) {
          lowest.removeLast();
        }
        least[t] = lags[lowest.getLast()];
      }
      double[] changes =
          IntStream.iterate(width, t -> t <= lags.length - width, t -> t + width / 4)
              .mapToDouble(t -> least[t] - least[t - width])
              .filter(change -> Math.abs(change) < certain)
              .toArray();
      // Where the lag never falls, frequent rises are losses, and no drift.
      boolean exact = changes.length == 0 || (even && falls(changes, 0, period).length == 0);
      this.drift = exact ? 0 : Median.of(changes);
      double[] falls = falls(changes, drift, period);
      this.threshold = falls.length == 0 ? 0 : ABOVE_LARGE_FALL * falls[(int) (0.9 * falls.length)];
    }

    /** {@code floor} is the smallest loss that single stamps allow to be told. */
    boolean isLoss(int from, int at, double floor) {
      double before = at - width >= from ? least[at - width] : lagsIn(from, at).getMin();
      double lost = least[at] - before - Math.max(0, drift);
      if (lost <= Math.max(floor, threshold) || lags[at] - lags[at - 1] < lost / 2) {
        return false;
      }
      // Near the end the lag has no time to fall again, so a rise must far outdo its recent range.
      return at + width <= lags.length
          || lost > threshold + 2 * (lagsIn(Math.max(from, at - width), at).getMax() - before);
    }

    private DoubleSummaryStatistics lagsIn(int from, int to) {
      return Arrays.stream(lags, from, to).summaryStatistics();
    }
  }

  /**
   * By how much values fall short of what is expected, where that is over a tenth of a sample;
   * sorted.
   */
  private static double[] falls(double[] values, double expected, double period) {
    return Arrays.stream(values)
        .map(value -> expected - value)
        .filter(fall -> fall > 0.1 * period)
        .sorted()
        .toArray();
  }

  /**
   * The declared step or the mean one, whichever short blocks bear out. Losses lengthen the mean,
   * and bursts make the blocks too coarse a measure themselves.
   */
  private double usualStep() {
    int block = window / 2;
    double typical =
        Median.of(
            IntStream.range(0, (times.length - 1) / block)
                .mapToDouble(b -> (times[(b + 1) * block] - times[b * block]) / block)
                .toArray());
    double mean =
        Arrays.stream(waits()).filter(wait -> Math.abs(wait) <= certain).average().orElse(0);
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
}
