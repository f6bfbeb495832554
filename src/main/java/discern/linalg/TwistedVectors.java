package discern.linalg;

import java.util.Arrays;
import java.util.Optional;

/**
 * The eigenvectors of a tridiagonal T whose eigenvalues lie apart. Each comes from one twisted
 * factorization of T − λI (Parlett and Dhillon 1997). Those of all λ run side by side in loops that
 * the JIT compiler vectorizes, so the arrays go by row of T and then by eigenvalue. They serve one
 * matrix after another.
 */
final class TwistedVectors {
  /** Vectors whose eigenvalues are this close, as a share of the largest, are made orthogonal. */
  private static final double NEIGHBOURING = 1e-3;

  private static final double MOST_RESIDUAL = 1e-15;

  private final int size;

  // The multipliers of elimination from the top and from the bottom. They become the parts of the
  // vectors above and below the twist.
  private final double[][] down;
  private final double[][] up;
  private final double[] none;

  TwistedVectors(int size) {
    this.size = size;
    this.down = new double[size][size];
    this.up = new double[size][size];
    this.none = new double[size];
  }

  /**
   * Those of the matrix that T came from, as rows, or nothing if a pivot of exactly zero has
   * spoiled one.
   */
  Optional<Matrix> of(Householder t, double[] values) {
    double[] diagonal = t.diagonal();
    double[] beside = t.beside();
    for (int k = 0; k < size; k++) {
      eliminate(diagonal[k], values, at(beside, k - 1), at(down, k - 1), beside[k], down[k]);
    }
    for (int k = size - 1; k >= 0; k--) {
      eliminate(diagonal[k], values, beside[k], at(up, k + 1), at(beside, k - 1), up[k]);
    }
    substitute(twists(t, values));
    double[] lengths = new double[size];
    double[] residuals = new double[size];
    double[] row = new double[size];
    for (int k = 0; k < size; k++) {
      combine(at(beside, k - 1), at(down, k - 1), beside[k], at(down, k + 1), row);
      addSquares(diagonal[k], values, down[k], row, residuals);
      addSquares(down[k], lengths);
    }
    double residual = 0;
    for (int j = 0; j < size; j++) {
      residual += residuals[j] / lengths[j];
    }
    double largest = Tridiagonal.largest(values);
    if (!(Math.sqrt(residual) < MOST_RESIDUAL * size * largest)) {
      return Optional.empty();
    }
    t.restore(down);
    Matrix vectors = Matrix.zeros(size, size);
    for (int j = 0; j < size; j++) {
      store(j, 1 / Math.sqrt(lengths[j]), vectors.data());
      for (int i = j - 1; i >= 0 && values[j] - values[i] < NEIGHBOURING * largest; i--) {
        // The overlap is below 10⁻⁸, so taking it away does not change the length.
        double[] all = vectors.data();
        double overlap = Vectors.dot(all, i * size, all, j * size, size);
        Vectors.addScaled(-overlap, all, i * size, all, j * size, size);
      }
    }
    return Optional.of(vectors);
  }

  private static double at(double[] elements, int k) {
    return k < 0 ? 0 : elements[k];
  }

  private double[] at(double[][] rows, int k) {
    return k < 0 || k == size ? none : rows[k];
  }

  /** One row's multipliers, from its elements and the multipliers of the row before. */
  private static void eliminate(
      double own,
      double[] values,
      double behind,
      double[] before,
      double ahead,
      double[] multipliers) {
    for (int j = 0; j < values.length; j++) {
      multipliers[j] = ahead / (own - values[j] - behind * before[j]);
    }
    if (ahead == 0) {
      // The last pivot may well be zero, since T − λI is singular.
      Arrays.fill(multipliers, 0);
    }
  }

  /** For each eigenvalue, the row in which the two eliminations meet with the least pivot. */
  private int[] twists(Householder t, double[] values) {
    int[] twists = new int[size];
    double[] least = new double[size];
    double[] others = new double[size];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int k = 0; k < size; k++) {
      combine(at(t.beside(), k - 1), at(down, k - 1), t.beside()[k], at(up, k + 1), others);
      double own = t.diagonal()[k];
      for (int j = 0; j < size; j++) {
        double pivot = Math.abs(own - values[j] - others[j]);
        if (pivot < least[j]) {
          least[j] = pivot;
          twists[j] = k;
        }
      }
    }
    return twists;
  }

  /**
   * Leaves the vectors in {@link #down}. Each is 1 at its twist, and an element further out is
   * minus its multiplier times the one before.
   */
  private void substitute(int[] twists) {
    for (int k = size - 1; k >= 0; k--) {
      continueOutward(at(down, k + 1), down[k]);
      startAt(k, twists, down[k]);
    }
    for (int k = 0; k < size; k++) {
      continueOutward(at(up, k - 1), up[k]);
      Vectors.addScaled(1, up[k], down[k]);
      startAt(k, twists, up[k]);
    }
  }

  private static void continueOutward(double[] before, double[] row) {
    for (int j = 0; j < row.length; j++) {
      row[j] = -row[j] * before[j];
    }
  }

  private static void startAt(int k, int[] twists, double[] row) {
    for (int j = 0; j < row.length; j++) {
      if (twists[j] == k) {
        row[j] = 1;
      }
    }
  }

  private static void combine(double a, double[] x, double b, double[] y, double[] sum) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] = a * x[j] + b * y[j];
    }
  }

  /** Adds the squares of one row of (T − λI)z, given the terms off the diagonal. */
  private static void addSquares(
      double own, double[] values, double[] z, double[] others, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      double residual = (own - values[j]) * z[j] + others[j];
      sums[j] += residual * residual;
    }
  }

  private static void addSquares(double[] z, double[] sums) {
    for (int j = 0; j < sums.length; j++) {
      sums[j] += z[j] * z[j];
    }
  }

  private void store(int j, double factor, double[] vectors) {
    for (int k = 0; k < size; k++) {
      vectors[j * size + k] = factor * down[k][j];
    }
  }
}
