package discern.results.replay;

import discern.api.Internal;
import discern.config.InputException;
import discern.io.Loaded;
import discern.io.Location;
import discern.model.Pipeline;
import discern.results.ResultFolder;
import discern.results.internal.verify.RowSummary;
import discern.results.state.Axes;
import discern.results.state.KeptDefaults;
import discern.results.state.Manifest;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.StudyFile;
import discern.study.metric.Measure;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.SubjectCache;
import discern.study.run.Trial;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A stored row of scores together with the result of fitting it again.
 *
 * @param cell the study as it read when the row was made
 * @param scores the recomputed metrics that have a value, by column
 * @param failure the message of the recomputed fit, if it failed
 */
@Internal
public record Replay(
    StoredRow stored,
    Cell cell,
    SplitData split,
    Map<String, Double> scores,
    Optional<String> failure) {

  /**
   * Recomputes the row that conditions of the form {@code column=value} leave.
   *
   * @param dataRoot where the data is now, if not where the run found it
   */
  public static Replay of(
      ResultFolder folder, List<String> conditions, Optional<Location> dataRoot) {
    return of(folder, conditions, dataRoot, UnaryOperator.identity());
  }

  /** As above; {@code prepare} adds to the stored study what a file cannot say. */
  public static Replay of(
      ResultFolder folder,
      List<String> conditions,
      Optional<Location> dataRoot,
      UnaryOperator<StudyFile> prepare) {
    Manifest manifest =
        Manifest.read(folder)
            .orElseThrow(
                () ->
                    new InputException(
                        folder.root() + ": no results here, or _state/ is missing from them."));
    StoredRow row = RowSearch.find(folder, manifest, conditions);
    Manifest.StoredCell recorded =
        manifest.cellsBy(Axes.of(manifest)).get(row.point().coordinates());
    if (recorded == null) {
      throw new InputException(folder.root() + ": no run in this folder made that row.");
    }
    Cell cell = cellOf(row, recorded, manifest, folder, dataRoot, prepare);
    String subject = row.point().subject();
    if (!cell.subjects().contains(subject)) {
      throw new InputException(
          "%s: the files of subject %s are gone. Name their folder with --data."
              .formatted(folder.root(), subject));
    }
    try (SplitSeries splits = new SubjectCache().open(cell, subject)) {
      Loaded data = splits.data();
      Optional<String> change =
          Manifest.change(manifest.filesOf(recorded, subject).orElse(Map.of()), data.hashes());
      if (change.isPresent()) {
        throw new InputException(
            change.get() + " since the results in " + folder.root() + " were made.");
      }
      return evaluate(
          row, cell, data.epochs().classes(), splits.at(row.point().size(), row.repetition()));
    }
  }

  /** The latest study may have dropped the row's cell or pipeline; an earlier one has them. */
  private static Cell cellOf(
      StoredRow row,
      Manifest.StoredCell recorded,
      Manifest manifest,
      ResultFolder folder,
      Optional<Location> dataRoot,
      UnaryOperator<StudyFile> prepare) {
    InputException refusal =
        new InputException(folder.root() + ": no run in this folder made that row.");
    String name = folder.root().child(ResultFolder.STUDY).toString();
    for (Manifest.StoredStudy stored : manifest.studies()) {
      Location root = dataRoot.orElseGet(() -> folder.root().storage().locate(stored.dataRoot()));
      try {
        StudyFile file = StudyFile.parse(stored.yaml(), name, root);
        if (stored.folder() != null) {
          file = file.withFolder(folder.root().storage().locate(stored.folder()));
        }
        Cell cell =
            recorded.in(
                prepare.apply(new KeptDefaults(folder, Optional.of(manifest)).asStored(file)));
        if (cell.pipelines().containsKey(row.pipeline())) {
          requireAsRecorded(cell, row.pipeline(), recorded, folder);
          return cell;
        }
      } catch (InputException e) {
        refusal = e;
      }
    }
    throw refusal;
  }

  private static void requireAsRecorded(
      Cell cell, String pipeline, Manifest.StoredCell recorded, ResultFolder folder) {
    List<CellDefinition.Difference> differences =
        CellDefinition.of(cell)
            .withPipelines(Map.of(pipeline, cell.pipeline(pipeline).definition()))
            .differences(recorded.definition());
    if (!differences.isEmpty()) {
      throw new InputException(
          "%s: this row cannot be made again: %s."
              .formatted(folder.root(), CellDefinition.Difference.tell(differences)));
    }
  }

  private static Replay evaluate(StoredRow row, Cell cell, List<String> classes, SplitData split) {
    Evaluator evaluator = new Evaluator(cell, classes);
    Outcome outcome = evaluator.evaluate(split, List.of(row.pipeline())).get(0);
    if (!(outcome instanceof Outcome.Scored scored)) {
      return new Replay(
          row, cell, split, Map.of(), Optional.of(((Outcome.Failed) outcome).reason()));
    }
    Map<String, Double> scores = new LinkedHashMap<>();
    for (int m = 0; m < scored.values().length; m++) {
      scores.put(evaluator.measures().get(m).column(), scored.values()[m]);
    }
    scores.values().removeIf(value -> value.isNaN());
    // The folder may hold metrics that the study has since dropped.
    Map<String, Double> stored = new LinkedHashMap<>(row.scores());
    stored.keySet().retainAll(evaluator.measures().stream().map(Measure::column).toList());
    return new Replay(
        new StoredRow(
            row.keys(), row.point(), row.repetition(), row.pipeline(), row.failure(), stored),
        cell,
        split,
        scores,
        Optional.empty());
  }

  public Pipeline pipeline() {
    return cell.pipeline(stored.pipeline());
  }

  /** Whether both fits failed, or neither did and their scores agree up to rounding. */
  public boolean agrees() {
    return failure.isPresent() == stored.failure().isPresent()
        && scores.keySet().equals(stored.scores().keySet())
        && scores.entrySet().stream()
            .allMatch(
                score ->
                    RowSummary.isNear(
                        score.getValue(),
                        stored.scores().getOrDefault(score.getKey(), Double.NaN)));
  }

  /**
   * The released form of {@link #Replay(StoredRow, Cell, SplitData, Map, Optional)}.
   *
   * @deprecated A trial is an epoch, not a split.
   */
  @Deprecated
  public Replay(
      StoredRow stored,
      Cell cell,
      Trial trial,
      Map<String, Double> scores,
      Optional<String> failure) {
    this(stored, cell, (SplitData) trial, scores, failure);
  }

  /**
   * The released form of {@link #split}.
   *
   * @deprecated A trial is an epoch, not a split.
   */
  @Deprecated
  public Trial trial() {
    return Trial.of(split);
  }
}
