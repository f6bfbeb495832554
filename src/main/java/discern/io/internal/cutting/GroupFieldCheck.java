package discern.io.internal.cutting;

import discern.config.Settings;
import discern.data.Origin;
import discern.io.DataFile;
import discern.io.internal.channels.Identifiers;
import discern.io.internal.events.LabelledEvent;
import discern.io.internal.keys.EventFields;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Warns of epochs' metadata, such as trial, that fix the label but are not the group. */
final class GroupFieldCheck {
  private GroupFieldCheck() {}

  /** {@code origins} are those of the epochs. */
  static void warnOfUngrouped(
      DataFile file, Settings data, List<LabelledEvent> epochs, List<Origin> origins) {
    List<String> used = EventFields.all(data);
    epochs.stream()
        .flatMap(epoch -> epoch.event().fields().keySet().stream())
        .distinct()
        .sorted()
        .filter(name -> Identifiers.isName(name) && used.stream().noneMatch(name::equalsIgnoreCase))
        .filter(name -> isUngrouped(name, epochs, origins))
        .findFirst()
        .ifPresent(name -> Identifiers.warnUngrouped(file, name));
  }

  private static boolean isUngrouped(
      String name, List<LabelledEvent> epochs, List<Origin> origins) {
    Map<List<String>, Integer> firstRows = new HashMap<>();
    Set<List<String>> classes = new HashSet<>();
    int parted = 0;
    for (int row = 0; row < epochs.size(); row++) {
      String value = epochs.get(row).event().fields().getOrDefault(name, "");
      if (value.isBlank()) {
        continue;
      }
      Origin origin = origins.get(row);
      String label = epochs.get(row).className();
      classes.add(List.of(origin.subject(), origin.session(), label));
      // Trials are often counted anew in each session.
      Integer first =
          firstRows.putIfAbsent(List.of(origin.subject(), origin.session(), value), row);
      if (first != null && !epochs.get(first).className().equals(label)) {
        return false;
      }
      if (first != null
          && (origin.group().isEmpty() || !origin.group().equals(origins.get(first).group()))) {
        parted++;
      }
    }
    // With one value for each class, it is the label under another name.
    return parted >= Identifiers.LEAST_REPEATS && firstRows.size() > classes.size();
  }
}
