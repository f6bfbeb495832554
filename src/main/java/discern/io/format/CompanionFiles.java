package discern.io.format;

import discern.io.DataFile;
import discern.io.internal.ReadWarning;

/** Finds the files that a header names. Renaming a recording leaves those names as they were. */
final class CompanionFiles {
  private CompanionFiles() {}

  /**
   * The file of the header's own name if there is one, since the name in the header may by now
   * belong to another recording; else the one that it names.
   */
  static DataFile of(DataFile header, String written) {
    DataFile named = header.companion(written);
    String name = named.location().name();
    String self = header.location().name();
    if (stem(name).equalsIgnoreCase(stem(self))) {
      return named;
    }
    String own = stem(self) + ending(name);
    if (exists(header, own)) {
      return insteadOf(header, name, own);
    }
    if (exists(header, stem(name) + ending(self))) {
      header.warn(
          ReadWarning.STALE_HEADER,
          "it names %s, which belongs to %s. Two subjects or runs may so share their samples or events. If the files were renamed, correct the name in the header."
              .formatted(name, stem(name) + ending(self)));
    }
    return named;
  }

  /** The file {@code own}, with a warning that the header names another that exists too. */
  static DataFile insteadOf(DataFile header, String named, String own) {
    header.warn(
        ReadWarning.STALE_HEADER,
        "it names %s, but %s has its own name and was read in its place. If the files were renamed, that is right: correct the header. If not, move %s away."
            .formatted(named, own, own));
    return header.sibling(own);
  }

  /** Whether a file of this plain name lies beside another. */
  static boolean exists(DataFile beside, String name) {
    return name.matches("[^\\p{Cc}/\\\\]*[^\\p{Cc}/\\\\.]")
        && beside.location().parent().child(name).exists();
  }

  static String stem(String name) {
    return name.substring(0, name.length() - ending(name).length());
  }

  /** From the last dot on. */
  static String ending(String name) {
    return name.contains(".") ? name.substring(name.lastIndexOf('.')) : "";
  }
}
