package discern.study;

import discern.config.Node;
import discern.data.Limits;
import discern.io.parquet.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The {@code datasets} of a study. Their names are the first axis of its grid. */
final class Datasets {
  private static final String KEY = StudyKeys.DATASETS.name();
  private static final String DATA = StudyKeys.DATA.name();

  private Datasets() {}

  /** The names as an axis, if the study has data sets. */
  static Optional<Grid.Axis> axis(Node.Mapping study, Grid written) {
    if (study.get(KEY).isEmpty()) {
      return Optional.empty();
    }
    Node.Mapping blocks = blocks(study);
    if (study.get(DATA).isPresent()) {
      throw study
          .get(DATA)
          .orElseThrow()
          .place()
          .refuse(
              "a study has 'data' or 'datasets', not both. The keys of one data set are under datasets.NAME, such as datasets.%s."
                  .formatted(blocks.entries().get(0).key()));
    }
    for (Grid.Axis axis : written.axes()) {
      if (axis.column().name().equalsIgnoreCase(Study.DATASET)) {
        throw axis.source()
            .place()
            .refuse(
                "'datasets' gives the results a column named 'dataset'. Rename this grid axis.");
      }
    }
    List<Node> names = new ArrayList<>();
    for (Node.Entry entry : blocks.entries()) {
      if (entry.key().isBlank()) {
        throw entry.place().refuse("a data set needs a name.");
      }
      names.add(new Node.Scalar(entry.key(), Node.Kind.TEXT, entry.place()));
    }
    if ((long) names.size() * written.size() > Limits.CELLS) {
      throw blocks
          .place()
          .refuse("the data sets and the grid make more than " + Limits.CELLS + " cells.");
    }
    return Optional.of(
        new Grid.Axis(
            new Node.Entry(Study.DATASET, blocks.place(), blocks),
            Column.text(Study.DATASET),
            List.copyOf(names),
            Map.of()));
  }

  /** A study without references to its grid, with one data set's block as its {@code data}. */
  static Node.Mapping choose(Node.Mapping study, String name) {
    Node block = blocks(study).get(name).orElseThrow();
    if (!(block instanceof Node.Mapping)) {
      throw block
          .place()
          .refuse(
              "the data set '%s' must be a block with 'simulate' or 'files'. Write datasets: {NAME: {files: ...}, ...}."
                  .formatted(name));
    }
    return study.without(KEY).with(DATA, block);
  }

  private static Node.Mapping blocks(Node.Mapping study) {
    return StudyKeys.DATASETS.type().read(KEY, study.get(KEY).orElseThrow()).orElseThrow();
  }
}
