package discern.results;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import discern.config.InputException;
import discern.io.Location;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;

/**
 * The contents of {@code run.json}: what made the results, from what.
 *
 * @param blas the libraries that computed the rows, {@code openblas} or {@code netlib}
 * @param dataHashes the SHA-256 of each data file, by its path from {@code dataRoot}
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
    try {
      return mapper().readValue(file.readAll(), RunRecord.class);
    } catch (IOException e) {
      throw new InputException(file + ": this is not the record of a run.", e);
    }
  }

  public void write(ResultFolder folder) {
    try {
      folder.replaceFile(
          ResultFolder.RECORD,
          mapper().writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n");
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private static ObjectMapper mapper() {
    return new ObjectMapper()
        .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  }
}
