package discern.predict.internal;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.Spelling;
import discern.config.internal.Listing;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.io.internal.cutting.ModelInput;
import discern.io.internal.keys.ClassMap;
import discern.io.parquet.Column;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Pipeline;
import discern.model.Rule;
import discern.model.Stage;
import discern.model.Training;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.study.Cell;
import discern.study.Source;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.internal.WholeTraining;
import discern.study.protocol.internal.TestSeconds;
import discern.study.run.SubjectCache;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits one of a study's pipelines for use.
 *
 * @param pipeline its name; it may be left out if the study has only one, or has results
 * @param subject the one to fit it for; empty for all subjects
 * @param conditions {@code AXIS=VALUE} for the axes of a grid and for the data set
 */
public record ModelFit(
    Optional<String> pipeline, Optional<String> subject, List<String> conditions) {
  public FittedModel of(Study study) {
    List<Cell> cells = cellsMeant(study);
    String name = pipeline.orElseGet(() -> onlyPipeline(cells.get(0)));
    cells.forEach(cell -> requirePipeline(cell, name));
    // Cells that differ only in how they test give one model.
    requireOne(
        study,
        cells,
        cell ->
            List.of(
                cell.dataset(),
                cell.source().definition(),
                cell.sources(),
                cell.seed(),
                cell.pipeline(name).definition(),
                ModelEpochs.testSeconds(cell).map(TestSeconds::seconds)));
    return fit(study.name(), cells.get(0), name, own -> Optional.empty());
  }

  /**
   * The same of a result folder's latest study, by default with its overall winner.
   *
   * @param prepare adds to the stored study what a file cannot say
   */
  public FittedModel of(ResultFolder folder, UnaryOperator<StudyFile> prepare) {
    StoredResults results = new StoredResults(folder, prepare);
    List<Cell> cells = cellsMeant(results.study());
    requireOne(results.study(), cells, Cell::index);
    Cell cell = cells.get(0);
    String name = pipeline.orElseGet(() -> results.leader(cell));
    requirePipeline(cell, name);
    FittedModel model =
        fit(
            results.name(),
            cell,
            name,
            own -> Optional.of(results.score(cell, name, own, pipeline.isPresent())));
    results.requireUnchanged(cell, name, model.description().provenance().dataHashes());
    return model;
  }

  /** A model of epochs that come from no file, and that are scored as they are. */
  public static FittedModel onArrays(
      Pipeline pipeline, Training training, long seed, Catalogue catalogue) {
    Epochs rows = training.epochs();
    Map<String, String> choices = new LinkedHashMap<>();
    Rule rule;
    try {
      rule = after(List.of(), rows, training.fit(pipeline, RandomKey.of(seed), choices));
    } catch (FitException e) {
      throw new InputException(
          pipeline.definition() + " cannot be fitted: " + e.getMessage() + ".", e);
    }
    String subject = rows.origin(0).subject();
    ModelDescription about =
        new ModelDescription(
            pipeline.definition(),
            pipeline.definition(),
            rows.classes(),
            Arrays.stream(rows.classCounts()).boxed().toList(),
            ModelInput.ofArrays(rows.layout()),
            rows.layout(),
            rows.covariates().names(),
            Amplitudes.of(rows),
            Optional.of(subject),
            pipeline.readsTestRows(),
            new ModelDescription.Provenance(
                "",
                RunRecord.productVersion(),
                now(),
                seed,
                List.of(subject),
                choices,
                Map.of(),
                catalogue.environment(),
                List.of(),
                Optional.empty()));
    return new FittedModel(
        "the model", about, FittedValues.of(rule, rows, about), catalogue.foreignCode(), List.of());
  }

  private static String now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
  }

  private FittedModel fit(
      String study,
      Cell cell,
      String name,
      Function<Optional<String>, Optional<ModelDescription.StudyScore>> score) {
    if (cell.protocol().drawsData()) {
      throw cell.protocolSettings()
          .refuse(
              "a Monte-Carlo study draws new data for each fit, so it has none to fit a model on.");
    }
    Optional<String> own = subjectOf(cell);
    Pipeline whole = cell.pipeline(name);
    Map<String, String> choices = new LinkedHashMap<>();
    WholeTraining training;
    ModelEpochs scored;
    Rule rule;
    try {
      training = new SubjectCache().whole(cell, own, whole);
      scored = new ModelEpochs(cell, training.sample());
      Rule learned = training.training().fit(whole.learningPart(), training.key(), choices);
      rule =
          ModelEpochs.testSeconds(cell).isPresent()
              ? scored.ofFirstSeconds(
                  training.preparation(), after(List.of(), training.sample(), learned), name)
              : after(training.preparation(), training.sample(), learned);
    } catch (FitException e) {
      throw new InputException(
          "the pipeline '%s' cannot be fitted%s: %s."
              .formatted(name, own.map(who -> " on subject " + who).orElse(""), e.getMessage()),
          e);
    }
    Epochs sample = scored.sample();
    Optional<ModelDescription.StudyScore> measured = score.apply(own);
    Catalogue catalogue = cell.settings().catalogue();
    ModelDescription about =
        new ModelDescription(
            name,
            whole.definition(),
            sample.classes(),
            Arrays.stream(training.trials()).boxed().toList(),
            scored.input(own.orElse(cell.subjects().get(0))),
            sample.layout(),
            sample.covariates().names(),
            Amplitudes.of(sample),
            own,
            whole.readsTestRows(),
            new ModelDescription.Provenance(
                study,
                RunRecord.productVersion(),
                now(),
                cell.seed(),
                training.subjects(),
                choices,
                withoutTestSet(cell, training.hashes()),
                catalogue.environment(),
                Stream.concat(
                        training.caveats().stream()
                            .filter(caveat -> !cell.accepted().contains(caveat.code()))
                            .map(caveat -> caveat.message() + " [" + caveat.code() + "]"),
                        measured.flatMap(known -> otherTraining(cell, known)).stream())
                    .toList(),
                measured));
    return new FittedModel(
        name, about, FittedValues.of(rule, sample, about), catalogue.foreignCode(), List.of());
  }

  /** A warning if the study's score is of fits on other people's trials than the model's. */
  private static Optional<String> otherTraining(Cell cell, ModelDescription.StudyScore score) {
    boolean leftOut = cell.protocol().crossesSubjects();
    if (score.subject().isPresent()) {
      return Optional.of(
              "the study's score is of fits on the other subjects, and this model has the subject's own trials. For the model that the study tested, name no subject.")
          .filter(warning -> leftOut);
    }
    return Optional.of(
            "the study's score is of fits on each subject's own trials, and this model is for a new subject, on whom it may score far lower. Name a subject, or measure that with {type: leave-one-out, by: subject}.")
        .filter(warning -> !leftOut && !score.trainSize().equals(Optional.of(0)));
  }

  /** A rule with the steps before it that learn nothing, which fold into it where they can. */
  private static Rule after(List<Stage> steps, Epochs sample, Rule learned) {
    if (steps.isEmpty()) {
      if (learned instanceof LinearRule linear
          && !(linear.weights().isFinite() && Matrix.ofRows(linear.offsets()).isFinite())) {
        throw new FitException("the fitted weights are not finite");
      }
      return learned;
    }
    Stage.Fitted first = steps.get(0).fit(Training.of(sample.select(new int[] {0})));
    return after(steps.subList(1, steps.size()), first.output().epochs(), learned)
        .after(first.transform());
  }

  private Optional<String> subjectOf(Cell cell) {
    List<String> all = cell.subjects();
    if (subject.isEmpty()) {
      return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
    }
    List<String> meant =
        all.contains(subject.get())
            ? List.of(subject.get())
            : all.stream()
                .filter(name -> ClassMap.plain(name).equals(ClassMap.plain(subject.get())))
                .toList();
    if (meant.size() != 1) {
      throw new InputException(
          "--subject %s: the study has no such subject. Its subjects are %s."
              .formatted(subject.get(), Listing.withAnd(all, 12)));
    }
    return Optional.of(meant.get(0));
  }

  private static String onlyPipeline(Cell cell) {
    List<String> names = List.copyOf(cell.pipelines().keySet());
    if (names.size() != 1) {
      throw new InputException(
          "choose one of the pipelines %s with --pipeline, or give the study's result folder to take the winner."
              .formatted(Listing.withAnd(names, 12)));
    }
    return names.get(0);
  }

  private static void requirePipeline(Cell cell, String name) {
    if (!cell.pipelines().containsKey(name)) {
      throw new InputException(
          "--pipeline %s: the study has no such pipeline. %s"
              .formatted(name, Spelling.suggest(name, cell.pipelines().keySet())));
    }
  }

  private List<Cell> cellsMeant(Study study) {
    List<String> axes = study.grid().columns().stream().map(Column::name).toList();
    List<Cell> cells = study.cells();
    for (String condition : conditions) {
      String[] parts = condition.split("=", 2);
      int axis = axes.indexOf(parts[0]);
      if (parts.length < 2 || axis < 0) {
        throw new InputException(
            condition
                + ": "
                + (axes.isEmpty()
                    ? "the study has no grid to choose from."
                    : "write AXIS=VALUE, for the axes " + Listing.withAnd(axes, 12) + "."));
      }
      List<String> values = valuesOf(cells, axis);
      cells =
          cells.stream()
              .filter(
                  cell ->
                      ClassMap.plain(cell.coordinates().get(axis).toString())
                          .equals(ClassMap.plain(parts[1])))
              .toList();
      if (cells.isEmpty()) {
        throw new InputException(
            "%s: the values of this axis are %s."
                .formatted(condition, Listing.withAnd(values, 12)));
      }
    }
    return cells;
  }

  private static void requireOne(Study study, List<Cell> cells, Function<Cell, Object> model) {
    if (cells.stream().map(model).distinct().count() > 1) {
      List<Column> axes = study.grid().columns();
      List<String> open =
          IntStream.range(0, axes.size())
              .filter(axis -> valuesOf(cells, axis).size() > 1)
              .mapToObj(
                  axis ->
                      axes.get(axis).name()
                          + "="
                          + Listing.withEllipsis(valuesOf(cells, axis).stream(), 6)
                              .replace(", ", "|"))
              .toList();
      throw new InputException(
          "the study has several settings. Choose one by adding " + String.join(" ", open) + ".");
    }
  }

  private static List<String> valuesOf(List<Cell> cells, int axis) {
    return cells.stream().map(cell -> cell.coordinates().get(axis).toString()).distinct().toList();
  }

  /** The hashes of the files that were read, less those that hold only a declared test set. */
  private static Map<String, String> withoutTestSet(Cell cell, Map<String, String> hashes) {
    Map<String, String> trained = new TreeMap<>(hashes);
    if (cell.source() instanceof Source.Recorded files) {
      trained.keySet().removeAll(files.recordings().testFiles());
    }
    return trained;
  }
}
