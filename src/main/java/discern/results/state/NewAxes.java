package discern.results.state;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.Node;
import discern.config.Place;
import discern.config.YamlWriter;
import discern.io.parquet.Column;
import discern.results.ResultFolder;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.Study;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Gives stored rows a value on each grid axis that a study has added: the value with which the new
 * study is the same as the one that computed them.
 */
@Internal
public final class NewAxes {
  private NewAxes() {}

  /** The manifest with the study's new axes, if it has any; or a refusal if no value fits. */
  public static Manifest of(Manifest stored, Study study, ResultFolder folder) {
    List<String> before = Axes.of(stored).names();
    List<String> now = study.grid().columns().stream().map(Column::name).toList();
    if (!now.containsAll(before) || before.containsAll(now)) {
      return stored;
    }
    List<CellDefinition.Difference> nearest = List.of();
    Set<Map<String, String>> tried = new HashSet<>();
    for (Cell cell : study.cells()) {
      Map<String, String> values = new LinkedHashMap<>();
      now.stream()
          .filter(name -> !before.contains(name))
          .forEach(name -> values.put(name, cell.coordinates().get(now.indexOf(name)).toString()));
      if (tried.add(values)) {
        Node.Mapping grid = StoredGrid.of(study, cell);
        List<CellDefinition.Difference> differences =
            stored.cells().stream()
                .map(own -> differences(placed(own, values, grid), study))
                .filter(some -> !some.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (differences.isEmpty()) {
          return extended(stored, study, values, grid);
        }
        nearest = nearest.isEmpty() || differences.size() < nearest.size() ? differences : nearest;
      }
    }
    boolean ofDatasets = !study.datasets().isEmpty() && !before.contains(Study.DATASET);
    String why =
        ofDatasets
            ? "none of the data sets gives the study that made the results in %s: %s. Add the earlier data block as a data set, or name another folder with --out."
            : "no value of the new grid axis gives the study that made the results in %s: %s. Add the earlier value to the axis, or name another folder with --out.";
    Node.Mapping root = study.file().root();
    Place place = root.get(ofDatasets ? "datasets" : "grid").orElse(root).place();
    throw place.refuse(why.formatted(folder.root(), CellDefinition.Difference.tell(nearest)));
  }

  private static Manifest.StoredCell placed(
      Manifest.StoredCell cell, Map<String, String> values, Node.Mapping grid) {
    Map<String, String> coordinates = new LinkedHashMap<>(cell.coordinates());
    coordinates.putAll(values);
    Node.Mapping own = StoredGrid.of(cell);
    for (String axis : values.keySet()) {
      own = own.with(axis, grid.get(axis).orElseThrow());
    }
    return cell.at(coordinates, YamlWriter.write(own));
  }

  /** A cell that the study does not suit with these values cannot be said to have them. */
  private static List<CellDefinition.Difference> differences(
      Manifest.StoredCell cell, Study study) {
    try {
      return CellDefinition.of(cell.in(study.file()), cell.definition().pooledSubjects())
          .differences(cell.definition());
    } catch (InputException e) {
      return List.of(
          new CellDefinition.Difference(
              "grid",
              "the cell " + cell.coordinates(),
              "refused (" + e.getMessage() + ")",
              "valid"));
    }
  }

  private static Manifest extended(
      Manifest stored, Study study, Map<String, String> values, Node.Mapping grid) {
    List<Column> axes = new ArrayList<>(stored.axes());
    study.grid().columns().stream()
        .filter(axis -> values.containsKey(axis.name()))
        .forEach(axes::add);
    Map<String, String> implied = new TreeMap<>(stored.implied());
    implied.putAll(values);
    return new Manifest(
        stored.formatVersion(),
        axes,
        stored.measures(),
        stored.cells().stream().map(cell -> placed(cell, values, grid)).toList(),
        stored.fileSets(),
        stored.codeHashes(),
        stored.studies(),
        implied);
  }
}
