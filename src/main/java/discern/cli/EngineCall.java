package discern.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.InputException;
import java.util.Arrays;
import java.util.Objects;

/**
 * One request of the Python package, and the reply that is being made for it. Each has a thread of
 * its own, so a held object that changes needs a lock.
 */
final class EngineCall {
  private final EngineServer server;
  private final PipeMessage request;
  private final PipeMessage reply;
  private final ObjectNode fields;
  private final ObjectNode handles;

  EngineCall(EngineServer server, PipeMessage request) {
    this.server = server;
    this.request = request;
    this.reply = PipeMessage.about(request.id());
    this.fields = reply.head().putObject("reply");
    this.handles = reply.head().putObject("handles");
  }

  /** An argument that is no array; a missing node if it was not given. */
  JsonNode get(String name) {
    return request.head().path("fields").path(name);
  }

  /** The extents of an array. */
  int[] shape(String name) {
    return Objects.requireNonNull(request.arrays().get(name), name).shape();
  }

  /** An array of any real numbers, with the last axis running fastest. */
  double[] doubles(String name) {
    PipeMessage.Array array = Objects.requireNonNull(request.arrays().get(name), name);
    double[] values = new double[array.bytes().length / Double.BYTES];
    if (array.type().equals("int64")) {
      long[] whole = longs(name);
      Arrays.setAll(values, i -> (double) whole[i]);
    } else {
      array(name, "float64").buffer().asDoubleBuffer().get(values);
    }
    return values;
  }

  long[] longs(String name) {
    PipeMessage.Array array = array(name, "int64");
    long[] values = new long[array.bytes().length / Long.BYTES];
    array.buffer().asLongBuffer().get(values);
    return values;
  }

  byte[] bytes(String name) {
    return array(name, "bytes").bytes();
  }

  private PipeMessage.Array array(String name, String type) {
    PipeMessage.Array array = request.arrays().get(name);
    if (array == null || !array.type().equals(type)) {
      throw new InputException(name + ": this must be an array of " + type + ".");
    }
    return array;
  }

  /** The object behind a handle that an earlier reply has given out. */
  <T> T held(String name, Class<T> type) {
    return type.cast(server.held(get(name).asLong()));
  }

  /** The reply's JSON, to be filled in. */
  ObjectNode reply() {
    return fields;
  }

  /** Adds an array to the reply. Without a shape it has one axis. */
  void reply(String name, double[] values, int... shape) {
    add(name, "float64", values.length, shape).buffer().asDoubleBuffer().put(values);
  }

  void reply(String name, long[] values, int... shape) {
    add(name, "int64", values.length, shape).buffer().asLongBuffer().put(values);
  }

  void reply(String name, byte[] bytes) {
    reply.arrays().put(name, new PipeMessage.Array("bytes", new int[] {bytes.length}, bytes));
  }

  private PipeMessage.Array add(String name, String type, int count, int[] shape) {
    PipeMessage.Array array =
        new PipeMessage.Array(
            type,
            shape.length == 0 ? new int[] {count} : shape,
            new byte[Math.multiplyExact(count, Long.BYTES)]);
    reply.arrays().put(name, array);
    return array;
  }

  /**
   * Keeps an object in the engine until Python drops the handle that the reply has under this name.
   * If it is {@link AutoCloseable}, it is closed then.
   */
  void hold(String name, Object value) {
    handles.put(name, server.hold(value));
  }

  /** Sends a line of progress or a warning ahead of the reply. */
  void tell(String line) {
    PipeMessage event = PipeMessage.about(request.id());
    event.head().put("line", line);
    server.send(event);
  }

  /** The reply as it stands. */
  PipeMessage message() {
    return reply;
  }
}
