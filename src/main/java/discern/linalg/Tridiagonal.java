package discern.linalg;

import discern.api.Internal;
import java.util.Arrays;

/**
 * A quicker eigendecomposition for matrices of middling size whose eigenvalues lie apart. LAPACK
 * reduces the matrix to a tridiagonal T and finds the eigenvalues. Each eigenvector then comes from
 * one twisted factorization of T − λI (Parlett and Dhillon 1997), and those of all λ run side by
 * side in loops that the JIT compiler vectorizes. The vectors are orthogonal to about 10⁻¹².
 */
@Internal
public final class Tridiagonal {
  private static final int SMALLEST = 24;
  private static final int LARGEST = 256;

  /** A vector errs by the rounding of its eigenvalue over the gap, as a share of the largest. */
  private static final double LEAST_GAP = 1e-7;

  private static final double NEIGHBOURING = 1e-3;
  private static final double MOST_RESIDUAL = 1e-15;

  /** LAPACK's driver rescales a matrix near the ends of the exponent's range. */
  private static final double LARGEST_SQUARE = 1e200;

  private final int size;
  private final double[] diagonal;
  private final double[] beside;

  private Tridiagonal(int size) {
    this.size = size;
    this.diagonal = new double[size];
    this.beside = new double[size];
  }

  /** As {@link Eigen#of}, which does the matrices that this way does not suit. */
  public static Eigen eigen(Matrix a) {
    int n = a.rows();
    double square = a.squaredNorm();
    if (n < SMALLEST || n > LARGEST || !(square < LARGEST_SQUARE && square > 1 / LARGEST_SQUARE)) {
      return Eigen.of(a);
    }
    Tridiagonal t = new Tridiagonal(n);
    double[] reflections = a.data().clone();
    double[] scales = new double[n];
    Backend.blas().sytrd(n, reflections, t.diagonal, t.beside, scales);
    double[] values = t.diagonal.clone();
    if (!Backend.blas().sterf(n, values, t.beside) || !lieApart(values)) {
      return Eigen.of(a);
    }
    Matrix vectors = t.vectors(values);
    if (!t.hasEigenvectors(values, vectors)) {
      return Eigen.of(a);
    }
    Backend.blas().ormtr(n, reflections, scales, vectors.data());
    return new Eigen(values, vectors);
  }

  private static double largest(double[] values) {
    return Math.max(-values[0], values[values.length - 1]);
  }

  private static boolean lieApart(double[] values) {
    for (int j = 1; j < values.length; j++) {
      if (!(values[j] - values[j - 1] > LEAST_GAP * largest(values))) {
        return false;
      }
    }
    return true;
  }

  /** T's eigenvectors as rows. A pivot of exactly zero can spoil one. */
  private Matrix vectors(double[] values) {
    // The multipliers of elimination from the top and from the bottom, by row and then eigenvalue.
    double[][] down = new double[size][size];
    double[][] up = new double[size][size];
    double[] none = new double[size];
    for (int k = 0; k < size - 1; k++) {
      eliminate(
          diagonal[k],
          values,
          k == 0 ? 0 : beside[k - 1],
          k == 0 ? none : down[k - 1],
          beside[k],
          down[k]);
    }
    for (int k = size - 1; k > 0; k--) {
      eliminate(
          diagonal[k], values, beside[k], k == size - 1 ? none : up[k + 1], beside[k - 1], up[k]);
    }
    int[] twists = twists(values, down, up);
    Matrix vectors = Matrix.zeros(size, size);
    for (int j = 0; j < size; j++) {
      double[] vector = new double[size];
      vector[twists[j]] = 1;
      for (int k = twists[j] - 1; k >= 0; k--) {
        vector[k] = -down[k][j] * vector[k + 1];
      }
      for (int k = twists[j] + 1; k < size; k++) {
        vector[k] = -up[k][j] * vector[k - 1];
      }
      for (int i = j - 1; i >= 0 && values[j] - values[i] < NEIGHBOURING * largest(values); i--) {
        double[] neighbour = vectors.row(i);
        Vectors.addScaled(-Vectors.dot(neighbour, vector), neighbour, vector);
      }
      double length = Math.sqrt(Vectors.dot(vector, vector));
      Vectors.addScaled(1 / length, vector, 0, vectors.data(), j * size, size);
    }
    return vectors;
  }

  private boolean hasEigenvectors(double[] values, Matrix vectors) {
    double squares = 0;
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        double residual =
            (diagonal[k] - values[j]) * vectors.get(j, k)
                + (k > 0 ? beside[k - 1] * vectors.get(j, k - 1) : 0)
                + (k < size - 1 ? beside[k] * vectors.get(j, k + 1) : 0);
        squares += residual * residual;
      }
    }
    return Math.sqrt(squares) < MOST_RESIDUAL * size * largest(values);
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
  }

  /** For each eigenvalue, the row in which the two eliminations meet with the least pivot. */
  private int[] twists(double[] values, double[][] down, double[][] up) {
    int[] twists = new int[size];
    double[] least = new double[size];
    Arrays.fill(least, Double.POSITIVE_INFINITY);
    for (int k = 0; k < size; k++) {
      double[] pivots = new double[size];
      Arrays.fill(pivots, diagonal[k]);
      Vectors.addScaled(-1, values, pivots);
      if (k > 0) {
        Vectors.addScaled(-beside[k - 1], down[k - 1], pivots);
      }
      if (k < size - 1) {
        Vectors.addScaled(-beside[k], up[k + 1], pivots);
      }
      for (int j = 0; j < size; j++) {
        if (Math.abs(pivots[j]) < least[j]) {
          least[j] = Math.abs(pivots[j]);
          twists[j] = k;
        }
      }
    }
    return twists;
  }
}
