package discern.results.state;

import discern.api.Internal;
import discern.io.parquet.Column;
import discern.results.ResultFolder;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.StudyFile;
import discern.study.internal.Defaults;
import discern.study.protocol.Design;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The record of the studies, data files and code that a folder's rows were computed from. It is
 * written before any row, and a later run is checked against it.
 *
 * @param axes the grid's columns
 * @param measures the metrics' columns
 * @param fileSets the files of a subject, as their hashes by path, by their fingerprint
 * @param codeHashes see {@link discern.results.internal.CodeHashes}
 * @param studies every form of the study that has been run here, the latest first
 * @param implied for each axis that was added later, the value of the rows that were there before
 */
@Internal
public record Manifest(
    int formatVersion,
    List<Column> axes,
    List<String> measures,
    List<StoredCell> cells,
    Map<String, Map<String, String>> fileSets,
    Map<String, String> codeHashes,
    List<StoredStudy> studies,
    Map<String, String> implied) {

  /** Format 1 implies no values. */
  public Manifest {
    implied = Objects.requireNonNullElse(implied, Map.of());
  }

  /** A manifest of a grid that has never gained an axis. */
  public Manifest(
      int formatVersion,
      List<Column> axes,
      List<String> measures,
      List<StoredCell> cells,
      Map<String, Map<String, String>> fileSets,
      Map<String, String> codeHashes,
      List<StoredStudy> studies) {
    this(formatVersion, axes, measures, cells, fileSets, codeHashes, studies, Map.of());
  }

  /**
   * A cell that has rows, or is about to.
   *
   * @param coordinates its value in each of the grid's columns, as text
   * @param grid a grid of this cell alone, in YAML
   * @param subjects the fingerprint of each subject's files
   * @param trials each subject's epochs, which the standard errors of its rows depend on
   * @param channels the fingerprint of each subject's channel names
   * @param lacking the definitions of the metrics that some rows may lack
   * @param checked the rows of earlier revisions that a later one has confirmed
   */
  public record StoredCell(
      Map<String, String> coordinates,
      String grid,
      CellDefinition definition,
      Design.Dependence dependence,
      Map<String, String> subjects,
      Map<String, Integer> trials,
      Map<String, String> channels,
      Set<Checked> checked,
      Set<String> lacking) {
    /** A file that lacks the trials fails here, and so is refused as damaged. */
    public StoredCell {
      Objects.requireNonNull(trials);
      channels = Objects.requireNonNullElse(channels, Map.of());
      checked = Objects.requireNonNullElse(checked, Set.of());
      lacking = Objects.requireNonNullElse(lacking, Set.of());
    }

    /** A cell with the keys of format 1. */
    public StoredCell(
        Map<String, String> coordinates,
        String grid,
        CellDefinition definition,
        Design.Dependence dependence,
        Map<String, String> subjects,
        Map<String, Integer> trials) {
      this(
          coordinates,
          grid,
          definition,
          dependence,
          subjects,
          trials,
          Map.of(),
          Set.of(),
          Set.of());
    }

    StoredCell with(CellDefinition other, Set<Checked> confirmed, Set<String> stillLacking) {
      return new StoredCell(
          coordinates,
          grid,
          other,
          dependence,
          subjects,
          trials,
          channels,
          confirmed,
          stillLacking);
    }

    /** This cell on a grid with more axes. */
    StoredCell at(Map<String, String> allCoordinates, String wholeGrid) {
      return new StoredCell(
          allCoordinates,
          wholeGrid,
          definition,
          dependence,
          subjects,
          trials,
          channels,
          checked,
          lacking);
    }

    /** Whether this revision has confirmed the older rows of one of this cell's series. */
    public boolean hasChecked(RowKey.Series series) {
      return checked.contains(Checked.of(series));
    }

    /** This cell as a study reads there, whether or not that study's grid has it. */
    public Cell in(StudyFile study) {
      return StoredGrid.cellIn(study, this);
    }
  }

  /** Rows of a cell that a {@link Receipt#REVISION} has computed again in part, and found right. */
  @Internal
  public record Checked(String subject, int size, String pipeline, int revision) {
    static Checked of(RowKey.Series series) {
      return new Checked(
          series.point().subject(), series.point().size(), series.pipeline(), Receipt.REVISION);
    }
  }

  /**
   * A study in YAML, and where its relative data paths started.
   *
   * @param folder where its own code is looked for; format 1 has none
   * @param release the one whose defaults were then the current ones; null before 0.3.0
   */
  public record StoredStudy(
      String yaml, String dataRoot, @Nullable String folder, @Nullable String release) {
    public StoredStudy(String yaml, String dataRoot, @Nullable String folder) {
      this(yaml, dataRoot, folder, Defaults.RELEASE);
    }

    public StoredStudy(String yaml, String dataRoot) {
      this(yaml, dataRoot, null, null);
    }
  }

  /** Refuses a folder that is neither empty nor one that this release can go on writing. */
  public static void requireUsable(ResultFolder folder) {
    new ManifestFiles(folder).requireUsable();
  }

  /**
   * The folder's manifest. Whatever its format, the definitions are worded as this release does.
   */
  public static Optional<Manifest> read(ResultFolder folder) {
    return new ManifestFiles(folder).read();
  }

  Manifest withCells(List<StoredCell> others) {
    return new Manifest(
        formatVersion, axes, measures, others, fileSets, codeHashes, studies, implied);
  }

  /** This manifest, with the note that the present revision has confirmed some series. */
  public Manifest withChecked(Set<RowKey.Series> confirmed) {
    Map<List<Object>, List<Checked>> more = new HashMap<>();
    confirmed.forEach(
        series ->
            more.computeIfAbsent(series.point().coordinates(), at -> new ArrayList<>())
                .add(Checked.of(series)));
    return withEachCell(
        (at, cell) -> {
          Set<Checked> checked = new HashSet<>(cell.checked());
          checked.addAll(more.getOrDefault(at, List.of()));
          return cell.with(cell.definition(), checked, cell.lacking());
        });
  }

  /** This manifest, with the note that all rows of some cells have these metrics. */
  public Manifest withFilled(Map<List<Object>, Set<String>> metrics) {
    return withEachCell(
        (at, cell) -> {
          Set<String> lacking = new TreeSet<>(cell.lacking());
          lacking.removeAll(metrics.getOrDefault(at, Set.of()));
          return cell.with(cell.definition(), cell.checked(), lacking);
        });
  }

  private Manifest withEachCell(BiFunction<List<Object>, StoredCell, StoredCell> change) {
    return withCells(List.copyOf(byCoordinates(change).values()));
  }

  private <T> Map<List<Object>, T> byCoordinates(BiFunction<List<Object>, StoredCell, T> value) {
    Map<List<Object>, T> found = new LinkedHashMap<>();
    cellsBy(Axes.of(this)).forEach((at, cell) -> found.put(at, value.apply(at, cell)));
    return found;
  }

  /** Makes this the folder's manifest. */
  public void write(ResultFolder folder, Claim claim) {
    new ManifestFiles(folder).write(this, claim);
  }

  /** The cells by their coordinates, typed and ordered as {@code columns} are. */
  public Map<List<Object>, StoredCell> cellsBy(Axes columns) {
    Map<List<Object>, StoredCell> found = new LinkedHashMap<>();
    cells.forEach(cell -> found.put(columns.coordinatesOf(cell, axes), cell));
    return found;
  }

  /** What the repetitions of each cell have in common, by its coordinates. */
  public Map<List<Object>, Design.Dependence> dependences() {
    return byCoordinates((at, cell) -> cell.dependence());
  }

  /** The trials of each cell's subjects, by its coordinates. */
  public Map<List<Object>, Map<String, Integer>> trials() {
    return byCoordinates((at, cell) -> cell.trials());
  }

  /** The hash of each of a subject's files, by path; empty if the cell lacks that subject. */
  public Optional<Map<String, String>> filesOf(StoredCell cell, String subject) {
    return Optional.ofNullable(cell.subjects().get(subject)).map(fileSets::get);
  }

  /** The hash of every data file, by path. */
  public Map<String, String> dataHashes() {
    Map<String, String> hashes = new TreeMap<>();
    fileSets.values().forEach(hashes::putAll);
    return hashes;
  }

  /** Says how a subject's files differ from those that were read before, if they do. */
  public static Optional<String> change(Map<String, String> before, Map<String, String> now) {
    Set<String> paths = new TreeSet<>(before.keySet());
    paths.addAll(now.keySet());
    return paths.stream()
        .filter(path -> !Objects.equals(before.get(path), now.get(path)))
        .findFirst()
        .map(
            path ->
                path
                    + (!before.containsKey(path)
                        ? ": this data file has been added"
                        : now.containsKey(path)
                            ? ": this data file has changed"
                            : ": this data file has been removed"));
  }
}
