package discern.results.state;

import discern.config.InputException;
import discern.results.ResultFolder;
import discern.study.CellDefinition;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a manifest of format 1. Its definitions took names for numbers where they could, so that
 * the channels 1.1 and 1.10 were one. They are derived anew from the studies that it holds.
 */
final class ManifestMigration {
  private ManifestMigration() {}

  static Manifest withCurrentDefinitions(Manifest old, ResultFolder folder) {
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
