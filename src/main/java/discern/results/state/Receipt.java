package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.VersionedJson;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * The release that wrote a part, and the checksums of the part's files. It is stored before the
 * part is, so a file without a receipt was not written by a run.
 *
 * @param version the release that computed the rows
 * @param revision that release's {@link #REVISION}
 * @param checksums of the part's file in each table that has one
 */
@Internal
public record Receipt(
    int formatVersion, String version, int revision, Map<String, String> checksums)
    implements Serializable {
  /** Raise this whenever a change corrects rows. Those of earlier revisions are then checked. */
  public static final int REVISION = 3;

  /** A file that lacks a key fails here, and so counts as damaged. */
  public Receipt {
    Objects.requireNonNull(version);
    checksums = new TreeMap<>(checksums);
  }

  /** The receipt of this release, as yet for no files. */
  public static Receipt current() {
    return new Receipt(RunRecord.FORMAT_VERSION, RunRecord.productVersion(), REVISION, Map.of());
  }

  static Receipt read(ResultFolder folder, String part) {
    return VersionedJson.read(folder.receipt(part), Receipt.class);
  }

  /** The same writer's receipt for the files that these tables have. */
  public Receipt covering(Collection<String> tables, Function<String, Location> fileOf) {
    Map<String, String> sums = new TreeMap<>();
    tables.forEach(table -> sums.put(table, fileOf.apply(table).checksum()));
    return new Receipt(RunRecord.FORMAT_VERSION, version, revision, sums);
  }

  /** The receipt in a file, if it is whole and these are the files that it was written for. */
  static Optional<Receipt> readIfMatching(Location file, Function<String, Location> fileOf) {
    return Optional.of(file)
        .filter(Location::exists)
        .flatMap(own -> VersionedJson.readIfWhole(own, Receipt.class))
        .filter(receipt -> receipt.holdsFor(fileOf));
  }

  private boolean holdsFor(Function<String, Location> fileOf) {
    return checksums.entrySet().stream()
        .allMatch(
            own ->
                fileOf.apply(own.getKey()).exists()
                    && fileOf.apply(own.getKey()).checksum().equals(own.getValue()));
  }

  /** Stages the same writer's receipt beside a part's staged files. */
  void stage(ResultFolder folder, String part, Collection<String> tables) {
    covering(tables, table -> folder.staged(table, part)).write(folder.stagedReceipt(part));
  }

  void write(Location file) {
    file.write(VersionedJson.text(this).getBytes(StandardCharsets.UTF_8));
  }

  /** Whether a later revision may have corrected the rows. */
  boolean isOlder() {
    return revision < REVISION;
  }
}
