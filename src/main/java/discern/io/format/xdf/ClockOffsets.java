package discern.io.format.xdf;

import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Takes a stream's time stamps to the recorder's clock, by a robust line through the offsets that
 * the recorder measured. The thresholds are those of pyxdf, so that both give the same times.
 */
final class ClockOffsets {
  /** Beyond any clock's seconds, and even its microseconds since 1970. */
  static final double LATEST = 1e16;

  /** Huber's loss is quadratic up to this many seconds, and linear beyond. */
  private static final double HUBER = 1e-4;

  private static final int MOST_ITERATIONS = 1000;

  /** What must be added to the stream's clock at a time of that clock. */
  record Offset(double time, double value) {}

  private ClockOffsets() {}

  /** Corrects times in place. A clock that was reset gets a line for each of its lives. */
  static void apply(List<Offset> offsets, double[] times) {
    if (offsets.isEmpty()) {
      return;
    }
    double[] waits = steps(offsets, Offset::time);
    IntPredicate lateness = outliers(waits, 5, 5);
    IntPredicate jump = outliers(steps(offsets, Offset::value), 10, 1);
    int first = 0;
    int t = 0;
    for (int i = 0; i < offsets.size(); i++) {
      boolean last = i == waits.length;
      if (last || waits[i] < 0 || (lateness.test(i) && jump.test(i))) {
        DoubleUnaryOperator line = fit(offsets.subList(first, i + 1));
        while (t < times.length
            && (last
                || Math.abs(times[t] - offsets.get(i).time())
                    < Math.abs(times[t] - offsets.get(i + 1).time()))) {
          times[t] += line.applyAsDouble(times[t]);
          t++;
        }
        first = i + 1;
      }
    }
  }

  /** Whether the last offset is far from the others, in its time or its value. */
  static boolean endsWildly(List<Offset> offsets) {
    int last = offsets.size() - 1;
    if (last < 2) {
      return false;
    }
    double[] waits = steps(offsets, Offset::time);
    double[] values = offsets.stream().limit(last).mapToDouble(Offset::value).toArray();
    double centre = Median.of(values);
    double deviation = 1.4826 * spread(values, centre);
    return Math.abs(waits[last - 1]) > 10 * Median.of(Arrays.copyOf(waits, last - 1))
        || (deviation > Math.ulp(1.0)
            && Math.abs(offsets.get(last).value() - centre) > 10 * deviation);
  }

  private static double[] steps(List<Offset> offsets, ToDoubleFunction<Offset> of) {
    return IntStream.range(1, offsets.size())
        .mapToDouble(i -> of.applyAsDouble(offsets.get(i)) - of.applyAsDouble(offsets.get(i - 1)))
        .toArray();
  }

  /** Tells the steps that differ from the usual one by both so many spreads and so many seconds. */
  private static IntPredicate outliers(double[] steps, double spreads, double seconds) {
    double centre = Median.of(steps);
    double limit = Math.max(seconds, spreads * spread(steps, centre));
    return i -> Math.abs(steps[i] - centre) > limit;
  }

  private static double spread(double[] values, double centre) {
    return Median.of(Arrays.stream(values).map(value -> Math.abs(value - centre)).toArray());
  }

  /** Minimizes Huber's loss by least squares, reweighted until the line stands still. */
  private static DoubleUnaryOperator fit(List<Offset> offsets) {
    Offset origin = offsets.get(0);
    double[] x = offsets.stream().mapToDouble(o -> o.time() - origin.time()).toArray();
    double[] y = offsets.stream().mapToDouble(o -> o.value() - origin.value()).toArray();
    double[] weights = new double[x.length];
    Line line = new Line(Median.of(y), 0);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      Line before = line;
      Arrays.setAll(weights, i -> HUBER / Math.max(HUBER, Math.abs(y[i] - before.at(x[i]))));
      line = Line.through(x.length, i -> x[i], i -> y[i], i -> weights[i]);
      double end = x[x.length - 1];
      if (Math.abs(line.at(0) - before.at(0)) + Math.abs(line.at(end) - before.at(end)) < 1e-11) {
        break;
      }
    }
    Line fitted = line;
    return time -> origin.value() + fitted.at(time - origin.time());
  }

  /** A straight line. */
  record Line(double intercept, double slope) {
    /** By weighted least squares; level if all points have one x. */
    static Line through(
        int count, IntToDoubleFunction x, IntToDoubleFunction y, IntToDoubleFunction weight) {
      double total = 0;
      double meanX = 0;
      double meanY = 0;
      for (int i = 0; i < count; i++) {
        double w = weight.applyAsDouble(i);
        total += w;
        meanX += w * x.applyAsDouble(i);
        meanY += w * y.applyAsDouble(i);
      }
      meanX /= total;
      meanY /= total;
      double squares = 0;
      double products = 0;
      for (int i = 0; i < count; i++) {
        double dx = x.applyAsDouble(i) - meanX;
        squares += weight.applyAsDouble(i) * dx * dx;
        products += weight.applyAsDouble(i) * dx * (y.applyAsDouble(i) - meanY);
      }
      double slope = squares > 0 ? products / squares : 0;
      return new Line(meanY - slope * meanX, slope);
    }

    double at(double x) {
      return intercept + slope * x;
    }
  }
}
