package discern.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes one recording in each binary format, from the formats' specifications. An event starts
 * each record, with the labels 1 and 2 in turn, so that its epochs are its records.
 *
 * @param samples by record, channel and time, in half microvolts
 */
record Writers(short[][][] samples) {
  int records() {
    return samples.length;
  }

  int channels() {
    return samples[0].length;
  }

  /** The samples in a record, which lasts a second. */
  int rate() {
    return samples[0][0].length;
  }

  private ByteBuffer buffer(ByteOrder order) {
    return ByteBuffer.allocate(8192 + records() * (200 + channels() * rate() * 8)).order(order);
  }

  private static byte[] written(ByteBuffer buffer) {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private static void text(ByteBuffer out, int width, Object value) {
    out.put(
        String.format(Locale.ROOT, "%-" + width + "s", value)
            .getBytes(StandardCharsets.ISO_8859_1));
  }

  private static void texts(ByteBuffer out, int count, int width, IntFunction<Object> value) {
    IntStream.range(0, count).forEach(i -> text(out, width, value.apply(i)));
  }

  byte[] edf(boolean bdf) {
    int n = channels();
    ByteBuffer out = buffer(ByteOrder.LITTLE_ENDIAN);
    text(out, 184, bdf ? "ÿBIOSEMI" : "0");
    text(out, 8, 256 * (n + 2));
    text(out, 44, bdf ? "BDF+C" : "EDF+C");
    text(out, 8, records());
    text(out, 8, 1);
    text(out, 4, n + 1);
    texts(out, n + 1, 16, c -> c < n ? "E" + c : bdf ? "BDF Annotations" : "EDF Annotations");
    texts(out, n + 1, 80, c -> "");
    for (String value : new String[] {"mV", "-16.384", "16.3835", "-32768", "32767"}) {
      texts(out, n + 1, 8, c -> value);
    }
    texts(out, n + 1, 80, c -> "");
    texts(out, n + 1, 8, c -> c < n ? rate() : bdf ? 10 : 15);
    texts(out, n + 1, 32, c -> "");
    for (int r = 0; r < records(); r++) {
      for (short[] channel : samples[r]) {
        for (short value : channel) {
          out.putShort(value).put(bdf ? new byte[] {(byte) (value >> 15)} : new byte[0]);
        }
      }
      String lists = "+" + r + "\24\24\0+" + r + "\24" + (1 + r % 2) + "\24";
      out.put(Arrays.copyOf(lists.getBytes(StandardCharsets.UTF_8), 30));
    }
    return written(out);
  }

  byte[] gdf() {
    int n = channels();
    ByteBuffer out = buffer(ByteOrder.LITTLE_ENDIAN);
    text(out, 184, "GDF 2.51");
    out.putShort((short) (n + 1)).position(236);
    out.putLong(records()).putDouble(1).putInt(n);
    texts(out, n, 16, c -> "E" + c);
    for (int c = 0; c < n; c++) {
      out.putShort(256 + 102 * n + 2 * c, (short) 4275);
      out.putDouble(256 + 112 * n + 8 * c, 1).putDouble(256 + 128 * n + 8 * c, 2);
      out.putInt(256 + 216 * n + 4 * c, rate()).putInt(256 + 220 * n + 4 * c, c % 2 == 0 ? 3 : 17);
    }
    out.position(256 * (n + 1));
    for (short[][] record : samples) {
      for (int c = 0; c < n; c++) {
        for (short value : record[c]) {
          if (c % 2 == 0) {
            out.putShort(value);
          } else {
            out.putDouble(value);
          }
        }
      }
    }
    // The event table counts at twice the signals' rate.
    out.putInt(1 | (records() << 8)).putFloat(2f * rate());
    IntStream.range(0, records()).forEach(r -> out.putInt(1 + 2 * r * rate()));
    IntStream.range(0, records()).forEach(r -> out.putShort((short) (1 + r % 2)));
    return written(out);
  }

  void brainVision(Folder folder, boolean vectorized, boolean bigEndian) {
    ByteBuffer out = buffer(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    int length = records() * rate();
    for (int i = 0; i < length * channels(); i++) {
      int t = vectorized ? i % length : i / channels();
      out.putShort(samples[t / rate()][vectorized ? i / length : i % channels()][t % rate()]);
    }
    String header =
        """
        Brain Vision Data Exchange Header File Version 1.0
        [Common Infos]
        DataFile=a.eeg
        MarkerFile=a.vmrk
        DataOrientation=%s
        NumberOfChannels=%s
        SamplingInterval=%s
        [Binary Infos]
        BinaryFormat=INT_16
        UseBigEndianOrder=%s
        [Channel Infos]
        """
            .formatted(
                vectorized ? "VECTORIZED" : "MULTIPLEXED",
                channels(),
                1e6 / rate(),
                bigEndian ? "YES" : "NO");
    folder
        .with("a.eeg", written(out))
        .with("a.vhdr", header + lines(channels(), c -> "Ch" + (c + 1) + "=E" + c + ",,500,nV"))
        .with(
            "a.vmrk",
            "Brain Vision Data Exchange Marker File\n[Marker Infos]\n"
                + lines(
                    records(),
                    r -> "Mk" + r + "=Stimulus,S  " + (1 + r % 2) + "," + (1 + r * rate())));
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\r\n"));
  }

  byte[] fif() {
    ByteBuffer out = buffer(ByteOrder.BIG_ENDIAN);
    tag(out, 100, 31, 20).put(new byte[20]);
    tag(out, 104, 3, 4).putInt(101);
    tag(out, 201, 4, 4).putFloat(rate());
    for (int c = 0; c < channels(); c++) {
      tag(out, 203, 30, 96).putInt(c).putInt(c).putInt(2).putFloat(1).putFloat(0.5f);
      out.put(new byte[52]).putInt(0).putInt(0);
      text(out, 16, "E" + c);
    }
    tag(out, 105, 3, 4).putInt(101);
    tag(out, 104, 3, 4).putInt(373);
    tag(out, 104, 3, 4).putInt(361);
    tag(out, 3561, 3, 12 * records());
    IntStream.range(0, records()).forEach(r -> out.putInt(r * rate()).putInt(0).putInt(1 + r % 2));
    tag(out, 105, 3, 4).putInt(361);
    tag(out, 208, 3, 4).putInt(0);
    tag(out, 209, 3, 4).putInt(rate() - 1);
    tag(out, 302, 0x40000004, 4 * records() * channels() * rate() + 16);
    IntStream.range(0, records() * channels() * rate()).forEach(i -> out.putFloat(inRowOrder(i)));
    out.putInt(rate()).putInt(channels()).putInt(records()).putInt(3);
    tag(out, 105, 3, 4).putInt(373);
    return written(out);
  }

  private static ByteBuffer tag(ByteBuffer out, int kind, int type, int size) {
    return out.putInt(kind).putInt(type).putInt(size).putInt(0);
  }

  private short inRowOrder(int i) {
    return samples[i / rate() / channels()][i / rate() % channels()][i % rate()];
  }

  byte[] npy(boolean fortran, boolean bigEndian) {
    String header =
        "{'descr': '%sf4', 'fortran_order': %s, 'shape': (%s, %s, %s)}\n"
            .formatted(
                bigEndian ? ">" : "<", fortran ? "True" : "False", records(), channels(), rate());
    ByteBuffer out = buffer(ByteOrder.LITTLE_ENDIAN);
    text(out, 8, "\u0093NUMPY\2\0");
    text(out.putInt(header.length()), 1, header);
    out.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < records() * channels() * rate(); i++) {
      out.putFloat(
          0.5f
              * (fortran
                  ? samples[i % records()][i / records() % channels()][i / records() / channels()]
                  : inRowOrder(i)));
    }
    return written(out);
  }
}
