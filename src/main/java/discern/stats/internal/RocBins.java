package discern.stats.internal;

import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * ROC curves as the mean true positive rate in each of some equal bins of the false positive rate.
 * The mean over the bins is the AUC, and curves of different fits can be averaged bin by bin,
 * whatever the scales of their scores.
 */
public final class RocBins {
  public static final int BINS = 50;

  private RocBins() {}

  /**
   * For two classes, the curve of the second. For more, that of each class against the rest, ranked
   * as in {@link ProbabilityAuc#oneVsRest}. There is none if a class is absent.
   */
  public static double[][] of(int[] labels, Matrix scores) {
    BitSet present = new BitSet();
    Arrays.stream(labels).forEach(present::set);
    if (present.cardinality() < Math.max(2, scores.cols())) {
      return new double[0][];
    }
    if (scores.cols() == 1) {
      return new double[][] {against(labels, 1, scores.data())};
    }
    Matrix logs = ProbabilityAuc.logProbabilities(scores);
    return IntStream.range(0, scores.cols())
        .mapToObj(own -> against(labels, own, logs.column(own)))
        .toArray(double[][]::new);
  }

  private static double[] against(int[] labels, int positive, double[] scores) {
    double[] parted = new double[labels.length];
    int negatives = 0;
    int last = labels.length;
    for (int row = 0; row < labels.length; row++) {
      parted[labels[row] == positive ? --last : negatives++] = scores[row];
    }
    return of(
        Arrays.copyOfRange(parted, 0, negatives),
        Arrays.copyOfRange(parted, negatives, parted.length));
  }

  /** Sorts both arrays. Tied scores give a sloping line, and so count half. */
  private static double[] of(double[] negatives, double[] positives) {
    Arrays.sort(negatives);
    Arrays.sort(positives);
    double[] bins = new double[BINS];
    int n = negatives.length;
    int above = 0;
    int passed = 0;
    while (passed < n) {
      double threshold = negatives[n - 1 - passed];
      int next = passed + 1;
      while (next < n && negatives[n - 1 - next] == threshold) {
        next++;
      }
      while (above < positives.length && positives[positives.length - 1 - above] > threshold) {
        above++;
      }
      int before = above;
      while (above < positives.length && positives[positives.length - 1 - above] == threshold) {
        above++;
      }
      addLine(
          bins,
          (double) passed * BINS / n,
          (double) next * BINS / n,
          (double) before / positives.length,
          (double) above / positives.length);
      passed = next;
    }
    return bins;
  }

  /** Adds the area under a straight line, whose ends are counted in bins. */
  private static void addLine(double[] bins, double from, double to, double low, double high) {
    for (int bin = (int) from; bin < to; bin++) {
      double left = Math.max(from, bin);
      double right = Math.min(to, bin + 1);
      bins[bin] +=
          (right - left) * (low + (high - low) * ((left + right) / 2 - from) / (to - from));
    }
  }

  /**
   * The corners (false, true positive rate) of a line from (0, 0) to (1, 1) through the middle of
   * each bin. It is level in the outer half bins, so the area under it is the bins' mean.
   */
  public static double[][] corners(double[] bins) {
    double[][] corners = new double[BINS + 4][];
    corners[0] = new double[] {0, 0};
    corners[1] = new double[] {0, bins[0]};
    for (int bin = 0; bin < BINS; bin++) {
      corners[bin + 2] = new double[] {(bin + 0.5) / BINS, bins[bin]};
    }
    corners[BINS + 2] = new double[] {1, bins[BINS - 1]};
    corners[BINS + 3] = new double[] {1, 1};
    return corners;
  }
}
