package discern.io.format;

import discern.io.DataFile;
import discern.io.Text;
import discern.io.internal.Names;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The sections and keys of a BrainVision header or marker file. */
record IniFile(DataFile file, Map<String, Map<String, String>> sections) {
  static IniFile read(DataFile file) {
    String text = Text.decode(file.bytes(), file.path());
    if (!text.stripLeading().matches("(?is)Brain ?Vision.*")) {
      throw file.refuse("not a BrainVision header or marker file: it does not start as one.");
    }
    Map<String, Map<String, String>> sections = new HashMap<>();
    Map<String, String> section = new LinkedHashMap<>();
    for (String line : text.lines().map(String::strip).toList()) {
      int equals = line.indexOf('=');
      if (line.startsWith("[") && line.endsWith("]")) {
        section =
            sections.computeIfAbsent(
                key(line.substring(1, line.length() - 1)), s -> new LinkedHashMap<>());
      } else if (equals > 0 && !line.startsWith(";")) {
        // Marker files that were joined by hand repeat their numbers; no marker may be lost.
        String key = key(line.substring(0, equals));
        section.put(
            section.containsKey(key) ? key + " " + section.size() : key,
            line.substring(equals + 1).strip());
      }
    }
    return new IniFile(file, sections);
  }

  private static String key(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  Map<String, String> section(String name) {
    return sections.getOrDefault(key(name), Map.of());
  }

  Optional<String> find(String section, String key) {
    return Optional.ofNullable(section(section).get(key(key))).filter(value -> !value.isEmpty());
  }

  String get(String section, String key) {
    return find(section, key)
        .orElseThrow(
            () -> file.refuse("truncated or damaged: [" + section + "] lacks " + key + "."));
  }

  /** A number that the file gives as {@code what}. */
  double number(String text, String what) {
    double value = Names.number(text);
    if (!Double.isFinite(value)) {
      throw file.refuse("damaged: " + what + " is '" + DataFile.excerpt(text) + "', not a number.");
    }
    return value;
  }
}
