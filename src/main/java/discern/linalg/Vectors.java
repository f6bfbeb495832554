package discern.linalg;

import discern.api.Internal;
import discern.api.Supported;

/** Loops over stretches of arrays, in the forms that the JIT compiler runs fastest. */
@Supported
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  public static double dot(double[] a, int fromA, double[] b, int fromB, int length) {
    // Java may not reorder a sum, so four independent ones hide the latency of addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      s0 += a[fromA + i] * b[fromB + i];
      s1 += a[fromA + i + 1] * b[fromB + i + 1];
      s2 += a[fromA + i + 2] * b[fromB + i + 2];
      s3 += a[fromA + i + 3] * b[fromB + i + 3];
    }
    for (; i < length; i++) {
      s0 += a[fromA + i] * b[fromB + i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds {@code factor} times a stretch of x to a stretch of y. */
  public static void addScaled(
      double factor, double[] x, int fromX, double[] y, int fromY, int length) {
    if (fromX == fromY) {
      // The JIT compiler vectorizes only where the arrays share one index.
      for (int i = fromX; i < fromX + length; i++) {
        y[i] += factor * x[i];
      }
      return;
    }
    for (int i = 0; i < length; i++) {
      y[fromY + i] += factor * x[fromX + i];
    }
  }

  /** Adds {@code factor} times x to y. */
  public static void addScaled(double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** Multiplies each element of y by its factor. */
  static void multiply(double[] factors, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] *= factors[i];
    }
  }

  public static double[] minus(double[] a, double[] b) {
    double[] difference = a.clone();
    addScaled(-1, b, difference);
    return difference;
  }

  /** The values at some positions. */
  @Internal
  public static double[] select(double[] values, int[] positions) {
    double[] selected = new double[positions.length];
    for (int i = 0; i < selected.length; i++) {
      selected[i] = values[positions[i]];
    }
    return selected;
  }

  public static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** Whether there are indices, and each is one more than the one before. */
  public static boolean isRange(int[] indices) {
    for (int i = 1; i < indices.length; i++) {
      if (indices[i] != indices[0] + i) {
        return false;
      }
    }
    return indices.length > 0;
  }

  /** The integers from {@code from} up to, and without, {@code to}. */
  public static int[] range(int from, int to) {
    int[] range = new int[to - from];
    for (int i = 0; i < range.length; i++) {
      range[i] = from + i;
    }
    return range;
  }
}
