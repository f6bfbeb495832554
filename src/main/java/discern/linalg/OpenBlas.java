package discern.linalg;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.bytedeco.openblas.global.openblas;

/**
 * The OpenBLAS inside the jar, on one thread per caller.
 *
 * <p>Operands pass through buffers that each thread keeps. JNI would allocate and copy arrays on
 * every call, and a fixed alignment keeps results equal to the last bit from run to run.
 */
final class OpenBlas implements Blas {
  private static final int COLUMN_MAJOR = openblas.CblasColMajor;
  private static final int ALIGNMENT = 64;
  private static final int MOST_DOUBLES = (Integer.MAX_VALUE - 2 * ALIGNMENT) / Double.BYTES;
  private static final ThreadLocal<DoubleBuffer[]> BUFFERS =
      ThreadLocal.withInitial(() -> new DoubleBuffer[3]);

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
    DoubleBuffer out = buffer(1, c.length);
    openblas.cblas_dsyrk(
        COLUMN_MAJOR,
        openblas.CblasUpper,
        flag(trans),
        n,
        k,
        1,
        load(0, a),
        trans ? k : n,
        0,
        out,
        n);
    storeUpper(out, n, c);
  }

  @Override
  public boolean potrf(int n, double[] a, double[] shift, double[] u) {
    DoubleBuffer matrix = buffer(0, a.length);
    for (int j = 0; j < n; j++) {
      matrix.put(j * n, a, j * n, j).put(j * n + j, a[j * n + j] - shift[j]);
    }
    if (openblas.LAPACKE_dpotrf_work(COLUMN_MAJOR, (byte) 'U', n, matrix, n) != 0) {
      return false;
    }
    storeUpper(matrix, n, u);
    return true;
  }

  @Override
  public void trsm(boolean trans, int n, int m, double[] u, double[] b) {
    DoubleBuffer solution = load(1, b);
    openblas.cblas_dtrsm(
        COLUMN_MAJOR,
        openblas.CblasLeft,
        openblas.CblasUpper,
        flag(trans),
        openblas.CblasNonUnit,
        n,
        m,
        1,
        load(0, u),
        n,
        solution,
        n);
    solution.get(0, b);
  }

  @Override
  public boolean syevd(int n, double[] a, double[] ascendingValues) {
    DoubleBuffer matrix = load(0, a);
    DoubleBuffer values = buffer(1, n);
    int info = openblas.LAPACKE_dsyevd(COLUMN_MAJOR, (byte) 'V', (byte) 'U', n, matrix, n, values);
    matrix.get(0, a);
    values.get(0, ascendingValues);
    return info == 0;
  }

  private static void storeUpper(DoubleBuffer from, int n, double[] to) {
    for (int j = 0; j < n; j++) {
      from.get(j * n, to, j * n, j + 1);
    }
  }

  private static int flag(boolean transposed) {
    return transposed ? openblas.CblasTrans : openblas.CblasNoTrans;
  }

  private static DoubleBuffer load(int slot, double[] values) {
    return buffer(slot, values.length).put(0, values);
  }

  private static DoubleBuffer buffer(int slot, int length) {
    DoubleBuffer[] buffers = BUFFERS.get();
    if (buffers[slot] == null || buffers[slot].capacity() < length) {
      if (length > MOST_DOUBLES) {
        throw new IllegalArgumentException("a matrix of " + length + " values is too large");
      }
      int capacity = (int) Math.min(MOST_DOUBLES, length + length / 4L);
      buffers[slot] =
          ByteBuffer.allocateDirect(capacity * Double.BYTES + 2 * ALIGNMENT)
              .alignedSlice(ALIGNMENT)
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
    }
    return buffers[slot];
  }
}
