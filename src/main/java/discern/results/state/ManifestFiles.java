package discern.results.state;

import discern.config.InputException;
import discern.io.Location;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.VersionedJson;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
    return Optional.of(
        stored.formatVersion() == 1
            ? ManifestMigration.withCurrentDefinitions(stored, folder)
            : stored);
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
}
