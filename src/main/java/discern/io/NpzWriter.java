package discern.io;

import discern.linalg.Matrix;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes named arrays to a file that {@code numpy.load} reads: a ZIP archive of NPY files. */
public final class NpzWriter implements AutoCloseable {
  private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
  private static final int ALIGNMENT = 64;
  private static final int BUFFER_BYTES = 1 << 16;

  private final Location file;
  private final ZipOutputStream zip;

  public NpzWriter(Location file) {
    this.file = file;
    this.zip = new ZipOutputStream(new BufferedOutputStream(file.create(), BUFFER_BYTES));
    zip.setLevel(Deflater.NO_COMPRESSION);
  }

  public void add(String name, Matrix matrix) {
    add(name, i -> matrix.data()[(int) i], matrix.rows(), matrix.cols());
  }

  public void add(String name, double[] values) {
    add(name, i -> values[(int) i], values.length);
  }

  /** Adds doubles of any shape, given by their position; the last axis varies fastest. */
  public void add(String name, LongToDoubleFunction values, int... shape) {
    write(name, "<f8", shape, i -> Double.doubleToRawLongBits(values.applyAsDouble(i)));
  }

  public void add(String name, int[] values) {
    write(name, "<i8", new int[] {values.length}, i -> values[(int) i]);
  }

  private void write(String name, String type, int[] shape, LongUnaryOperator bits) {
    String header =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s)}"
            .formatted(
                type, Arrays.stream(shape).mapToObj(n -> n + ",").collect(Collectors.joining()));
    header +=
        " ".repeat(Math.floorMod(-(MAGIC.length + Short.BYTES + header.length() + 1), ALIGNMENT))
            + "\n";
    ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    buffer
        .put(MAGIC)
        .putShort((short) header.length())
        .put(header.getBytes(StandardCharsets.US_ASCII));
    long count = Arrays.stream(shape).asLongStream().reduce(1, Math::multiplyExact);
    try {
      zip.putNextEntry(new ZipEntry(name + ".npy"));
      for (long i = 0; i < count; i++) {
        if (!buffer.hasRemaining()) {
          zip.write(buffer.array());
          buffer.clear();
        }
        buffer.putLong(bits.applyAsLong(i));
      }
      zip.write(buffer.array(), 0, buffer.position());
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  @Override
  public void close() {
    try {
      zip.close();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }
}
