package discern.predict.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import discern.config.InputException;
import discern.config.Place;
import discern.linalg.Matrix;
import discern.model.Projection;
import discern.model.internal.StoredForm;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into JSON. Each array is set aside under its path, such as {@code rule.weights},
 * and the JSON has the name of its entry. Where the declared type leaves the class open, the key
 * {@code kind} names it.
 */
final class ValueWriter {
  static final String KIND = "kind";
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private final Map<String, Object> arrays = new LinkedHashMap<>();

  /** The matrices and arrays that have been met, by path. */
  Map<String, Object> arrays() {
    return arrays;
  }

  JsonNode write(@Nullable Object value, Type type, String path) {
    Type item = StoredKinds.itemType(type);
    if (value instanceof Optional<?> optional) {
      return optional.isEmpty() ? JSON.nullNode() : write(optional.get(), item, path);
    } else if (value instanceof List<?> list) {
      ArrayNode items = JSON.arrayNode();
      list.forEach(own -> items.add(write(own, item, path + "." + items.size())));
      return items;
    } else if (value instanceof Map<?, ?> map
        && map.keySet().stream().allMatch(String.class::isInstance)) {
      ObjectNode items = JSON.objectNode();
      map.forEach(
          (key, own) -> items.set((String) key, write(own, item, path + "." + items.size())));
      return items;
    } else if (value instanceof Matrix
        || value instanceof double[]
        || value instanceof int[]
        || value instanceof long[]
        || value instanceof byte[]) {
      arrays.put(path, value);
      return JSON.textNode(path + (value instanceof byte[] ? ".bin" : ".npy"));
    } else if (value instanceof Double number) {
      return Double.isFinite(number) ? JSON.numberNode(number) : JSON.textNode(number.toString());
    } else if (value instanceof Integer || value instanceof Long) {
      return JSON.numberNode(((Number) value).longValue());
    } else if (value instanceof Boolean flag) {
      return JSON.booleanNode(flag);
    } else if (value instanceof String text) {
      return JSON.textNode(text);
    } else if (value instanceof Enum<?> choice && StoredKinds.rawClass(type).isEnum()) {
      return JSON.textNode(choice.name());
    } else if (value == null) {
      throw new InputException(path + " is null");
    }
    return composite(value, StoredKinds.rawClass(type), path);
  }

  private ObjectNode composite(Object value, Class<?> declared, String path) {
    Object stored =
        value instanceof Projection projection
            ? StoredProjection.of(projection)
            : value instanceof StoredForm.Owner owner ? owner.stored() : value;
    ObjectNode node = JSON.objectNode();
    if (!declared.isRecord()) {
      node.put(
          KIND,
          StoredKinds.kindOf(stored.getClass())
              .orElseThrow(
                  () ->
                      new InputException(
                          "what it learned is held by %s, which is no record that implements discern.model.Saveable"
                              .formatted(
                                  stored
                                      .getClass()
                                      .getTypeName()
                                      .replaceAll("(.*?)\\$\\$Lambda.*", "a lambda in $1")))));
    }
    for (RecordComponent component : stored.getClass().getRecordComponents()) {
      String key = StoredKinds.keyOf(component);
      if (node.has(key)) {
        throw new InputException(
            stored.getClass().getName() + " has a component with the reserved name '" + key + "'");
      }
      // A place in the study means nothing to the model's user.
      if (component.getType() != Place.class) {
        node.set(
            key, write(valueOf(component, stored), component.getGenericType(), path + "." + key));
      }
    }
    return node;
  }

  private static @Nullable Object valueOf(RecordComponent component, Object record) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot read " + component, e);
    }
  }
}
