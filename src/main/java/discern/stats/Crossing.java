package discern.stats;

import discern.api.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The training size from which a rising curve stays at or above a target. The curve is straight
 * between measured sizes on a logarithmic axis, and is never continued beyond them. So a size is 0
 * if it lies at or below the smallest measured one, and infinite if beyond the largest. A
 * logarithmic axis has no 0, so from no trials to the first size the curve is straight on a linear
 * one.
 *
 * @param low where the upper edge of the curve's 95 % band crosses; NaN without a band
 * @param high where its lower edge does
 * @param first where the curve first gets to the target, whether or not it stays there
 * @param afterGap whether the size before the crossing has no score, so that {@code size} is only
 *     an upper bound
 * @param smallest the smallest size measured
 * @param largest the largest
 */
@Internal
public record Crossing(
    double size,
    double low,
    double high,
    double first,
    boolean afterGap,
    int smallest,
    int largest) {
  /** Of a curve without any size. */
  public static final Crossing UNMEASURED =
      new Crossing(
          Double.POSITIVE_INFINITY, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY, false, 0, 0);

  private static final int BISECTIONS = 50;

  /**
   * Inverts a curve and its band. A size without a score does not reach the target; but a curve
   * without a score at size 0, where most pipelines can have none, starts at the next.
   *
   * @param sizes ascending
   * @param independent whether the sizes' errors are independent, so that they partly cancel
   *     between two sizes; otherwise the band's edges are straight too
   */
  public static Crossing of(int[] sizes, List<Estimate> curve, double target, boolean independent) {
    if (sizes.length > 1 && sizes[0] == 0 && Double.isNaN(curve.get(0).mean())) {
      return of(
          Arrays.copyOfRange(sizes, 1, sizes.length),
          curve.subList(1, sizes.length),
          target,
          independent);
    }
    Edge mean = new Edge(sizes, curve, Estimate::mean, target, independent);
    boolean banded = curve.stream().allMatch(e -> Double.isNaN(e.mean()) || !Double.isNaN(e.low()));
    int first = 0;
    while (first < sizes.length && !mean.reaches(first)) {
      first++;
    }
    return new Crossing(
        mean.last(),
        banded
            ? new Edge(sizes, curve, Estimate::high, target, independent).earliest()
            : Double.NaN,
        banded ? new Edge(sizes, curve, Estimate::low, target, independent).last() : Double.NaN,
        mean.before(first),
        mean.crossesAfterGap(),
        sizes[0],
        sizes[sizes.length - 1]);
  }

  /** The mean, or one edge of the band. */
  private record Edge(
      int[] sizes,
      List<Estimate> curve,
      ToDoubleFunction<Estimate> height,
      double target,
      boolean independent) {
    boolean reaches(int index) {
      // A score of exactly the target may have been rounded to just below it.
      return height.applyAsDouble(curve.get(index)) >= target - 1e-12 * Math.abs(target);
    }

    double last() {
      return before(staysFrom());
    }

    /**
     * As {@link #last}, but a gap may hide the crossing anywhere after the size without a score.
     */
    double earliest() {
      return crossesAfterGap() ? sizes[staysFrom() - 1] : last();
    }

    boolean crossesAfterGap() {
      int index = staysFrom();
      return index > 0 && index < sizes.length && Double.isNaN(curve.get(index - 1).mean());
    }

    private int staysFrom() {
      int index = sizes.length;
      while (index > 0 && reaches(index - 1)) {
        index--;
      }
      return index;
    }

    /** The crossing between a size that reaches the target and the one before, which does not. */
    double before(int index) {
      if (index == 0 || index == sizes.length) {
        return index == 0 ? 0 : Double.POSITIVE_INFINITY;
      }
      double below = 0;
      double above = 1;
      for (int step = 0; step < BISECTIONS; step++) {
        double middle = (below + above) / 2;
        if (between(curve.get(index - 1), curve.get(index), middle) >= target) {
          above = middle;
        } else {
          below = middle;
        }
      }
      return sizes[index - 1] == 0
          ? above * sizes[index]
          : sizes[index] * Math.pow((double) sizes[index - 1] / sizes[index], 1 - above);
    }

    private double between(Estimate left, Estimate right, double share) {
      double a = (1 - share) * (height.applyAsDouble(left) - left.mean());
      double b = share * (height.applyAsDouble(right) - right.mean());
      double offset = independent ? Math.copySign(Math.hypot(a, b), a + b) : a + b;
      return (1 - share) * left.mean() + share * right.mean() + offset;
    }
  }
}
