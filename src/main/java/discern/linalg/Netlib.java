package discern.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import org.netlib.util.intW;

/**
 * The portable fallback: Spark's netlib in pure Java. It never loads a system library, whose
 * threads and version would be out of our hands.
 */
final class Netlib implements Blas {
  /** Columns per panel in {@link #syrk}: wide enough for dgemm, narrow enough to skip a half. */
  private static final int PANEL = 120;

  private final BLAS blas = JavaBLAS.getInstance();
  private final LAPACK lapack = JavaLAPACK.getInstance();

  Netlib() {
    // The translated LAPACK finds the machine's constants on first use, in static fields.
    lapack.dlamch("E");
  }

  @Override
  public String name() {
    return "netlib";
  }

  @Override
  public void gemm(
      boolean transA, boolean transB, int m, int n, int k, double[] a, double[] b, double[] c) {
    blas.dgemm(
        flag(transA), flag(transB), m, n, k, 1, a, transA ? k : m, b, transB ? n : k, 0, c, m);
  }

  @Override
  public void syrk(boolean trans, int n, int k, double[] a, double[] c) {
    // Netlib's dsyrk is an unblocked translation. Its dgemm is fastest on contiguous dot products.
    double[] columns = trans ? a : Matrix.of(k, n, a).transpose().data();
    for (int from = 0; from < n; from += PANEL) {
      int width = Math.min(PANEL, n - from);
      blas.dgemm(
          "T",
          "N",
          from + width,
          width,
          k,
          1,
          columns,
          0,
          k,
          columns,
          from * k,
          k,
          0,
          c,
          from * n,
          n);
    }
  }

  @Override
  public boolean potrf(double[] a, double[] shift, double[][] u) {
    // Netlib's dpotrf is a plain translation, and takes twice as long as these dot products.
    return Cholesky.factor(a, shift, u);
  }

  @Override
  public void trsm(boolean trans, double[][] u, int m, double[] b) {
    int n = u.length;
    if (m <= Cholesky.FEW_ROWS) {
      Substitution.solve(trans, u, b);
    } else {
      blas.dtrsm("L", "U", flag(trans), "N", n, m, 1, Cholesky.square(u), n, b, n);
    }
  }

  @Override
  public boolean syevd(boolean vectors, int n, double[] a, double[] ascendingValues) {
    String job = vectors ? "V" : "N";
    double[] matrix = vectors ? a : a.clone();
    double[] work = new double[1 + 6 * n + 2 * n * n];
    int[] indices = new int[3 + 5 * n];
    intW info = new intW(0);
    lapack.dsyevd(
        job, "U", n, matrix, n, ascendingValues, work, work.length, indices, indices.length, info);
    return info.val == 0;
  }

  @Override
  public void sgemm(boolean transA, boolean transB, int n, float[] a, float[] b, float[] c) {
    blas.sgemm(flag(transA), flag(transB), n, n, n, 1, a, n, b, n, 0, c, n);
  }

  private static String flag(boolean transposed) {
    return transposed ? "T" : "N";
  }
}
