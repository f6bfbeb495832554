package discern.io.internal.cutting;

import discern.config.InputException;
import discern.config.Settings;
import discern.data.Limits;
import discern.data.internal.Caveat;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Text;
import discern.io.internal.choice.ClassMap;
import discern.io.internal.choice.NumericNames;
import discern.io.internal.events.ReadWarning;
import discern.io.internal.files.FilePattern;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The labels and classes that some files had, from which the classes of a study follow. */
public final class LabelInventory {
  private static final int MOST_LISTED = 20;

  private final Set<String> labels = new HashSet<>();
  private final Set<String> met = new HashSet<>();
  private final Set<String> kept = new HashSet<>();

  public void add(FileEpochs file) {
    labels.addAll(file.log().labels());
    met.addAll(file.log().classes());
    kept.addAll(file.classCounts().keySet());
  }

  /** Adds a label that a file's name gives. */
  public void add(String label, Settings data) {
    labels.add(label);
    Optional<ClassMap> classes = data.get(DataKeys.CLASSES);
    int k = classes.map(map -> Math.max(map.classOf(label), map.classOfFlag(label))).orElse(0);
    if (k >= 0) {
      String name = classes.map(map -> map.names().get(k)).orElse(ClassMap.plain(label));
      met.add(name);
      kept.add(name);
    }
  }

  /**
   * The classes in order, each of which must have an epoch.
   *
   * @param files names them in a refusal
   * @param dropped says why epochs were left out
   */
  public List<String> classes(Settings data, String files, String dropped) {
    if (labels.isEmpty()) {
      throw new InputException(
          files
              + ": there are no labelled events. See data.events, data.label and data.events-file.");
    }
    ClassMap classes =
        data.get(DataKeys.CLASSES)
            .orElseGet(() -> classesFound(files, kept.isEmpty() ? met : kept));
    if (!classes.names().containsAll(kept)) {
      throw data.refuse(
          DataKeys.TEST, "the test set's classes must have the names of data.classes.");
    }
    for (int k = 0; k < classes.names().size(); k++) {
      String name = classes.names().get(k);
      if (!met.contains(name)) {
        throw new InputException(
            "%s: the labels are %s, but classes.%s asks for %s.%s"
                .formatted(
                    files,
                    listed(labels),
                    name,
                    String.join(" or ", classes.labelsOf(k)),
                    !met.isEmpty() && FilePattern.has(data, "subject")
                        ? " If only some subjects lack that class, choose the others with data.subjects."
                        : ""));
      }
      if (!kept.contains(name)) {
        throw new InputException(
            "%s: no epoch of the class '%s' is left. %s".formatted(files, name, dropped));
      }
    }
    return classes.names();
  }

  /** A warning if two labels are one number, and so one class. */
  public Optional<Caveat> spelledTwoWays() {
    return NumericNames.spelledTwoWays(labels)
        .map(
            pair ->
                ReadWarning.SAME_NUMBER.of(
                    "The labels "
                        + pair
                        + " are the same number, and were taken as one. If they differ, put a letter before each in the files."));
  }

  private static ClassMap classesFound(String files, Set<String> labels) {
    if (labels.size() > Limits.CLASSES) {
      throw new InputException(
          "%s: there are %d different labels, %s, and at most %d classes. Is data.label right?"
              .formatted(files, labels.size(), listed(labels), Limits.CLASSES));
    }
    ClassMap found = ClassMap.sorted(labels);
    Map<String, String> bySpelling = new HashMap<>();
    for (String label : found.names()) {
      if (Text.looksGarbled(label)) {
        throw new InputException(
            "%s: the label '%s' looks garbled. Name the table's code page with data.encoding, or save it as UTF-8."
                .formatted(files, DataFile.excerpt(label)));
      }
      String bare = Normalizer.normalize(label, Normalizer.Form.NFKC).replaceAll("\\.$", "");
      String twin = bySpelling.put(bare.toLowerCase(Locale.ROOT), label);
      if (twin != null) {
        throw new InputException(
            "%s: the labels '%s' and '%s' are nearly the same. Say with data.classes whether they are one class."
                .formatted(files, twin, label));
      }
    }
    return found;
  }

  private static String listed(Set<String> labels) {
    return ClassMap.sorted(labels).names().stream()
        .limit(MOST_LISTED)
        .map(DataFile::excerpt)
        .collect(Collectors.joining(", ", "[", labels.size() > MOST_LISTED ? ", ...]" : "]"));
  }
}
