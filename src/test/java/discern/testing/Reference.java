package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import discern.linalg.Matrix;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Values that a script in {@code src/test/python} computed with another library. */
public record Reference(JsonNode json) {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  /** The contents of {@code reference/NAME.json}. */
  public static Reference load(String name) {
    try (InputStream in = Reference.class.getResourceAsStream("/reference/" + name + ".json")) {
      return new Reference(MAPPER.readTree(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Reference get(String key) {
    return new Reference(json.required(key));
  }

  /** The items of a list, of which there is at least one. */
  public List<Reference> list(String key) {
    List<Reference> items = new ArrayList<>();
    json.required(key).forEach(item -> items.add(new Reference(item)));
    assertThat(items).isNotEmpty();
    return items;
  }

  public String text(String key) {
    return json.required(key).asText();
  }

  public double number(String key) {
    return json.required(key).asDouble();
  }

  public int integer(String key) {
    return json.required(key).asInt();
  }

  public int[] integers(String key) {
    return MAPPER.convertValue(json.required(key), int[].class);
  }

  public double[] vector(String key) {
    return MAPPER.convertValue(json.required(key), double[].class);
  }

  public Matrix matrix(String key) {
    return Matrix.ofRows(MAPPER.convertValue(json.required(key), double[][].class));
  }
}
