package discern.results;

import discern.config.InputException;
import discern.io.Location;
import java.util.Map;
import java.util.Objects;

/**
 * The contents of {@code run.json}: what made the results, from what.
 *
 * @param blas the libraries that computed the rows, {@code openblas} or {@code netlib}
 * @param started when the first run into this folder began
 * @param seconds the time of all runs that added rows to it
 * @param dataHashes the SHA-256 of each data file, by its path from {@code dataRoot}
 * @param codeHashes the SHA-256 of each of the user's own plugins, by its class's name
 */
public record RunRecord(
    int formatVersion,
    String name,
    String discernVersion,
    String sparkVersion,
    String javaVersion,
    String blas,
    String master,
    String started,
    double seconds,
    String dataRoot,
    Map<String, String> dataHashes,
    Map<String, String> codeHashes,
    Counts rows) {

  /** The layout of result folders that this release writes. */
  public static final int FORMAT_VERSION = 1;

  /** Rows of the scores table; the failed ones are among the finished. */
  public record Counts(long planned, long finished, long failed) {}

  /** The product's version, from its jar. */
  public static String productVersion() {
    return Objects.requireNonNullElse(
        RunRecord.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  public static RunRecord read(ResultFolder folder) {
    Location file = folder.root().child(ResultFolder.RECORD);
    if (!file.exists()) {
      throw new InputException(
          folder.root() + ": no results here; " + ResultFolder.RECORD + " is missing.");
    }
    return VersionedJson.read(file, RunRecord.class);
  }

  public void write(ResultFolder folder) {
    folder.replaceFile(ResultFolder.RECORD, VersionedJson.text(this));
  }
}
