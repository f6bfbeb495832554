package discern.results;

import discern.api.Internal;
import discern.config.InputException;
import discern.io.Location;
import discern.study.Cell;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The contents of {@code run.json}: what made the results, from what.
 *
 * @param blas the libraries that computed the rows, {@code openblas} or {@code netlib}
 * @param started when the first run into this folder began
 * @param seconds the time of all runs that added rows to it
 * @param dataHashes the SHA-256 of each data file, by its path from {@code dataRoot}
 * @param codeHashes the SHA-256 of each of the user's own plugins, by its class's name
 * @param dropped the epochs that were left out when the data was read
 * @param versions the number of rows that each release computed
 * @param environment the version of other software that the pipelines use, by its name
 */
@Internal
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
    List<Dropped> dropped,
    Counts rows,
    Map<String, Long> versions,
    Map<String, String> environment) {

  /** The layout of result folders that this release writes. */
  public static final int FORMAT_VERSION = 2;

  /** A record that lacks one of the later keys lists nothing there. */
  public RunRecord {
    dropped = Objects.requireNonNullElse(dropped, List.of());
    versions = Objects.requireNonNullElse(versions, Map.of());
    environment = Objects.requireNonNullElse(environment, Map.of());
  }

  /** A record with the keys of format 1. */
  public RunRecord(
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
      List<Dropped> dropped,
      Counts rows) {
    this(
        formatVersion,
        name,
        discernVersion,
        sparkVersion,
        javaVersion,
        blas,
        master,
        started,
        seconds,
        dataRoot,
        dataHashes,
        codeHashes,
        dropped,
        rows,
        Map.of(),
        Map.of());
  }

  /**
   * How many of a subject's epochs were left out for one reason.
   *
   * @param data the data set, and the data block if the study's grid has several; otherwise empty
   */
  public record Dropped(String data, String subject, String reason, int epochs) {
    /** Cells that share their data count once. */
    public static List<Dropped> of(Plan plan) {
      long blocks =
          plan.study().cells().stream()
              .map(c -> List.of(c.dataset(), c.source().definition()))
              .distinct()
              .count();
      boolean several = blocks > Math.max(1, plan.study().datasets().size());
      Set<Dropped> all = new LinkedHashSet<>();
      for (Survey survey : plan.surveys()) {
        Cell cell = plan.study().cell(survey.cell());
        String block = several ? cell.source().definition() : "";
        String data =
            cell.dataset()
                .map(name -> "the data set " + name + (several ? ", " + block : ""))
                .orElse(block);
        survey
            .dropped()
            .forEach((why, count) -> all.add(new Dropped(data, survey.subject(), why, count)));
      }
      return List.copyOf(all);
    }
  }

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
