package discern.io;

import discern.linalg.Matrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** An XDF file in the making. An amplifier's samples are their own true times in milliseconds. */
final class XdfRecorder {
  private final ByteBuffer out =
      ByteBuffer.allocate(1 << 20)
          .order(ByteOrder.LITTLE_ENDIAN)
          .put("XDF:".getBytes(StandardCharsets.UTF_8));
  private int streams;
  private String lag = "0";

  /** Gives the streams that follow this offset_mean. */
  XdfRecorder lagging(double seconds) {
    lag = "" + seconds;
    return this;
  }

  XdfRecorder stream(String name, String type, int rate, double[] stamps, double[] values) {
    return stream(
        name,
        type,
        rate,
        "double64",
        stamps,
        t -> ByteBuffer.allocate(8).order(out.order()).putDouble(values[t]).array());
  }

  XdfRecorder texts(String name, int rate, double[] stamps, IntFunction<String> text) {
    return stream(
        name,
        "Markers",
        rate,
        "string",
        stamps,
        t ->
            ("\1" + (char) text.apply(t).length() + text.apply(t))
                .getBytes(StandardCharsets.ISO_8859_1));
  }

  private XdfRecorder stream(
      String name,
      String type,
      int rate,
      String format,
      double[] stamps,
      IntFunction<byte[]> value) {
    streams++;
    byte[] xml =
        "<info><name>%s</name><type>%s</type><channel_count>1</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><synchronization><offset_mean>%s</offset_mean></synchronization></desc></info>"
            .formatted(name, type, rate, format, lag)
            .getBytes(StandardCharsets.UTF_8);
    chunk(2, xml.length).put(xml);
    chunk(3, 5 + IntStream.range(0, stamps.length).map(t -> 9 + value.apply(t).length).sum())
        .put((byte) 4)
        .putInt(stamps.length);
    for (int t = 0; t < stamps.length; t++) {
      out.put((byte) 8).putDouble(stamps[t]).put(value.apply(t));
    }
    return this;
  }

  XdfRecorder amplifier(double[] times, double[] stamps) {
    return stream("amp", "EEG", 100, stamps, Arrays.stream(times).map(t -> 1000 * t).toArray());
  }

  XdfRecorder markers(double... times) {
    return stream("cues", "Markers", 0, times, Lab.series(times.length, i -> i % 2));
  }

  private ByteBuffer chunk(int tag, int size) {
    return out.put((byte) 8).putLong(size + 6L).putShort((short) tag).putInt(streams);
  }

  Folder into(Folder folder) {
    return folder.with("a.xdf", Arrays.copyOf(out.array(), out.position()));
  }

  /** The true time, in seconds, at which each epoch starts. */
  static double[] firstValues(Loaded loaded) {
    Matrix features = loaded.epochs().features();
    return IntStream.range(0, features.rows())
        .mapToDouble(row -> features.get(row, 0) / 1000)
        .toArray();
  }
}
