package discern.linalg;

import java.util.Arrays;
import java.util.List;

/**
 * The eigenvalues of tridiagonal matrices, by the QR iteration without square roots (Pal, Walker
 * and Kahan, in Parlett's The Symmetric Eigenvalue Problem). Each step of a sweep waits for the
 * divisions of the one before. So several matrices take turns, which the processor overlaps, and
 * each gets exactly the values that it would get alone.
 */
final class QrIteration {
  private static final double ROUNDING = 0x1p-53;
  private static final int MOST_SWEEPS_PER_VALUE = 30;

  private final double[] diagonal;

  /** The squares of the elements beside the diagonal; that at k lies between rows k − 1 and k. */
  private final double[] squares;

  /** The rows after this one have converged. */
  private int last;

  private int sweeps;
  private double shift;

  // The last rotation's squared cosine and sine, and the γ and p of Parlett's notation.
  private double cosine;
  private double sine;
  private double gamma;
  private double pivot;

  private QrIteration(Householder t) {
    diagonal = t.diagonal().clone();
    last = diagonal.length - 1;
    squares = new double[diagonal.length];
    for (int k = 1; k <= last; k++) {
      squares[k] = t.beside()[k - 1] * t.beside()[k - 1];
    }
  }

  /** Each matrix's eigenvalues in ascending order; NaN where they did not converge. */
  static List<double[]> values(List<Householder> matrices) {
    QrIteration[] all = matrices.stream().map(QrIteration::new).toArray(QrIteration[]::new);
    boolean unfinished = true;
    while (unfinished) {
      unfinished = sweep(all);
    }
    for (QrIteration one : all) {
      Arrays.sort(one.diagonal);
    }
    return Arrays.stream(all).map(one -> one.diagonal).toList();
  }

  /** False if nothing was left to do. */
  private static boolean sweep(QrIteration[] all) {
    int longest = 0;
    for (QrIteration one : all) {
      one.begin();
      longest = Math.max(longest, one.last);
    }
    for (int k = 1; k <= longest; k++) {
      for (QrIteration one : all) {
        if (k <= one.last) {
          one.rotate(k);
        }
      }
    }
    for (QrIteration one : all) {
      one.end();
    }
    return longest > 0;
  }

  /** Sets aside what has converged, and takes Wilkinson's shift from the last two rows left. */
  private void begin() {
    while (last > 0
        && squares[last] <= ROUNDING * ROUNDING * Math.abs(diagonal[last] * diagonal[last - 1])) {
      last--;
    }
    if (last > 0 && sweeps++ > MOST_SWEEPS_PER_VALUE * diagonal.length) {
      Arrays.fill(diagonal, Double.NaN);
      last = 0;
    }
    if (last > 0) {
      double half = (diagonal[last - 1] - diagonal[last]) / 2;
      double root = Math.copySign(Math.sqrt(half * half + squares[last]), half);
      shift = diagonal[last] - squares[last] / (half + root);
      cosine = 1;
      sine = 0;
      gamma = diagonal[0] - shift;
      pivot = gamma * gamma;
    }
  }

  /** Rotates rows k − 1 and k. */
  private void rotate(int k) {
    double square = squares[k];
    double length = pivot + square;
    double inverse = 1 / length;
    double c = pivot * inverse;
    double s = square * inverse;
    double next = c * (diagonal[k] - shift) - s * gamma;
    squares[k - 1] = sine * length;
    diagonal[k - 1] = gamma + (diagonal[k] - next);
    pivot = c != 0 ? next * next / c : cosine * square;
    cosine = c;
    sine = s;
    gamma = next;
  }

  private void end() {
    if (last > 0) {
      squares[last] = sine * pivot;
      diagonal[last] = shift + gamma;
    }
  }
}
