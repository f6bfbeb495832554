package discern.results.internal;

import discern.linalg.Vectors;
import discern.stats.Performance;
import discern.stats.internal.RocBins;
import discern.study.protocol.Protocol;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.IntStream;

/**
 * The confusion matrices and ROC curves of some fits, added up. One fit's take a few hundred bytes,
 * far less than its predictions. The sums are of whole numbers, so their order does not matter.
 */
public final class ClassTally implements Serializable {
  /** The table that has a row for each tallied fit. */
  public static final String TABLE = "class_tallies";

  /** With more classes, only the mean of their ROC curves is kept. */
  public static final int FEW_CLASSES = 10;

  private static final long serialVersionUID = 1;
  private static final int MOST_CLASSES = 256;

  /** A true positive rate of 1, as it is stored. */
  private static final int ONE = 1 << 30;

  private int fits;
  private int fitsWithCurves;

  /** By true class, and then by predicted class. */
  private long[] counts = new long[0];

  /** By curve, and then by bin. */
  private long[] rates = new long[0];

  /** How many of the first repetitions are tallied. More would not show in a figure. */
  public static int repetitions(Protocol protocol, int classes) {
    if (classes > MOST_CLASSES) {
      return 0;
    }
    return protocol.drawsData() ? (protocol.alwaysTests() ? 100 : 0) : 1000;
  }

  /**
   * One fit as it is stored, in Base64 of 32-bit numbers: the classes, the pairs of classes that
   * occur, each one's place in the matrix and its count, and then the bins of the curves.
   */
  public static String encode(Performance.Observed test) {
    int classes = Math.max(2, test.scores().cols());
    double[] counts = test.confusion().weights().data();
    int[] pairs = IntStream.range(0, counts.length).filter(pair -> counts[pair] > 0).toArray();
    double[][] curves = RocBins.of(test.labels(), test.scores());
    if (curves.length > FEW_CLASSES) {
      double[] mean = new double[RocBins.BINS];
      Arrays.stream(curves).forEach(curve -> Vectors.addScaled(1.0 / classes, curve, mean));
      curves = new double[][] {mean};
    }
    ByteBuffer bytes =
        ByteBuffer.allocate(Integer.BYTES * (2 + 2 * pairs.length + curves.length * RocBins.BINS));
    bytes.putInt(classes).putInt(pairs.length);
    for (int pair : pairs) {
      bytes.putInt(pair).putInt((int) counts[pair]);
    }
    for (double[] curve : curves) {
      for (double rate : curve) {
        bytes.putInt((int) Math.round(rate * ONE));
      }
    }
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  /** Adds a fit from {@link #encode}. */
  public void add(String stored) {
    IntBuffer values = ByteBuffer.wrap(Base64.getDecoder().decode(stored)).asIntBuffer();
    int classes = values.get();
    counts = atLeast(counts, classes * classes);
    for (int pairs = values.get(); pairs > 0; pairs--) {
      int pair = values.get();
      counts[pair] += values.get();
    }
    fits++;
    fitsWithCurves += values.hasRemaining() ? 1 : 0;
    rates = atLeast(rates, values.remaining());
    for (int i = 0; values.hasRemaining(); i++) {
      rates[i] += values.get();
    }
  }

  public void absorb(ClassTally other) {
    fits += other.fits;
    fitsWithCurves += other.fitsWithCurves;
    counts = sum(counts, other.counts);
    rates = sum(rates, other.rates);
  }

  private static long[] sum(long[] ours, long[] theirs) {
    long[] sum = atLeast(ours, theirs.length);
    for (int i = 0; i < theirs.length; i++) {
      sum[i] += theirs[i];
    }
    return sum;
  }

  private static long[] atLeast(long[] values, int length) {
    return values.length < length ? Arrays.copyOf(values, length) : values;
  }

  public int fits() {
    return fits;
  }

  /** The fits whose test sets had every class. */
  public int fitsWithCurves() {
    return fitsWithCurves;
  }

  /** The confusion matrix, row after row. */
  public long[] counts() {
    return counts;
  }

  /** The mean over the fits of each curve's bins; none if no fit had curves. */
  public double[][] curves() {
    double[][] curves = new double[rates.length / RocBins.BINS][RocBins.BINS];
    for (int i = 0; i < rates.length; i++) {
      curves[i / RocBins.BINS][i % RocBins.BINS] = (double) rates[i] / ONE / fitsWithCurves;
    }
    return curves;
  }
}
