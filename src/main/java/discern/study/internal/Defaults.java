package discern.study.internal;

import discern.config.Parameter;
import discern.config.Type;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Map;
import java.util.stream.Collectors;

/** The release whose default values apply to keys that a study omits, the newest first. */
public enum Defaults {
  CURRENT("current", ""),
  SECOND_RELEASE(
      "0.2.0",
      "suspects: keep, bad-annotations: word, contested: keep, markers: changes, time-stamps: catch-up, stream-lag: ignore, fallback-encoding: windows-1252, similar-names: distinct"),
  FIRST_RELEASE(
      "0.1.0", "auxiliary: keep, shared: stated, trigger: any, repeated: keep, gaps: ignore");

  /** The release that {@link #CURRENT} stands for in the studies that this one stores. */
  public static final String RELEASE = "0.3.0";

  public static final Parameter<Defaults> KEY =
      Parameter.withDefault(
          "defaults",
          Type.of(
              "current or 0.2.0 or 0.1.0",
              node ->
                  Arrays.stream(values()).filter(own -> own.word.equals(node.text())).findFirst()),
          "current",
          "Gives keys that are left out the values of an earlier release. Under `data`, `0.2.0` means `"
              + SECOND_RELEASE.changed
              + "`. `0.1.0` adds `"
              + FIRST_RELEASE.changed
              + "`, and `protocol.split: contiguous` where epochs overlap.");

  private final String word;

  /** The keys of the data block whose defaults the next release changed, with their old values. */
  private final String changed;

  Defaults(String word, String changed) {
    this.word = word;
    this.changed = changed;
  }

  /** As a study writes it. */
  public String word() {
    return word;
  }

  /** The keys of the data block whose defaults differ from the current ones. */
  public Map<String, String> data() {
    return EnumSet.range(CURRENT, this).stream()
        .filter(release -> release != CURRENT)
        .flatMap(release -> Arrays.stream(release.changed.split(", ")))
        .map(entry -> entry.split(": ", -1))
        .collect(Collectors.toMap(entry -> entry[0], entry -> entry[1]));
  }
}
