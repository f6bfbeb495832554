package discern.io.internal.events;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import discern.io.Event;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;

/** Gives an event whose label is a JSON object the members of that object as fields. */
public final class JsonFields {
  /** Python's own text of a dictionary has single quotes. */
  private static final JsonMapper JSON =
      JsonMapper.builder()
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .build();

  private static final Pattern OBJECT = Pattern.compile("(\\w+/)?\\{");

  private JsonFields() {}

  /** Whether a label looks like a JSON object, perhaps after BrainVision's type of marker. */
  public static boolean isObject(String label) {
    return OBJECT.matcher(label).lookingAt();
  }

  /**
   * The members of an inner object are named as in "stimulus.side". The event's own fields stay.
   */
  public static Event of(Event event) {
    Map<String, String> fields = new HashMap<>(event.fields());
    for (String name : event.names()) {
      if (name.startsWith("{")) {
        try {
          add("", JSON.readTree(name), fields);
          return event.withFields(fields);
        } catch (JsonProcessingException notJson) {
          // It stays a label like any other.
        }
      }
    }
    return event;
  }

  private static void add(String prefix, JsonNode object, Map<String, String> fields) {
    for (Iterator<String> names = object.fieldNames(); names.hasNext(); ) {
      String name = names.next();
      JsonNode value = object.path(name);
      if (value.isObject()) {
        add(prefix + name + ".", value, fields);
      } else {
        fields.putIfAbsent(prefix + name, value.isArray() ? value.toString() : value.asText(""));
      }
    }
  }
}
