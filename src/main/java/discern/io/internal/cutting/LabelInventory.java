package discern.io.internal.cutting;

import discern.config.InputException;
import discern.config.Settings;
import discern.config.internal.Listing;
import discern.data.Limits;
import discern.data.internal.Caveat;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.NaturalOrder;
import discern.io.Text;
import discern.io.internal.Names;
import discern.io.internal.ReadWarning;
import discern.io.internal.events.JsonFields;
import discern.io.internal.events.NumericNames;
import discern.io.internal.files.FilePattern;
import discern.io.internal.keys.ClassMap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Collects the labels found in files, and derives or checks the study's classes. */
public final class LabelInventory {
  private static final int MOST_LISTED = 20;

  private final Set<String> labels = new HashSet<>();
  private final Set<String> withEvents = new HashSet<>();
  private final Set<String> withEpochs = new HashSet<>();

  public void add(FileEpochs file) {
    labels.addAll(file.log().labels());
    withEvents.addAll(file.log().classes());
    withEpochs.addAll(file.classCounts().keySet());
  }

  /** Adds a label that a file's name gives. */
  public void add(String label, Settings data) {
    labels.add(label);
    Optional<String> name = ClassMap.classIn(data.get(ClassMap.CLASSES), List.of(label));
    name.ifPresent(withEvents::add);
    name.ifPresent(withEpochs::add);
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
          (files
                  + ": there are no labelled events. See data.events, data.label and data.events-file. "
                  + dropped)
              .strip());
    }
    Optional<ClassMap> stated = data.get(ClassMap.CLASSES);
    List<String> classes =
        stated
            .map(ClassMap::names)
            .orElseGet(() -> classesFound(files, withEpochs.isEmpty() ? withEvents : withEpochs));
    if (!classes.containsAll(withEpochs)) {
      throw data.refuse(
          DataKeys.TEST, "the test set's classes must have the names of data.classes.");
    }
    for (int k = 0; k < classes.size(); k++) {
      String name = classes.get(k);
      if (!withEvents.contains(name)) {
        throw new InputException(
            "%s: the labels are %s, but classes.%s asks for %s.%s"
                .formatted(
                    files,
                    listed(labels),
                    name,
                    String.join(" or ", stated.orElseThrow().labelsOf(k)),
                    advice(data, stated.orElseThrow().labelsOf(k))));
      }
      if (!withEpochs.contains(name)) {
        throw new InputException(
            "%s: no epoch of the class '%s' is left. %s".formatted(files, name, dropped).strip());
      }
    }
    return classes;
  }

  /** What may be why no event has one of these labels. */
  private String advice(Settings data, List<String> wanted) {
    if (labels.stream().anyMatch(JsonFields::isObject)) {
      return " To label events by a field of their JSON, name it with data.label.";
    }
    if (!withEvents.isEmpty()) {
      return FilePattern.has(data, "subject")
          ? " If only some subjects lack that class, choose the others with data.subjects."
          : "";
    }
    return labels.stream()
            .anyMatch(
                label ->
                    wanted.stream()
                        .anyMatch(part -> !NaturalOrder.isNumber(part) && label.contains(part)))
        ? " To take a part of each label, give data.label-pattern."
        : "";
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

  private static List<String> classesFound(String files, Set<String> labels) {
    if (labels.size() > Limits.CLASSES) {
      throw new InputException(
          "%s: there are %d different labels, %s, and at most %d classes. Is data.label right? discern does no regression."
              .formatted(files, labels.size(), listed(labels), Limits.CLASSES));
    }
    List<String> found = NumericNames.sorted(labels);

    for (String label : found) {
      if (Text.looksGarbled(label)) {
        throw new InputException(
            "%s: the label '%s' looks garbled. Name the table's code page with data.encoding, or save it as UTF-8."
                .formatted(files, DataFile.excerpt(label)));
      }
    }
    List<List<String>> similar = Names.similar(found);
    if (!similar.isEmpty()) {
      throw new InputException(
          "%s: the labels '%s' and '%s' are nearly the same. Say with data.classes whether they are one class."
              .formatted(files, similar.get(0).get(0), similar.get(0).get(1)));
    }
    return found;
  }

  private static String listed(Set<String> labels) {
    Stream<String> names = NumericNames.sorted(labels).stream().map(DataFile::excerpt);
    return "[" + Listing.withEllipsis(names, MOST_LISTED) + "]";
  }
}
