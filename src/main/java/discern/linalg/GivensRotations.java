package discern.linalg;

/**
 * Plane rotations of the columns of a lower triangular L, stored row by row. They leave LLᵀ as it
 * is, and bring L back to a triangle after a change of rank one (Gill et al. 1974).
 */
final class GivensRotations {
  private GivensRotations() {}

  /** Overwrites L by the Cholesky factor of LLᵀ + ccᵀ. */
  static void addColumn(double[] l, double[] column) {
    int n = column.length;
    double[] cosines = new double[n];
    double[] sines = new double[n];
    for (int i = 0; i < n; i++) {
      double rest = column[i];
      for (int j = 0; j < i; j++) {
        double old = l[i * n + j];
        l[i * n + j] = cosines[j] * old + sines[j] * rest;
        rest = cosines[j] * rest - sines[j] * old;
      }
      double pivot = l[i * n + i];
      l[i * n + i] = Math.sqrt(pivot * pivot + rest * rest);
      cosines[i] = pivot / l[i * n + i];
      sines[i] = rest / l[i * n + i];
    }
  }

  /**
   * Rotates (L 0) + vuᵀ until the whole change lies in the first column, and returns that column. L
   * is overwritten by the others, which again form a triangle.
   */
  static double[] gather(double[] l, double[] v, double[] u) {
    int n = v.length;
    double[] cosines = new double[n];
    double[] sines = new double[n];
    double length = u[n];
    double squared = length * length;
    for (int j = n - 1; j >= 0; j--) {
      squared += u[j] * u[j];
      double longer = Math.sqrt(squared);
      cosines[j] = longer > 0 ? u[j] / longer : 1;
      sines[j] = longer > 0 ? length / longer : 0;
      length = longer;
    }
    double[] first = new double[n];
    for (int i = 0; i < n; i++) {
      double carried = 0;
      for (int j = i; j >= 0; j--) {
        double old = l[i * n + j];
        l[i * n + j] = cosines[j] * carried - sines[j] * old;
        carried = cosines[j] * old + sines[j] * carried;
      }
      first[i] = carried + length * v[i];
    }
    return first;
  }
}
