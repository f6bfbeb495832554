package discern.spark;

import discern.data.internal.Caveat;
import discern.io.Location;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.results.state.Axes;
import discern.results.state.Claim;
import discern.results.state.Manifest;
import discern.results.state.Merge;
import discern.results.state.NewAxes;
import discern.results.state.Pending;
import discern.results.state.Strays;
import discern.results.state.Upkeep;
import discern.study.Study;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A result folder that this driver alone may write, with what earlier runs left in it.
 *
 * @param stored the manifest, if there are rows
 * @param earlier the record of the runs before
 * @param axes the grid's columns, wide enough for the stored values and the study's
 * @param caveats what has been repaired or computed again; the run adds to them
 * @param wasUnused whether no run had written here
 */
record ClaimedFolder(
    ResultFolder folder,
    Claim claim,
    Optional<Manifest> stored,
    Optional<RunRecord> earlier,
    Axes axes,
    List<Caveat> caveats,
    boolean wasUnused)
    implements AutoCloseable {
  /** Claims a folder, and finishes what a killed run left half done. */
  static ClaimedFolder take(Location out, Study study) {
    ResultFolder folder = new ResultFolder(out);
    Manifest.requireUsable(folder);
    Claim claim = Claim.take(folder);
    try {
      // Reading these first refuses a newer format before anything in it is touched.
      Optional<Manifest> manifest = Manifest.read(folder);
      List<Caveat> caveats = new ArrayList<>();
      Optional<RunRecord> record = record(folder, caveats);
      Merge.recover(folder);
      Pending.of(folder).recover();
      manifest.ifPresent(own -> Strays.refuse(folder, own));
      folder.removeOrphans();
      Optional<Manifest> stored =
          manifest.filter(m -> hasRows(folder)).map(m -> NewAxes.of(m, study, folder));
      if (stored.isEmpty() && record.filter(run -> run.rows().finished() > 0).isPresent()) {
        caveats.add(
            Upkeep.REPAIRED.of(
                "scores/ had lost all its rows. Those that this study plans were computed again."));
      }
      return new ClaimedFolder(
          folder,
          claim,
          stored,
          stored.flatMap(m -> record),
          Axes.of(study, folder, stored),
          caveats,
          manifest.isEmpty());
    } catch (RuntimeException | Error e) {
      claim.close();
      throw e;
    }
  }

  private static Optional<RunRecord> record(ResultFolder folder, List<Caveat> caveats) {
    Location file = folder.root().child(ResultFolder.RECORD);
    if (!file.exists()) {
      return Optional.empty();
    }
    Optional<RunRecord> record = VersionedJson.readIfWhole(file, RunRecord.class);
    if (record.isEmpty()) {
      caveats.add(
          Upkeep.REPAIRED.of(
              "run.json was damaged and has been written anew. Its start and its seconds now count from this run."));
    }
    return record;
  }

  private static boolean hasRows(ResultFolder folder) {
    return !folder.files(Tables.SCORES).isEmpty() || !Pending.of(folder).names().isEmpty();
  }

  /** A first run that has stored no row takes back what it has written. */
  @Override
  public void close() {
    try (claim) {
      if (wasUnused && claim.file().exists() && !hasRows(folder)) {
        folder.removeRecords();
      }
    } catch (UncheckedIOException unreachable) {
      // What is left does not hinder the next run.
    }
  }
}
