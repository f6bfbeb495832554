package discern.results.state;

import discern.config.Node;
import discern.config.YamlReader;
import discern.study.Cell;
import discern.study.Grid;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.internal.OverTime;
import java.util.List;

/** Makes and reads the grid of one cell that the manifest stores with that cell. */
final class StoredGrid {
  private StoredGrid() {}

  /** A grid of one cell alone. The last axis varies fastest. */
  static Node.Mapping of(Study study, Cell cell) {
    Node.Mapping grid = new Node.Mapping(List.of(), study.file().root().place());
    int stride = study.grid().size();
    for (Grid.Axis axis : study.grid().axes()) {
      stride /= axis.values().size();
      Node value = axis.values().get(cell.index() / stride % axis.values().size());
      grid = grid.with(axis.column().name(), new Node.Sequence(List.of(value), value.place()));
    }
    return grid;
  }

  static Node.Mapping of(Manifest.StoredCell cell) {
    return (Node.Mapping) YamlReader.file(cell.grid(), "the stored grid");
  }

  /** A cell's value on a grid axis, as it was first written. */
  static Node value(Manifest.StoredCell cell, String axis) {
    return ((Node.Sequence) of(cell).get(axis).orElseThrow()).items().get(0);
  }

  /** The cell that a study gives when a stored cell's grid takes the place of its own. */
  static Cell cellIn(StudyFile study, Manifest.StoredCell cell) {
    Node.Mapping own = of(cell);
    Node.Mapping written =
        own.get(OverTime.AXIS)
            .filter(time -> OverTime.isIn(study.root()))
            .map(time -> OverTime.at(study.root(), time))
            .orElse(study.root());
    // A study from before an axis was added does not use it.
    for (String axis : cell.coordinates().keySet()) {
      if (!(written.get("grid").orElse(null) instanceof Node.Mapping named
          && named.get(axis).isPresent())) {
        own = own.without(axis);
      }
    }
    Node.Mapping root = written.with("grid", own);
    Study read = Study.unchecked(study.withRoot(root));
    String dataset = cell.coordinates().getOrDefault(Study.DATASET, "");
    return read.datasets().isEmpty()
        ? read.cell(0)
        : read.firstCellOf(dataset)
            .orElseThrow(() -> root.place().refuse("there is no data set '" + dataset + "'."));
  }
}
