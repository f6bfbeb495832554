package discern.study.internal;

import discern.config.Parameter;
import discern.config.Type;
import java.util.Arrays;
import java.util.Map;

/** The release whose default values apply to keys that a study omits. */
public enum Defaults {
  CURRENT("current", Map.of()),
  FIRST_RELEASE(
      "0.1.0",
      Map.of(
          "auxiliary",
          "keep",
          "shared",
          "stated",
          "trigger",
          "any",
          "repeated",
          "keep",
          "gaps",
          "ignore"));

  public static final Parameter<Defaults> KEY =
      Parameter.withDefault(
          "defaults",
          Type.of(
              "current or 0.1.0",
              node ->
                  Arrays.stream(values()).filter(own -> own.word.equals(node.text())).findFirst()),
          "current",
          "`0.1.0` gives keys that are left out the values of that release: `data.auxiliary: keep`, `data.shared: stated`, `data.trigger: any`, `data.repeated: keep`, `data.gaps: ignore`, and `protocol.split: contiguous` where epochs overlap.");

  private final String word;

  @SuppressWarnings("ImmutableEnumChecker") // Map.of is immutable.
  private final Map<String, String> data;

  Defaults(String word, Map<String, String> data) {
    this.word = word;
    this.data = data;
  }

  /** As a study writes it. */
  public String word() {
    return word;
  }

  /** The keys of the data block whose defaults differ from the current ones. */
  public Map<String, String> data() {
    return data;
  }
}
