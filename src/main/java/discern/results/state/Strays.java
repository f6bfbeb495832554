package discern.results.state;

import discern.api.Internal;
import discern.config.InputException;
import discern.io.Location;
import discern.results.ResultFolder;
import discern.results.Tables;
import java.util.Set;
import java.util.function.Predicate;

/** Refuses a result folder whose tables hold files that no run wrote. */
@Internal
public final class Strays {

  private Strays() {}

  /** Refuses a folder that has any, since every reader of that table would count its rows. */
  public static void refuse(ResultFolder folder, Manifest manifest) {
    // Format 1 has no receipts.
    Set<String> receipted = folder.receipts();
    for (String table : folder.rowTables()) {
      refuse(folder, table, part -> manifest.formatVersion() == 1 || receipted.contains(part));
    }
    Tables.DERIVED.forEach(table -> refuse(folder, table, "0"::equals));
  }

  /** Refuses a table with a file that is not one of a run's parts. */
  public static void refuse(ResultFolder folder, String table, Predicate<String> isOwn) {
    for (Location file : folder.files(table)) {
      if (ResultFolder.partOf(file.name()).filter(isOwn).isEmpty()) {
        throw new InputException(
            file
                + ": no run in this folder has a record of this file, so its rows may be another study's, or here twice."
                + " Move it out of the folder and run again; missing rows are then computed.");
      }
    }
  }
}
