package discern.signal.internal;

import discern.linalg.Matrix;
import discern.signal.internal.math.Bessel;
import discern.signal.internal.math.OddReflection;
import java.util.Arrays;

/**
 * Reads a signal between its samples, through a low-pass at half the lower of two rates. The kernel
 * is that of SciPy's {@code resample_poly}: ten lobes of a sinc to each side, under a Kaiser window
 * with β = 5. Its weights sum to 1 at every phase, so that an amplifier's offset leaves no ripple.
 */
public final class Resampler {
  /** The most by which a rate may be divided. */
  public static final int STEEPEST = 10_000;

  private static final int LOBES = 10;
  private static final double BETA = 5;

  /** Positions are rounded to less than this part of a sample at the lower rate. */
  private static final int RESOLUTION = 1 << 14;

  private final double step;
  private final double lobe;
  private final int half;
  private final double[][] weights;

  public Resampler(double fromRate, double toRate) {
    this.step = fromRate / toRate;
    this.lobe = Math.max(1, step);
    this.half = (int) Math.ceil(LOBES * lobe);
    this.weights = new double[Math.max(1, RESOLUTION / Integer.highestOneBit((int) lobe))][];
  }

  /**
   * Samples at the new rate, a row each.
   *
   * @param from the first row of the signal that may be used
   * @param end the row after the last
   * @param position that of the first new sample among the signal's rows
   */
  public Matrix read(Matrix signal, int from, int end, double position, int count) {
    Matrix result = Matrix.zeros(count, signal.cols());
    for (int k = 0; k < count; k++) {
      long fine = Math.round((position + k * step) * weights.length);
      int first = (int) Math.floorDiv(fine, weights.length) - half;
      double[] kernel = kernel(Math.floorMod(fine, weights.length));
      for (int c = 0; c < signal.cols(); c++) {
        double sum = 0;
        for (int j = 0; j < kernel.length; j++) {
          sum += kernel[j] * OddReflection.at(signal, c, from, end, first + j);
        }
        result.set(k, c, sum);
      }
    }
    return result;
  }

  /** How many samples to each side of its position a new sample is made of. */
  public int reach() {
    return half + 1;
  }

  private double[] kernel(int phase) {
    if (weights[phase] == null) {
      double[] kernel = new double[2 * half + 1];
      Arrays.setAll(kernel, j -> weight((j - half - (double) phase / weights.length) / lobe));
      double sum = Arrays.stream(kernel).sum();
      Arrays.setAll(kernel, j -> kernel[j] / sum);
      weights[phase] = kernel;
    }
    return weights[phase];
  }

  private static double weight(double x) {
    if (Math.abs(x) >= LOBES) {
      return 0;
    }
    double sinc = x == 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x);
    return sinc * Bessel.i0(BETA * Math.sqrt(1 - x * x / (LOBES * LOBES)));
  }
}
