package discern.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A message between the Python package and the running engine: a mark, a 4-byte length, that much
 * JSON, and then the bytes of each array that its key {@code arrays} lists. The mark lets Python
 * pass over whatever a native library prints.
 */
record PipeMessage(ObjectNode head, Map<String, Array> arrays) {
  private static final byte[] MARK = "\0discern".getBytes(StandardCharsets.US_ASCII);
  private static final String ARRAYS = "arrays";
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(Integer.MAX_VALUE).build())
              .build());

  /**
   * Little-endian numbers, with the last axis running fastest.
   *
   * @param type {@code float64}, {@code int64} or {@code bytes}
   */
  record Array(String type, int[] shape, byte[] bytes) {
    ByteBuffer buffer() {
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** An empty message about the request that has this number. */
  static PipeMessage about(long id) {
    return new PipeMessage(JSON.createObjectNode().put("id", id), new LinkedHashMap<>());
  }

  long id() {
    return head.path("id").asLong();
  }

  /** The next message. An array that the heap has no room for is left out. */
  static PipeMessage read(DataInputStream in) throws IOException {
    in.readFully(new byte[MARK.length]);
    byte[] text = new byte[in.readInt()];
    in.readFully(text);
    PipeMessage message = new PipeMessage((ObjectNode) JSON.readTree(text), new LinkedHashMap<>());
    for (JsonNode array : message.head.path(ARRAYS)) {
      int[] shape = new int[array.path("shape").size()];
      for (int axis = 0; axis < shape.length; axis++) {
        shape[axis] = array.path("shape").path(axis).asInt();
      }
      long size = array.path("size").asLong();
      try {
        byte[] bytes = new byte[(int) Math.min(size, Integer.MAX_VALUE)];
        in.readFully(bytes);
        message.arrays.put(
            array.path("name").asText(), new Array(array.path("type").asText(), shape, bytes));
      } catch (OutOfMemoryError e) {
        in.skipNBytes(size);
      }
    }
    return message;
  }

  /** Whether it has every array that was sent. */
  boolean isWhole() {
    return arrays.size() == head.path(ARRAYS).size();
  }

  void write(DataOutputStream out) throws IOException {
    ArrayNode listed = head.putArray(ARRAYS);
    arrays.forEach(
        (name, array) -> {
          ObjectNode entry = listed.addObject().put("name", name).put("type", array.type);
          ArrayNode shape = entry.put("size", array.bytes.length).putArray("shape");
          for (int extent : array.shape) {
            shape.add(extent);
          }
        });
    byte[] text = JSON.writeValueAsBytes(head);
    out.write(MARK);
    out.writeInt(text.length);
    out.write(text);
    for (Array array : arrays.values()) {
      out.write(array.bytes);
    }
    out.flush();
  }
}
