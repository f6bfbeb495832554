package discern.io.format;

import com.google.auto.service.AutoService;
import discern.config.Settings;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.Format;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** EDF and EDF+ files whose channels share one sample rate. */
@AutoService(Format.class)
public final class EdfFormat implements Format {
  @Override
  public List<String> endings() {
    return List.of(".edf");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    byte[] bytes = file.bytes();
    try {
      return parse(file, bytes);
    } catch (IndexOutOfBoundsException | NumberFormatException e) {
      throw file.refuse("truncated, or not an EDF file.");
    }
  }

  private static Contents parse(DataFile file, byte[] bytes) {
    int records = Integer.parseInt(text(bytes, 236, 8));
    int count = Integer.parseInt(text(bytes, 252, 4));
    int[] starts = new int[count + 1];
    List<Integer> signals = new ArrayList<>();
    List<Integer> notes = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      starts[c + 1] = starts[c] + 2 * Integer.parseInt(text(bytes, 256 + 216 * count + 8 * c, 8));
      (text(bytes, 256 + 16 * c, 16).equals("EDF Annotations") ? notes : signals).add(c);
    }
    int header = 256 * (count + 1);
    Objects.checkIndex(header + (long) records * starts[count] - 1, bytes.length);
    int each = (starts[signals.get(0) + 1] - starts[signals.get(0)]) / 2;
    if (signals.stream().anyMatch(c -> starts[c + 1] - starts[c] != 2 * each)) {
      throw file.refuse("its channels have mixed sample rates.");
    }
    double rate = each / Double.parseDouble(text(bytes, 244, 8));
    List<Contents.Event> events = new ArrayList<>();
    for (int r = 0; r < records; r++) {
      for (int c : notes) {
        int at = header + r * starts[count] + starts[c];
        for (String list :
            new String(bytes, at, starts[c + 1] - starts[c], StandardCharsets.UTF_8)
                .split("\0+", -1)) {
          String[] parts = list.split("\u0014", -1);
          for (int p = 1; p < parts.length; p++) {
            if (!parts[p].isEmpty()) {
              double onset = Double.parseDouble(parts[0].split("\u0015", -1)[0]);
              events.add(new Contents.Event((long) Math.rint(onset * rate), parts[p]));
            }
          }
        }
      }
    }
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    return new Contents.Continuous(
        signals.stream().map(c -> text(bytes, 256 + 16 * c, 16)).toList(),
        rate,
        signal -> {
          int c = signals.get(signal);
          double[] range = new double[4];
          Arrays.setAll(
              range, i -> Double.parseDouble(text(bytes, 256 + (104 + 8 * i) * count + 8 * c, 8)));
          double unit =
              Map.of("V", 1e6, "mV", 1e3)
                  .getOrDefault(text(bytes, 256 + 96 * count + 8 * c, 8), 1.0);
          double gain = (range[1] - range[0]) / (range[3] - range[2]);
          double[] values = new double[records * each];
          Arrays.setAll(
              values,
              t ->
                  unit
                      * (range[0]
                          + gain
                              * (buffer.getShort(
                                      header + t / each * starts[count] + starts[c] + t % each * 2)
                                  - range[2])));
          return values;
        },
        events);
  }

  private static String text(byte[] bytes, int at, int length) {
    return new String(bytes, at, length, StandardCharsets.ISO_8859_1).trim();
  }
}
