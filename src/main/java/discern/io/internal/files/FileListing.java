package discern.io.internal.files;

import discern.io.Location;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Lists, without reading them, the files that a reader might open for a pattern. */
public final class FileListing {
  private FileListing() {}

  /**
   * The paths of the files that match, of those beside them whose names start alike, and of the
   * sidecars that BIDS lets them inherit.
   */
  public static SortedSet<String> of(Location root, String pattern) {
    SortedSet<String> paths = new TreeSet<>();
    Map<Location, Set<String>> stems = new HashMap<>();
    for (FilePattern.Match match : FilePattern.find(root, pattern)) {
      paths.add(match.file().toString());
      Location folder = match.file().parent();
      stems.computeIfAbsent(folder, key -> new HashSet<>()).add(stem(match.file().name()));
      while (Bids.isBelowRoot(folder)) {
        folder = folder.parent();
        stems.putIfAbsent(folder, new HashSet<>());
      }
    }
    stems.forEach(
        (folder, own) ->
            folder.list().stream()
                .filter(file -> own.contains(stem(file.name())) || isSidecar(file.name()))
                .filter(file -> !file.isFolder())
                .forEach(file -> paths.add(file.toString())));
    return paths;
  }

  private static String stem(String name) {
    return name.replaceAll("[._-].*", "").toLowerCase(Locale.ROOT);
  }

  private static boolean isSidecar(String name) {
    return name.matches(".*\\.tsv|(.*_)?(eeg|events|channels)\\.json");
  }
}
