package discern.linalg;

/**
 * Solves with a lower triangular L in plain Java. It takes four rows of L at a time, so that each
 * element of x that is loaded serves four products. It multiplies by the reciprocals of the pivots,
 * which the processor can find while it still waits for the sums.
 */
final class Substitution {
  private Substitution() {}

  /** As {@link Blas#trsm}: overwrites each vector b in an array by L⁻¹b, or else by L⁻ᵀb. */
  static void solve(boolean forward, double[][] l, double[] vectors) {
    int n = l.length;
    double[] x = vectors.length == n ? vectors : new double[n];
    for (int at = 0; at < vectors.length; at += n) {
      System.arraycopy(vectors, at, x, 0, n);
      if (forward) {
        forward(l, x);
      } else {
        backward(l, x);
      }
      System.arraycopy(x, 0, vectors, at, n);
    }
  }

  private static void forward(double[][] l, double[] x) {
    int odd = x.length % 4;
    for (int i = 0; i < odd; i++) {
      x[i] = (x[i] - Vectors.dot(l[i], 0, x, 0, i)) / l[i][i];
    }
    for (int i = odd; i < x.length; i += 4) {
      forward(l[i], l[i + 1], l[i + 2], l[i + 3], x, i);
    }
  }

  private static void forward(double[] p, double[] q, double[] r, double[] s, double[] x, int i) {
    double a = x[i];
    double b = x[i + 1];
    double c = x[i + 2];
    double d = x[i + 3];
    for (int j = 0; j < i; j++) {
      a -= p[j] * x[j];
      b -= q[j] * x[j];
      c -= r[j] * x[j];
      d -= s[j] * x[j];
    }
    a *= 1 / p[i];
    b = (b - a * q[i]) * (1 / q[i + 1]);
    c = (c - a * r[i] - b * r[i + 1]) * (1 / r[i + 2]);
    d = (d - a * s[i] - b * s[i + 1] - c * s[i + 2]) * (1 / s[i + 3]);
    x[i] = a;
    x[i + 1] = b;
    x[i + 2] = c;
    x[i + 3] = d;
  }

  private static void backward(double[][] l, double[] x) {
    for (int i = x.length - 4; i >= 0; i -= 4) {
      backward(l[i], l[i + 1], l[i + 2], l[i + 3], x, i);
    }
    for (int i = x.length % 4 - 1; i >= 0; i--) {
      x[i] /= l[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= x[i] * l[i][j];
      }
    }
  }

  private static void backward(double[] p, double[] q, double[] r, double[] s, double[] x, int i) {
    double d = x[i + 3] * (1 / s[i + 3]);
    double c = (x[i + 2] - d * s[i + 2]) * (1 / r[i + 2]);
    double b = (x[i + 1] - d * s[i + 1] - c * r[i + 1]) * (1 / q[i + 1]);
    double a = (x[i] - d * s[i] - c * r[i] - b * q[i]) * (1 / p[i]);
    x[i] = a;
    x[i + 1] = b;
    x[i + 2] = c;
    x[i + 3] = d;
    for (int j = 0; j < i; j++) {
      x[j] -= (a * p[j] + b * q[j]) + (c * r[j] + d * s[j]);
    }
  }
}
