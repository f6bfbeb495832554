package discern.stats.internal;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.signal.Periodogram;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Finds narrow spectral peaks that one class has and the others lack, as flicker gives. An epoch's
 * prominence at a frequency is its log power there, summed over whitened channels, less the mean of
 * that at the neighbouring frequencies. A class's z compares its mean prominence with the median of
 * the other classes'.
 */
public final class ClassPeaks {
  /** Among a thousand frequencies and classes, chance gives such a z in one data set of 1000. */
  public static final double CLEAR = 5;

  /** About so many are looked at, of all classes together. */
  private static final int EPOCHS = 96;

  private static final int ENOUGH_PER_CLASS = 4;
  private static final int FEWEST_EPOCHS_PER_CLASS = 2;
  private static final int MOST_CHANNELS = 256;
  private static final int FEWEST_SAMPLES = 64;
  private static final int PADDING = 4;

  /** The neighbours lie this near and far, in steps of one over the epoch's length. */
  private static final int NEAREST = 2;

  private static final int FARTHEST = 5;

  private final double hertzPerBin;

  /** By class and bin; 0 where a class has too few epochs, or a bin lacks neighbours. */
  private final Matrix z;

  private ClassPeaks(double hertzPerBin, Matrix z) {
    this.hertzPerBin = hertzPerBin;
    this.z = z;
  }

  /** Nothing for epochs that are no signals, or too few or short to tell. */
  public static Optional<ClassPeaks> of(Epochs epochs) {
    Layout layout = epochs.layout();
    int most = Math.max(ENOUGH_PER_CLASS, EPOCHS / epochs.classes().size());
    List<int[]> rows =
        IntStream.range(0, epochs.classes().size())
            .mapToObj(k -> epochs.rowsWhere(row -> epochs.labels()[row] == k))
            .map(own -> Arrays.copyOf(own, Math.min(own.length, most)))
            .toList();
    int[] used =
        IntStream.range(0, rows.size())
            .filter(k -> rows.get(k).length >= FEWEST_EPOCHS_PER_CLASS)
            .toArray();
    if (!layout.isTimed()
        || layout.length() < FEWEST_SAMPLES
        || layout.channels() > MOST_CHANNELS
        || used.length < 2) {
      return Optional.empty();
    }
    double[] window = new double[layout.length() - 1];
    Arrays.fill(window, 1);
    int size = PADDING * layout.length();
    Periodogram periodogram = new Periodogram(window, size);
    Matrix means = Matrix.zeros(rows.size(), size / 2 + 1);
    double[] squares = new double[means.cols()];
    int freedom = 0;
    for (int k : used) {
      Matrix own =
          Matrix.ofRows(
              Arrays.stream(rows.get(k))
                  .mapToObj(row -> prominence(epochs.epoch(row), periodogram))
                  .toArray(double[][]::new));
      for (int bin = 0; bin < squares.length; bin++) {
        double[] values = own.column(bin);
        means.set(k, bin, StatUtils.mean(values));
        squares[bin] += StatUtils.variance(values) * (values.length - 1);
      }
      freedom += own.rows() - 1;
    }
    double[] variances = Matrix.ofRows(squares).times(1.0 / freedom).data();
    return Optional.of(new ClassPeaks(layout.sampleRate() / size, z(means, variances, rows, used)));
  }

  /** A bin's variance counts as no less than the typical one, which is known far better. */
  private static Matrix z(Matrix means, double[] variances, List<int[]> rows, int[] used) {
    double typical = Median.of(variances);
    Matrix z = Matrix.zeros(means.rows(), means.cols());
    for (int k : used) {
      int[] others = Arrays.stream(used).filter(other -> other != k).toArray();
      // The median of many means has π/2 times the variance of their mean.
      double ofOthers =
          Arrays.stream(others).mapToDouble(other -> 1.0 / rows.get(other).length).sum()
              / (others.length * others.length)
              * (others.length > 2 ? Math.PI / 2 : 1);
      for (int bin = 0; typical > 0 && bin < variances.length; bin++) {
        double excess = means.get(k, bin) - Median.of(Vectors.select(means.column(bin), others));
        double variance = Math.max(typical, variances[bin]) * (1.0 / rows.get(k).length + ofOthers);
        // A dip in another class is no peak in this one.
        z.set(k, bin, Math.min(excess, Math.max(0, means.get(k, bin))) / Math.sqrt(variance));
      }
    }
    return z;
  }

  /** The differences from sample to sample stand in for the signal, which keeps drift out. */
  private static double[] prominence(Matrix epoch, Periodogram periodogram) {
    int length = epoch.rows();
    Matrix steps =
        epoch
            .block(1, length, 0, epoch.cols())
            .plus(-1, epoch.block(0, length - 1, 0, epoch.cols()));
    Eigen eigen = Eigen.of(steps.scatter());
    double floor = 1e-9 * eigen.values()[epoch.cols() - 1];
    double[] power = new double[PADDING * length / 2 + 1];
    Arrays.fill(power, Double.MIN_NORMAL);
    Matrix components = eigen.vectors().timesTransposed(steps);
    for (int c = 0; c < components.rows(); c++) {
      if (eigen.values()[c] > floor) {
        Vectors.addScaled(1 / eigen.values()[c], periodogram.of(components.row(c)), power);
      }
    }
    double[] logs = Arrays.stream(power).map(Math::log).toArray();
    double[] prominence = new double[logs.length];
    for (int bin = (FARTHEST + 1) * PADDING; bin + FARTHEST * PADDING < logs.length; bin++) {
      for (int step = NEAREST; step <= FARTHEST; step++) {
        double around = (logs[bin - step * PADDING] + logs[bin + step * PADDING]) / 2;
        prominence[bin] += (logs[bin] - around) / (FARTHEST - NEAREST + 1);
      }
    }
    return prominence;
  }

  /** The z of a class at a frequency and its double, together. */
  public double at(int label, double hertz) {
    return IntStream.of(1, 2)
            .map(harmonic -> (int) Math.round(harmonic * hertz / hertzPerBin))
            .filter(bin -> bin < z.cols())
            .mapToDouble(bin -> z.get(label, bin))
            .sum()
        / Math.sqrt(2);
  }

  /** The frequencies of a class's clearest peaks, at most so many and in ascending order. */
  public double[] of(int label, int most) {
    double[] own = z.row(label);
    return IntStream.range(PADDING, own.length - PADDING)
        .filter(
            bin ->
                own[bin] >= CLEAR && own[bin] == StatUtils.max(own, bin - PADDING, 2 * PADDING + 1))
        .boxed()
        .sorted(Comparator.comparingDouble(bin -> -own[bin]))
        .limit(most)
        .mapToDouble(bin -> bin * hertzPerBin)
        .sorted()
        .toArray();
  }
}
