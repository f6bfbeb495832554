package discern.io.internal.files;

import discern.io.Location;

/** Tells the files in which {@code discern.run} keeps data from memory from the user's own. */
public final class PythonData {
  private PythonData() {}

  /** Whether this is such a file, or their folder. */
  public static boolean isAt(Location place) {
    return place.toString().matches("(?s).*/_state/inputs/data-\\p{XDigit}+(/[^/]*)?");
  }
}
