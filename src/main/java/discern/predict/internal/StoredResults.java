package discern.predict.internal;

import discern.config.InputException;
import discern.io.Location;
import discern.io.Storage;
import discern.io.parquet.TableReader;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.KeptDefaults;
import discern.results.state.Manifest;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.Study;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a result folder says of its pipelines, for a model that is taken from it. */
final class StoredResults {
  private final ResultFolder folder;
  private final Manifest manifest;
  private final Study study;

  StoredResults(ResultFolder folder, UnaryOperator<StudyFile> prepare) {
    this.folder = folder;
    this.manifest =
        Manifest.read(folder)
            .orElseThrow(
                () ->
                    new InputException(
                        folder.root() + ": no results here, or _state/ is missing from them."));
    Manifest.StoredStudy latest = manifest.studies().get(0);
    Storage storage = folder.root().storage();
    StudyFile file =
        StudyFile.parse(
            latest.yaml(),
            folder.root().child(ResultFolder.STUDY).toString(),
            storage.locate(latest.dataRoot()));
    if (latest.folder() != null) {
      file = file.withFolder(storage.locate(latest.folder()));
    }
    Study written =
        Study.of(prepare.apply(new KeptDefaults(folder, Optional.of(manifest)).asStored(file)));
    this.study = Axes.of(written, folder, Optional.of(manifest)).applyTo(written);
  }

  /** The study's name when it was run; its copy in the folder has lost the file's name. */
  String name() {
    return folder.root().child(Outline.FILE).exists() ? Outline.read(folder).name() : study.name();
  }

  Study study() {
    return study;
  }

  /** The pipeline that leads over the whole curve, by the study's main metric. */
  String leader(Cell cell) {
    return String.valueOf(winner(cell).get("pipeline"));
  }

  private Map<String, @Nullable Object> winner(Cell cell) {
    return rows(Tables.OVERALL_WINNERS, cell).stream()
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    folder.root()
                        + ": it names no overall winner. Run its study again, which needs no new fit if it was finished, or choose a pipeline with --pipeline."));
  }

  /**
   * A pipeline's score at the largest training size. For a model that has only sources, it is that
   * at size 0, if the study has one.
   *
   * @param subject the model's; its own score is taken if the folder has several
   * @param named whether the user chose the pipeline
   */
  ModelDescription.StudyScore score(
      Cell cell, String pipeline, Optional<String> subject, boolean named) {
    List<Map<String, @Nullable Object>> rows =
        rows(subject.isPresent() ? Tables.SUMMARY : Tables.ACROSS_SUBJECTS, cell).stream()
            .filter(
                row ->
                    pipeline.equals(row.get("pipeline"))
                        && subject.stream().allMatch(own -> own.equals(row.get("subject"))))
            .toList();
    Optional<Map<String, @Nullable Object>> leading =
        rows(Tables.OVERALL_WINNERS, cell).stream().findFirst();
    String metric =
        Stream.concat(leading.stream(), rows.stream())
            .map(row -> String.valueOf(row.get("metric")))
            .filter(name -> rows.stream().anyMatch(row -> name.equals(row.get("metric"))))
            .findFirst()
            .orElse("");
    List<Map<String, @Nullable Object>> curve =
        rows.stream().filter(row -> metric.equals(row.get("metric"))).toList();
    boolean onlySources =
        subject.isEmpty() && cell.sources().areSubjects() && cell.pipeline(pipeline).usesSources();
    Map<String, @Nullable Object> last =
        curve.stream()
            .filter(row -> onlySources && number(row, "train_size") == 0)
            .findFirst()
            .or(
                () ->
                    curve.stream()
                        .max(Comparator.comparingDouble(row -> number(row, "train_size"))))
            .orElse(Map.of());
    return new ModelDescription.StudyScore(
        folder.root().name(),
        named ? "It was chosen by name." : howChosen(winner(cell)),
        cell.protocolPlugin().definition(cell.protocolSettings()),
        subject,
        Optional.ofNullable((Integer) last.get("train_size")),
        metric,
        number(last, "mean"),
        number(last, "ci_low"),
        number(last, "ci_high"));
  }

  private static String howChosen(Map<String, @Nullable Object> winner) {
    if (winner.get("runner_up") == null) {
      return "It was the study's only pipeline with scores.";
    }
    return String.format(
        Locale.ROOT,
        "It led the study in %s over all subjects and sizes, with %.3f, ahead of %s by %.3f (verdict: %s). The leader of several tends to score a little lower on new data.",
        winner.get("metric"),
        number(winner, "mean"),
        winner.get("runner_up"),
        Math.abs(number(winner, "lead")),
        winner.get("verdict"));
  }

  private static double number(Map<String, @Nullable Object> row, String column) {
    return row.get(column) instanceof Number value ? value.doubleValue() : Double.NaN;
  }

  /** A cell's rows of a derived table, by column. */
  private List<Map<String, @Nullable Object>> rows(String table, Cell cell) {
    List<Map<String, @Nullable Object>> rows = new ArrayList<>();
    int axes = cell.coordinates().size();
    for (Location file : folder.files(table)) {
      List<String> columns = TableReader.columns(file);
      TableReader.forEachRow(
          file,
          columns,
          values -> {
            if (values.subList(0, axes).equals(cell.coordinates())) {
              Map<String, @Nullable Object> row = new HashMap<>();
              IntStream.range(axes, columns.size())
                  .forEach(c -> row.put(columns.get(c), values.get(c)));
              rows.add(row);
            }
          });
    }
    return rows;
  }

  /** Refuses a model of other data or code than the stored scores are of. */
  void requireUnchanged(Cell cell, String pipeline, Map<String, String> hashes) {
    Manifest.StoredCell recorded = manifest.cellsBy(Axes.of(manifest)).get(cell.coordinates());
    List<CellDefinition.Difference> differences =
        recorded == null
            ? List.of()
            : CellDefinition.of(cell)
                .withPipelines(Map.of(pipeline, cell.pipeline(pipeline).definition()))
                .differences(recorded.definition());
    Map<String, String> before = manifest.dataHashes();
    Optional<String> change =
        hashes.keySet().stream()
            .filter(path -> !Objects.equals(before.get(path), hashes.get(path)))
            .findFirst()
            .map(path -> path + (before.containsKey(path) ? " has changed" : " is new"))
            .or(
                () ->
                    differences.isEmpty()
                        ? Optional.empty()
                        : Optional.of(CellDefinition.Difference.tell(differences)));
    if (change.isPresent()) {
      throw new InputException(
          "%s: its scores are not those of this model, since %s. Give the study file in place of the folder."
              .formatted(folder.root(), change.get()));
    }
  }
}
