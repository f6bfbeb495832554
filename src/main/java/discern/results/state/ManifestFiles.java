package discern.results.state;

import discern.config.InputException;
import discern.io.Location;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.study.CellDefinition;
import discern.study.StudyFile;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * Where a folder keeps its {@link Manifest}. Each is written under a new name, because not every
 * file system can replace a file in one step.
 */
record ManifestFiles(ResultFolder folder) {
  void requireUsable() {
    Location root = folder.root();
    if (root.exists() && !root.isFolder()) {
      throw new InputException(root + ": this is a file. Name a folder with --out.");
    }
    if (folder.hasContents() && generations().isEmpty()) {
      throw new InputException(
          root
              + (root.child(ResultFolder.RECORD).exists() && root.child(Tables.SCORES).exists()
                  ? ": _state/ is missing, which says how these results were made, so they cannot be extended."
                  : ": this folder already holds other files.")
              + " Name another folder with --out.");
    }
  }

  Optional<Manifest> read() {
    List<Location> files = generations();
    if (files.isEmpty()) {
      return Optional.empty();
    }
    Location file = files.get(files.size() - 1);
    Manifest stored =
        VersionedJson.readIfWhole(file, Manifest.class)
            .orElseThrow(
                () ->
                    new InputException(
                        file
                            + ": this is not the record of a run, and without it nobody can tell how the rows were made. Restore it from a copy, or name another folder with --out."));
    return Optional.of(stored.formatVersion() == 1 ? withCurrentDefinitions(stored) : stored);
  }

  void write(Manifest manifest, Claim claim) {
    List<Location> earlier = generations();
    long last =
        earlier.isEmpty()
            ? 0
            : Long.parseLong(earlier.get(earlier.size() - 1).name().replace(".json", ""));
    Location staged = folder.staged(UUID.randomUUID() + ".json");
    staged.write(VersionedJson.text(manifest).getBytes(StandardCharsets.UTF_8));
    claim.requireHeld();
    staged.moveTo(
        folder.state("manifest").child(String.format(Locale.ROOT, "%09d.json", last + 1)));
    earlier.forEach(Location::delete);
  }

  private List<Location> generations() {
    return folder.state("manifest").list().stream()
        .filter(file -> file.name().matches("\\d{9}\\.json"))
        .toList();
  }

  /**
   * The definitions of format 1 took names for numbers where they could, so that the channels 1.1
   * and 1.10 were one. They are derived anew from the studies that the manifest holds.
   */
  private Manifest withCurrentDefinitions(Manifest old) {
    List<StudyFile> studies = new ArrayList<>();
    for (Manifest.StoredStudy study : old.studies()) {
      // No data is read, so any folder will do for it.
      studies.add(StudyFile.parse(study.yaml(), "the stored study", folder.root()));
    }
    return old.withCells(old.cells().stream().map(cell -> derived(cell, studies)).toList());
  }

  /** The latest study that has a pipeline defines it. What none can be read for stays as it is. */
  private static Manifest.StoredCell derived(Manifest.StoredCell cell, List<StudyFile> studies) {
    CellDefinition stored = cell.definition();
    List<CellDefinition> readings = new ArrayList<>();
    Set<String> open = new HashSet<>(stored.pipelines().keySet());
    Map<String, String> pipelines = new LinkedHashMap<>(stored.pipelines());
    for (int s = 0; s < studies.size() && !open.isEmpty(); s++) {
      try {
        CellDefinition reading =
            CellDefinition.of(cell.in(studies.get(s)), stored.pooledSubjects());
        readings.add(reading);
        reading
            .pipelines()
            .forEach(
                (name, definition) -> {
                  if (open.remove(name)) {
                    pipelines.put(name, definition);
                  }
                });
      } catch (InputException doesNotSuitThatCell) {
        // An earlier study made this cell, or the study needs a plugin that is not here now.
      }
    }
    return cell.with(
        readings.stream().findFirst().orElse(stored).withPipelines(pipelines),
        cell.checked(),
        cell.lacking());
  }
}
