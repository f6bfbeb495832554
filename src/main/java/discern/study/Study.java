package discern.study;

import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Node;
import discern.config.Settings;
import discern.config.YamlWriter;
import discern.data.Layout;
import discern.io.parquet.Column;
import discern.study.internal.Defaults;
import discern.study.internal.OverTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A parsed study file: its grid and its cells. It is safe to share between threads. */
@Internal
public final class Study {
  /** The column that names a row's data set. In a study with data sets it is the first axis. */
  public static final String DATASET = "dataset";

  private final StudyFile file;
  private final Catalogue catalogue;
  private final Node template;
  private final Grid grid;
  private final List<String> datasets;
  private final Map<Integer, Cell> cells = new HashMap<>();
  private final Map<List<Object>, Source> sources = new HashMap<>();

  private Study(StudyFile file, List<Column> storedAxes, List<Map<String, String>> spellings) {
    this.file = file;
    this.catalogue = Catalogue.load(file.code());
    this.template = file.root().without(StudyKeys.GRID.name());
    Optional<Node.Mapping> axes =
        file.root()
            .get(StudyKeys.GRID.name())
            .flatMap(node -> StudyKeys.GRID.type().read("grid", node));
    Settings.requireKnownKeys(StudyKeys.DECLARATION, file.root());
    Grid written =
        OverTime.isIn(file.root())
            ? Grid.read(
                Optional.of(OverTime.gridOf(file.root(), catalogue)),
                new Node.Sequence(List.of(template, time()), template.place()))
            : Grid.read(axes, template);
    Optional<Grid.Axis> names = Datasets.axis(file.root(), written);
    this.grid = names.map(written::after).orElse(written).storedAs(storedAxes, spellings);
    this.datasets = names.stream().flatMap(axis -> axis.values().stream()).map(Node::text).toList();
  }

  /** Checks every key of every cell. It touches the data only for the span of {@code over-time}. */
  public static Study of(StudyFile file) {
    Study study = unchecked(file);
    study.cells();
    return study;
  }

  /** A study that has been checked before; its cells are read when they are asked for. */
  public static Study unchecked(StudyFile file) {
    return unchecked(file, List.of(), List.of());
  }

  /**
   * As {@link #unchecked(StudyFile)}, with the axes' values typed and spelled as a result folder
   * stores them.
   */
  public static Study unchecked(
      StudyFile file, List<Column> axes, List<Map<String, String>> spellings) {
    return new Study(OverTime.lacksSpan(file.root()) ? withSpan(file) : file, axes, spellings);
  }

  /** Writes the span of the epochs into the study, so that executors and later readers have it. */
  private static StudyFile withSpan(StudyFile file) {
    Node zero = new Node.Scalar("0", Node.Kind.INTEGER, file.root().place());
    Map<String, Layout> layouts = new LinkedHashMap<>();
    for (Cell cell : unchecked(file.withRoot(OverTime.at(file.root(), zero))).cells()) {
      Source source = cell.source();
      layouts.computeIfAbsent(
          source.definition(),
          first -> source.load(source.subjects().get(0), cell.key()).epochs().layout());
    }
    return file.withRoot(OverTime.withSpan(file.root(), List.copyOf(layouts.values())));
  }

  /** A reference to the axis of {@code over-time}. */
  private Node time() {
    return new Node.Scalar("$" + OverTime.AXIS, Node.Kind.TEXT, template.place());
  }

  public StudyFile file() {
    return file;
  }

  public String name() {
    String fileName = file.root().place().source().replaceAll(".*[/\\\\]|\\.[^.]*$", "");
    return cell(0).settings().get(StudyKeys.NAME).orElse(fileName);
  }

  public Grid grid() {
    return grid;
  }

  /** The names under {@code datasets}, as written; none if the study has {@code data}. */
  public List<String> datasets() {
    return datasets;
  }

  /** The data set of the cell that has these coordinates. */
  public Optional<String> datasetAt(List<Object> coordinates) {
    return datasets.isEmpty() ? Optional.empty() : Optional.of(coordinates.get(0).toString());
  }

  /** A data set's first cell; none if the study lacks that data set. */
  public Optional<Cell> firstCellOf(String dataset) {
    int position = datasets.indexOf(dataset);
    return position < 0 ? Optional.empty() : Optional.of(cell(position * cellsPerDataset()));
  }

  private int cellsPerDataset() {
    return grid.size() / datasets.size();
  }

  public List<Cell> cells() {
    return IntStream.range(0, grid.size()).mapToObj(this::cell).toList();
  }

  public synchronized Cell cell(int index) {
    return cells.computeIfAbsent(index, this::readCell);
  }

  private Cell readCell(int index) {
    Node.Mapping keys = (Node.Mapping) grid.substitute(template, index);
    if (OverTime.isIn(keys)) {
      keys = OverTime.cropped(keys, grid.substitute(time(), index), catalogue);
    }
    Cell.Membership membership = null;
    if (!datasets.isEmpty()) {
      membership =
          new Cell.Membership(datasets.get(index / cellsPerDataset()), () -> others(index));
      keys = Datasets.choose(keys, membership.dataset());
    }
    Settings settings = Settings.read(StudyKeys.DECLARATION, withAccuracy(keys), catalogue);
    Node.Mapping data = settings.get(StudyKeys.DATA);
    // Cells with the same data share one source, and with it the list of files.
    Map<String, String> defaults = settings.get(Defaults.KEY).data();
    Source source =
        sources.computeIfAbsent(
            List.of(YamlWriter.write(data), defaults),
            key -> Source.read(data, catalogue, file.dataRoot(), defaults, file.root()));
    return Cell.read(index, grid.coordinates(index), settings, source, membership);
  }

  /** Noise has a bit rate above 0, so only the accuracy behind one can be tested against chance. */
  private static Node.Mapping withAccuracy(Node.Mapping keys) {
    Optional<Node> written = keys.get(StudyKeys.METRICS.name());
    List<Node> metrics =
        new ArrayList<>(
            written.map(node -> StudyKeys.METRICS.type().read("metrics", node)).orElse(List.of()));
    List<String> names =
        metrics.stream().map(metric -> Catalogue.use("metric", metric).key()).toList();
    if (!names.contains("bit-rate") || names.contains("accuracy")) {
      return keys;
    }
    metrics.add(new Node.Scalar("accuracy", Node.Kind.TEXT, metrics.get(0).place()));
    return keys.with(StudyKeys.METRICS.name(), new Node.Sequence(metrics, metrics.get(0).place()));
  }

  private List<Cell> others(int index) {
    int stride = cellsPerDataset();
    return IntStream.range(0, datasets.size())
        .map(position -> position * stride + index % stride)
        .filter(other -> other != index)
        .mapToObj(this::cell)
        .toList();
  }
}
