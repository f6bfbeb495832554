package discern.linalg;

import java.util.Arrays;

/**
 * A symmetric matrix reduced by reflections to the tridiagonal T = QᵀAQ. At the sizes of EEG
 * covariances, LAPACK's routines for this spend most of their time calling others. Here a
 * reflection's change to a row is put off until the next reflection's product goes through that row
 * anyway, in one loop that the JIT compiler vectorizes.
 */
final class Householder {
  /** A sum of squares below this may have lost digits, and counts as zero. */
  private static final double NEGLIGIBLE = 1e-250;

  private final int size;
  private final double[] diagonal;
  private final double[] beside;

  /** First the matrix. Then row k starts with the v of the reflection I − τvvᵀ that cleared it. */
  private final double[][] rows;

  /** Each row's τ. */
  private final double[] scales;

  /** Room for one matrix after another. */
  Householder(int size) {
    this.size = size;
    this.diagonal = new double[size];
    this.beside = new double[size];
    this.rows = new double[size][size];
    this.scales = new double[size];
  }

  double[] diagonal() {
    return diagonal;
  }

  /** T's elements beside the diagonal, and a last one of zero. */
  double[] beside() {
    return beside;
  }

  /**
   * Clears a matrix's rows from the last one up, going by its lower triangle. A reflection changes
   * the rows above by −vwᵀ − wvᵀ.
   */
  void reduce(Matrix a) {
    for (int i = 0; i < size; i++) {
      load(a.data(), i);
    }
    double[] v = new double[size];
    double[] w = new double[size];
    double[] product = new double[size];
    for (int k = size - 1; k >= 0; k--) {
      double[] next = rows[k];
      reflect(next, k + 1, v[k], w[k], v, w, 0, product);
      diagonal[k] = next[k];
      if (k > 0) {
        findReflection(k);
        Arrays.fill(product, 0);
        for (int i = 0; i < k; i++) {
          reflect(rows[i], k, v[i], w[i], v, w, scales[k] * next[i], product);
        }
        v = next;
        System.arraycopy(product, 0, w, 0, k);
        Vectors.addScaled(-scales[k] / 2 * Vectors.dot(v, 0, w, 0, k), v, w);
      }
    }
  }

  private void load(double[] a, int i) {
    double[] row = rows[i];
    System.arraycopy(a, i * size, row, 0, i + 1);
    for (int j = i + 1; j < size; j++) {
      row[j] = a[j * size + i];
    }
  }

  /** Reflects the start of a row, whose own elements of v and w are given, and adds it to a sum. */
  private static void reflect(
      double[] row,
      int length,
      double ownV,
      double ownW,
      double[] v,
      double[] w,
      double weight,
      double[] sum) {
    for (int j = 0; j < length; j++) {
      double reflected = row[j] - (ownV * w[j] + ownW * v[j]);
      row[j] = reflected;
      sum[j] += weight * reflected;
    }
  }

  /** Overwrites row k by the v that leaves only the last of its first k elements. */
  private void findReflection(int k) {
    double[] row = rows[k];
    double last = row[k - 1];
    double others = Vectors.dot(row, 0, row, 0, k - 1);
    boolean clear = others < NEGLIGIBLE;
    beside[k - 1] = clear ? last : -Math.copySign(Math.sqrt(others + last * last), last);
    scales[k] = clear ? 0 : 1 - last / beside[k - 1];
    double factor = clear ? 0 : 1 / (last - beside[k - 1]);
    for (int j = 0; j < k - 1; j++) {
      row[j] *= factor;
    }
    row[k - 1] = 1;
    Arrays.fill(row, k, size, 0);
  }

  /** Overwrites Z by QZ, which turns T's eigenvectors, as columns, into those of A. */
  void restore(double[][] z) {
    double[] product = new double[size];
    double[] next = new double[size];
    // The reflection of row 1 changes nothing, so the first pass only makes the product vᵀZ.
    for (int k = 1; k < size; k++) {
      boolean last = k == size - 1;
      Arrays.fill(next, 0);
      for (int i = 0; i <= k; i++) {
        subtract(z[i], scales[k] * rows[k][i], product, last ? 0 : rows[k + 1][i], next);
      }
      System.arraycopy(next, 0, product, 0, size);
    }
  }

  /** Takes a multiple of the product from a row, and adds the row to a sum. */
  private static void subtract(
      double[] row, double factor, double[] product, double weight, double[] sum) {
    for (int j = 0; j < row.length; j++) {
      double reflected = row[j] - factor * product[j];
      row[j] = reflected;
      sum[j] += weight * reflected;
    }
  }
}
