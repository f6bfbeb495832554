package discern.linalg.internal;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;

/**
 * A weighted sum of the inverses of positive definite matrices of one size. Each is inverted by the
 * sweep operator, which is Gauss-Jordan elimination on one triangle. Four pivots are swept at once,
 * in a loop that the JIT compiler vectorizes, and nothing is allocated for a matrix.
 */
public final class InverseSum {
  private static final int BLOCK = 4;

  private final int size;

  /** The lower triangle of the matrix being swept, which ends as minus the inverse. */
  private final double[][] rows;

  private final double[][] sums;

  /** The block's rows as they were when each became the pivot row, and those over the pivot. */
  private final double[][] pivotRows;

  private final double[][] multipliers;

  /** The block's rows, whole. */
  private final double[][] block;

  private double logDeterminant;

  public InverseSum(int size) {
    this.size = size;
    this.rows = triangle(size);
    this.sums = triangle(size);
    this.pivotRows = new double[BLOCK][size];
    this.multipliers = new double[BLOCK][size];
    this.block = new double[BLOCK][size];
  }

  private static double[][] triangle(int size) {
    double[][] triangle = new double[size][];
    Arrays.setAll(triangle, i -> new double[i + 1]);
    return triangle;
  }

  /** Inverts A + factor · B; false if that is not positive definite. */
  public boolean invert(Matrix a, double factor, Matrix b) {
    for (int i = 0; i < size; i++) {
      System.arraycopy(a.data(), i * size, rows[i], 0, i + 1);
      System.arraycopy(b.data(), i * size, block[0], 0, i + 1);
      addScaled(factor, block[0], rows[i]);
    }
    logDeterminant = 0;
    for (int from = 0; from < size; from += BLOCK) {
      if (!sweep(from, Math.min(BLOCK, size - from))) {
        return false;
      }
    }
    return true;
  }

  /** That of the matrix last inverted. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** Adds a multiple of the last inverse to the sum. */
  public void add(double weight) {
    for (int i = 0; i < size; i++) {
      addScaled(-weight, rows[i], sums[i]);
    }
  }

  public Matrix sum() {
    return Matrix.of(size, size, (i, j) -> sums[Math.max(i, j)][Math.min(i, j)]);
  }

  private boolean sweep(int from, int count) {
    for (int k = 0; k < count; k++) {
      gather(from + k, block[k]);
    }
    for (int k = 0; k < BLOCK; k++) {
      if (k >= count) {
        Arrays.fill(multipliers[k], 0);
      } else if (!sweepWithinBlock(from, count, k)) {
        return false;
      }
    }
    for (int i = 0; i < size; i++) {
      if (i < from || i >= from + count) {
        update(i);
      }
    }
    for (int k = 0; k < count; k++) {
      scatter(block[k], from + k);
    }
    return true;
  }

  private boolean sweepWithinBlock(int from, int count, int k) {
    int at = from + k;
    double pivot = block[k][at];
    if (!(pivot > 0)) {
      return false;
    }
    logDeterminant += Math.log(pivot);
    System.arraycopy(block[k], 0, pivotRows[k], 0, size);
    Arrays.fill(multipliers[k], 0);
    Vectors.addScaled(1 / pivot, block[k], multipliers[k]);
    System.arraycopy(multipliers[k], 0, block[k], 0, size);
    block[k][at] = -1 / pivot;
    for (int other = 0; other < count; other++) {
      if (other != k) {
        double multiplier = block[other][at] / pivot;
        Vectors.addScaled(-multiplier, pivotRows[k], block[other]);
        block[other][at] = multiplier;
      }
    }
    return true;
  }

  /** Takes the block's four outer products from a row outside it. */
  private void update(int i) {
    double[] row = rows[i];
    double[] p = pivotRows[0];
    double[] q = pivotRows[1];
    double[] r = pivotRows[2];
    double[] s = pivotRows[3];
    double a = multipliers[0][i];
    double b = multipliers[1][i];
    double c = multipliers[2][i];
    double d = multipliers[3][i];
    for (int j = 0; j < row.length; j++) {
      row[j] -= (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
    }
  }

  private void gather(int k, double[] whole) {
    System.arraycopy(rows[k], 0, whole, 0, k + 1);
    for (int i = k + 1; i < size; i++) {
      whole[i] = rows[i][k];
    }
  }

  private void scatter(double[] whole, int k) {
    System.arraycopy(whole, 0, rows[k], 0, k + 1);
    for (int i = k + 1; i < size; i++) {
      rows[i][k] = whole[i];
    }
  }

  private static void addScaled(double factor, double[] x, double[] row) {
    for (int j = 0; j < row.length; j++) {
      row[j] += factor * x[j];
    }
  }
}
