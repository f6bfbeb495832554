package discern.linalg;

import java.lang.ref.WeakReference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/**
 * The native memory through which one thread passes operands to OpenBLAS, in a few numbered slots.
 * JNI would allocate and copy arrays on every call, and a fixed alignment keeps results equal to
 * the last bit from run to run.
 */
final class NativeBuffers {
  private static final int ALIGNMENT = 64;
  private static final int MOST_DOUBLES = (Integer.MAX_VALUE - 2 * ALIGNMENT) / Double.BYTES;
  private static final ThreadLocal<NativeBuffers> OWN = ThreadLocal.withInitial(NativeBuffers::new);

  private final Memory[] slots = new Memory[3];

  /** The factor that is still in the first slot, if any: solves come in runs. */
  private WeakReference<double[][]> factor = new WeakReference<>(null);

  /** One stretch of native memory, seen in both precisions. */
  private record Memory(DoubleBuffer doubles, FloatBuffer singles) {}

  private NativeBuffers() {}

  static DoubleBuffer load(int slot, double[] values) {
    return buffer(slot, values.length).put(0, values);
  }

  static FloatBuffer load(int slot, float[] values) {
    return singles(slot, values.length).put(0, values);
  }

  static DoubleBuffer buffer(int slot, int length) {
    return OWN.get().memory(slot, length).doubles;
  }

  static FloatBuffer singles(int slot, int length) {
    return OWN.get().memory(slot, length / 2 + 1).singles;
  }

  /** The first slot, with an upper triangular factor in it. */
  static DoubleBuffer loadFactor(double[][] u) {
    int n = u.length;
    NativeBuffers buffers = OWN.get();
    if (!buffers.factor.refersTo(u)) {
      DoubleBuffer factor = buffer(0, n * n);
      for (int j = 0; j < n; j++) {
        factor.put(j * n, u[j]);
      }
      buffers.factor = new WeakReference<>(u);
    }
    return buffers.slots[0].doubles;
  }

  /** Copies out the factor that has been computed in the first slot. */
  static void storeFactor(double[][] u) {
    NativeBuffers buffers = OWN.get();
    DoubleBuffer factor = buffers.slots[0].doubles;
    for (int j = 0; j < u.length; j++) {
      factor.get(j * u.length, u[j]);
    }
    buffers.factor = new WeakReference<>(u);
  }

  static void storeUpper(DoubleBuffer from, int n, double[] to) {
    for (int j = 0; j < n; j++) {
      from.get(j * n, to, j * n, j + 1);
    }
  }

  private Memory memory(int slot, int doubles) {
    if (slot == 0) {
      factor.clear();
    }
    if (slots[slot] == null || slots[slot].doubles.capacity() < doubles) {
      if (doubles > MOST_DOUBLES) {
        throw new IllegalArgumentException("a matrix of " + doubles + " values is too large");
      }
      int capacity = (int) Math.min(MOST_DOUBLES, doubles + doubles / 4L);
      ByteBuffer bytes =
          ByteBuffer.allocateDirect(capacity * Double.BYTES + 2 * ALIGNMENT)
              .alignedSlice(ALIGNMENT)
              .order(ByteOrder.nativeOrder());
      slots[slot] = new Memory(bytes.asDoubleBuffer(), bytes.asFloatBuffer());
    }
    return slots[slot];
  }
}
