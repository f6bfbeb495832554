package discern.model.python;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.data.Epochs;
import discern.data.Layout;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/**
 * What passes between the engine and a worker: JSON, and with it at most one array of doubles.
 *
 * @param values the array that the key {@code shape} describes, in the engine's order of features
 */
record WorkerMessage(JsonNode head, double[] values) {
  static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());
  private static final String SHAPE = "shape";

  static ObjectNode asking(String what) {
    return JSON.createObjectNode().put("do", what);
  }

  int extent(int axis) {
    return head.path(SHAPE).path(axis).asInt();
  }

  /** Adds the shape of some epochs to a request. */
  static ObjectNode shaped(ObjectNode head, Epochs epochs, boolean flat) {
    Layout layout = epochs.layout();
    ArrayNode shape = head.putArray(SHAPE).add(epochs.size());
    if (flat) {
      shape.add(layout.features());
    } else {
      shape.add(layout.channels()).add(layout.length());
    }
    return head;
  }

  /** Epochs go channel by channel, as NumPy holds (epoch, channel, time). */
  static void write(DataOutputStream out, JsonNode head, @Nullable Epochs epochs, byte[] buffer)
      throws IOException {
    byte[] text = JSON.writeValueAsBytes(head);
    out.writeInt(text.length);
    out.write(text);
    if (epochs != null) {
      double[] values = epochs.features().data();
      int width = epochs.layout().features();
      double[] row = new double[width];
      DoubleBuffer view = doubles(buffer);
      for (int epoch = 0; epoch < epochs.size(); epoch++) {
        byChannel(values, epoch * width, epochs.layout(), row);
        for (int done = 0; done < width; ) {
          int count = Math.min(width - done, view.remaining());
          view.put(row, done, count);
          done += count;
          if (!view.hasRemaining()) {
            out.write(buffer);
            view.clear();
          }
        }
      }
      out.write(buffer, 0, view.position() * Double.BYTES);
    }
    out.flush();
  }

  private static void byChannel(double[] values, int from, Layout layout, double[] row) {
    int channels = layout.channels();
    int length = layout.length();
    if (length == 1) {
      System.arraycopy(values, from, row, 0, channels);
      return;
    }
    for (int channel = 0; channel < channels; channel++) {
      for (int point = 0; point < length; point++) {
        row[channel * length + point] = values[from + point * channels + channel];
      }
    }
  }

  static WorkerMessage read(DataInputStream in, byte[] buffer) throws IOException {
    byte[] text = new byte[in.readInt()];
    in.readFully(text);
    JsonNode head = JSON.readTree(text);
    int count = head.has(SHAPE) ? 1 : 0;
    for (JsonNode extent : head.path(SHAPE)) {
      count = Math.multiplyExact(count, extent.asInt());
    }
    double[] values = new double[count];
    for (int done = 0; done < count; ) {
      int part = Math.min(count - done, buffer.length / Double.BYTES);
      in.readFully(buffer, 0, part * Double.BYTES);
      doubles(buffer).get(values, done, part);
      done += part;
    }
    return new WorkerMessage(head, values);
  }

  private static DoubleBuffer doubles(byte[] buffer) {
    return ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
