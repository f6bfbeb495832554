package discern.io.array;

import discern.api.Internal;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes arrays that {@code numpy.load} reads without unpickling. */
@Internal
public final class NpzWriter implements AutoCloseable {
  private static final int ALIGNMENT = 64;
  private static final int PREAMBLE = 10;

  private final ZipOutputStream zip;

  public NpzWriter(OutputStream out) {
    zip = new ZipOutputStream(new BufferedOutputStream(out));
    zip.setLevel(Deflater.NO_COMPRESSION);
  }

  /** Starts an array of doubles, whose values are then appended with the last axis fastest. */
  public void begin(String name, long... shape) throws IOException {
    header(name, "<f8", shape);
  }

  public void append(double... values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    zip.write(bytes.array());
  }

  public void integers(String name, long[] values) throws IOException {
    header(name, "<i8", values.length);
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Long.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(values);
    zip.write(bytes.array());
  }

  public void strings(String name, List<String> values) throws IOException {
    int width = Math.max(1, values.stream().mapToInt(String::length).max().orElse(0));
    header(name, "<U" + width, values.size());
    Charset wide = Charset.forName("UTF-32LE");
    for (String value : values) {
      zip.write(Arrays.copyOf(value.getBytes(wide), 4 * width));
    }
  }

  /** Adds a file that is no array. */
  public void file(String name, byte[] bytes) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTime(0);
    zip.putNextEntry(entry);
    zip.write(bytes);
  }

  private void header(String name, String type, long... shape) throws IOException {
    file(name + ".npy", new byte[0]);
    String axes = Arrays.stream(shape).mapToObj(n -> n + ",").collect(Collectors.joining(" "));
    String text = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + axes + "), }";
    text += " ".repeat(Math.floorMod(-(PREAMBLE + text.length() + 1), ALIGNMENT)) + "\n";
    zip.write(
        ByteBuffer.allocate(PREAMBLE)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put((byte) 0x93)
            .put("NUMPY".getBytes(StandardCharsets.US_ASCII))
            .putShort((short) 1)
            .putShort((short) text.length())
            .array());
    zip.write(text.getBytes(StandardCharsets.US_ASCII));
  }

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
