package discern.predict.internal;

import com.fasterxml.jackson.databind.JsonNode;
import discern.config.ForeignCode;
import discern.config.InputException;
import discern.config.Place;
import discern.io.DataFile;
import discern.io.array.NumpyFormat;
import discern.io.array.Variable;
import discern.io.internal.zip.ZipArchive;
import discern.linalg.Matrix;
import discern.model.internal.StoredForm;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Reads what {@link ValueWriter} wrote. It makes only the records that the declared types ask for
 * and those of the {@link StoredKinds}, so a file cannot make it run other code.
 */
final class ValueReader {
  private final DataFile file;
  private final ZipArchive archive;
  private final Optional<ForeignCode> code;
  private final Place place;

  /** An entry is read once, so that a small file cannot fill the memory with copies. */
  private final Set<String> unread;

  ValueReader(DataFile file, ZipArchive archive, Optional<ForeignCode> code) {
    this.file = file;
    this.archive = archive;
    this.code = code;
    this.place = new Place(file.path(), 0);
    this.unread = new HashSet<>(archive.sizes().keySet());
  }

  Object read(JsonNode node, Type type, String path) {
    Class<?> raw = StoredKinds.rawClass(type);
    Type item = StoredKinds.itemType(type);
    if (raw == Place.class) {
      return place;
    } else if (raw == Optional.class) {
      return node.isNull() || node.isMissingNode()
          ? Optional.empty()
          : Optional.of(read(node, item, path));
    } else if (raw == List.class && node.isArray()) {
      List<Object> items = new ArrayList<>();
      node.forEach(own -> items.add(read(own, item, path + "." + items.size())));
      return List.copyOf(items);
    } else if (raw == Map.class && node.isObject()) {
      Map<String, Object> items = new LinkedHashMap<>();
      node.fieldNames()
          .forEachRemaining(
              key -> items.put(key, read(node.path(key), item, path + "." + items.size())));
      return Collections.unmodifiableMap(items);
    } else if ((raw.isArray() || raw == Matrix.class) && unread.remove(node.asText())) {
      byte[] bytes = archive.unpack(node.asText());
      return raw == byte[].class ? bytes : array(NumpyFormat.array(file, bytes), raw, path);
    } else if (node.isObject()) {
      return composite(node, raw, path);
    }
    return scalar(node, raw).orElseThrow(() -> damaged(path));
  }

  private static Optional<?> scalar(JsonNode node, Class<?> raw) {
    if (raw == double.class || raw == Double.class) {
      return Optional.of(node)
          .filter(own -> own.isNumber() || own.asText().matches("NaN|-?Infinity"))
          .map(own -> own.isNumber() ? own.doubleValue() : Double.parseDouble(own.asText()));
    } else if (raw == int.class || raw == Integer.class) {
      return Optional.of(node).filter(JsonNode::isInt).map(JsonNode::intValue);
    } else if (raw == long.class || raw == Long.class) {
      return Optional.of(node).filter(own -> own.isInt() || own.isLong()).map(JsonNode::longValue);
    } else if (raw == boolean.class || raw == Boolean.class) {
      return Optional.of(node).filter(JsonNode::isBoolean).map(JsonNode::booleanValue);
    } else if (raw.isEnum()) {
      return Arrays.stream(raw.getEnumConstants())
          .filter(choice -> ((Enum<?>) choice).name().equals(node.asText()))
          .findFirst();
    }
    return Optional.of(node)
        .filter(own -> raw == String.class && own.isTextual())
        .map(JsonNode::textValue);
  }

  private Object array(Variable variable, Class<?> raw, String path) {
    if (!(variable instanceof Variable.Numbers numbers)
        || numbers.shape().length != (raw == Matrix.class ? 2 : 1)) {
      throw damaged(path);
    }
    int[] steps = numbers.strides();
    if (raw == Matrix.class) {
      return Matrix.of(
          numbers.shape()[0],
          numbers.shape()[1],
          (i, j) -> numbers.values().applyAsDouble(i * steps[0] + j * steps[1]));
    }
    DoubleStream values = IntStream.range(0, numbers.size()).mapToDouble(numbers.values());
    if (raw == double[].class) {
      return values.toArray();
    }
    return raw == int[].class
        ? values.mapToInt(value -> (int) value).toArray()
        : values.mapToLong(value -> (long) value).toArray();
  }

  private Object composite(JsonNode node, Class<?> declared, String path) {
    if (!declared.isRecord() && !node.path(ValueWriter.KIND).isTextual()) {
      throw damaged(path);
    }
    Class<?> type =
        declared.isRecord()
            ? declared
            : StoredKinds.classOf(node.path(ValueWriter.KIND).asText(), place);
    RecordComponent[] components = type.getRecordComponents();
    Object[] values = new Object[components.length];
    for (int i = 0; i < values.length; i++) {
      String key = StoredKinds.keyOf(components[i]);
      values[i] = read(node.path(key), components[i].getGenericType(), path + "." + key);
    }
    Object value;
    try {
      Constructor<?> maker =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      maker.setAccessible(true);
      value = maker.newInstance(values);
    } catch (ReflectiveOperationException refused) {
      throw damaged(path);
    }
    Object restored = value instanceof StoredForm stored ? stored.restore(code, place) : value;
    if (!declared.isInstance(restored)) {
      throw damaged(path);
    }
    return restored;
  }

  private InputException damaged(String path) {
    return file.refuse(
        "damaged: its value '"
            + DataFile.excerpt(path)
            + "' is missing or of the wrong kind. Restore the file from a copy, or fit it again.");
  }
}
