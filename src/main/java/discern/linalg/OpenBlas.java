package discern.linalg;

import static discern.linalg.NativeBuffers.buffer;
import static discern.linalg.NativeBuffers.load;
import static discern.linalg.NativeBuffers.loadFactor;
import static discern.linalg.NativeBuffers.singles;
import static discern.linalg.NativeBuffers.storeFactor;
import static discern.linalg.NativeBuffers.storeUpper;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import org.bytedeco.openblas.global.openblas;

/**
 * The OpenBLAS inside the jar, on one thread per caller. Operands pass through a {@link
 * NativeBuffers}.
 */
final class OpenBlas implements Blas {
  private static final int COLUMN_MAJOR = openblas.CblasColMajor;

  /** Loads the native library, or throws a LinkageError. */
  OpenBlas() {
    BundledLibrary.load();
    openblas.blas_set_num_threads(1);
  }

  @Override
  public String name() {
    return "openblas";
  }

  @Override
  public void gemm(
      boolean transA, boolean transB, int m, int n, int k, double[] a, double[] b, double[] c) {
    DoubleBuffer out = buffer(2, c.length);
    openblas.cblas_dgemm(
        COLUMN_MAJOR,
        flag(transA),
        flag(transB),
        m,
        n,
        k,
        1,
        load(0, a),
        transA ? k : m,
        load(1, b),
        transB ? n : k,
        0,
        out,
        m);
    out.get(0, c);
  }

  @Override
  public void syrk(boolean trans, int n, int k, double[] a, double[] c) {
    storeUpper(syrk(trans, n, k, load(1, a)), n, c);
  }

  @Override
  public void syrkOfColumns(Matrix rows, int from, int n, double[] c) {
    DoubleBuffer columns = buffer(1, rows.rows() * n);
    for (int i = 0; i < rows.rows(); i++) {
      columns.put(i * n, rows.data(), i * rows.cols() + from, n);
    }
    storeUpper(syrk(false, n, rows.rows(), columns), n, c);
  }

  private static DoubleBuffer syrk(boolean trans, int n, int k, DoubleBuffer a) {
    DoubleBuffer c = buffer(0, n * n);
    openblas.cblas_dsyrk(
        COLUMN_MAJOR, openblas.CblasUpper, flag(trans), n, k, 1, a, trans ? k : n, 0, c, n);
    return c;
  }

  @Override
  public boolean potrf(double[] a, double[] shift, double[][] u) {
    int n = u.length;
    DoubleBuffer matrix = buffer(0, a.length);
    for (int j = 0; j < n; j++) {
      matrix.put(j * n, a, j * n, j).put(j * n + j, a[j * n + j] - shift[j]);
    }
    return factor(n, matrix, u);
  }

  @Override
  public boolean potrfOfGram(Matrix rows, double[] factors, double shift, double[][] u) {
    int n = rows.rows();
    int k = factors.length;
    DoubleBuffer scaled = buffer(1, n * k);
    double[] row = new double[k];
    for (int i = 0; i < n; i++) {
      System.arraycopy(rows.data(), i * rows.cols(), row, 0, k);
      Vectors.multiply(factors, row);
      scaled.put(i * k, row);
    }
    DoubleBuffer gram = syrk(true, n, k, scaled);
    for (int j = 0; j < n; j++) {
      gram.put(j * n + j, gram.get(j * n + j) - shift);
    }
    return factor(n, gram, u);
  }

  @Override
  public Optional<Consumer<float[]>> roughInverse(int n, double[] a, double ridge, double scale) {
    FloatBuffer factor = singles(0, a.length);
    float[] column = new float[n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < j; i++) {
        column[i] = (float) (scale * a[j * n + i]);
      }
      column[j] = (float) (scale * (a[j * n + j] + ridge));
      factor.put(j * n, column, 0, j + 1);
    }
    if (openblas.LAPACKE_spotrf_work(COLUMN_MAJOR, (byte) 'U', n, factor, n) != 0) {
      return Optional.empty();
    }
    return Optional.of(
        b -> {
          FloatBuffer x = load(1, b);
          int upper = openblas.CblasUpper;
          openblas.cblas_strsv(
              COLUMN_MAJOR, upper, flag(true), openblas.CblasNonUnit, n, factor, n, x, 1);
          openblas.cblas_strsv(
              COLUMN_MAJOR, upper, flag(false), openblas.CblasNonUnit, n, factor, n, x, 1);
          x.get(0, b);
        });
  }

  private static boolean factor(int n, DoubleBuffer matrix, double[][] u) {
    if (openblas.LAPACKE_dpotrf_work(COLUMN_MAJOR, (byte) 'U', n, matrix, n) != 0) {
      return false;
    }
    storeFactor(u);
    return true;
  }

  @Override
  public void trsm(boolean trans, double[][] u, int m, double[] b) {
    int n = u.length;
    DoubleBuffer factor = loadFactor(u);
    DoubleBuffer solution = load(1, b);
    int upper = openblas.CblasUpper;
    int diagonal = openblas.CblasNonUnit;
    if (m == 1) {
      openblas.cblas_dtrsv(COLUMN_MAJOR, upper, flag(trans), diagonal, n, factor, n, solution, 1);
    } else {
      int left = openblas.CblasLeft;
      openblas.cblas_dtrsm(
          COLUMN_MAJOR, left, upper, flag(trans), diagonal, n, m, 1, factor, n, solution, n);
    }
    solution.get(0, b);
  }

  @Override
  public boolean syevd(boolean vectors, int n, double[] a, double[] ascendingValues) {
    DoubleBuffer matrix = load(0, a);
    DoubleBuffer values = buffer(1, n);
    byte job = (byte) (vectors ? 'V' : 'N');
    int info = openblas.LAPACKE_dsyevd(COLUMN_MAJOR, job, (byte) 'U', n, matrix, n, values);
    if (vectors) {
      matrix.get(0, a);
    }
    values.get(0, ascendingValues);
    return info == 0;
  }

  @Override
  public void sgemm(boolean transA, boolean transB, int n, float[] a, float[] b, float[] c) {
    sgemm(transA, transB, n, load(0, a), load(1, b), singles(2, c.length)).get(0, c);
  }

  @Override
  public void congruence(boolean trans, int n, float[] u, float[] a, float[] c) {
    FloatBuffer basis = load(0, u);
    FloatBuffer matrix = load(1, a);
    FloatBuffer half = sgemm(trans, false, n, basis, matrix, singles(2, c.length));
    sgemm(false, !trans, n, half, basis, matrix).get(0, c);
  }

  private static FloatBuffer sgemm(
      boolean transA, boolean transB, int n, FloatBuffer a, FloatBuffer b, FloatBuffer c) {
    openblas.cblas_sgemm(COLUMN_MAJOR, flag(transA), flag(transB), n, n, n, 1, a, n, b, n, 0, c, n);
    return c;
  }

  private static int flag(boolean transposed) {
    return transposed ? openblas.CblasTrans : openblas.CblasNoTrans;
  }
}
