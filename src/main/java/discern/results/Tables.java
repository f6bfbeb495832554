package discern.results;

import discern.api.Internal;
import discern.config.Place;
import discern.io.parquet.Column;
import discern.results.internal.PredictionColumns;
import discern.study.CalibrationGoal;
import discern.study.Cell;
import discern.study.SmallestDifference;
import discern.study.Study;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The columns of a study's tables of rows.
 *
 * @param axes a column per grid axis
 * @param measures the metrics' columns, in order
 * @param classScores the columns of the predictions that hold one class's score
 */
@Internal
public record Tables(List<Column> axes, List<String> measures, List<String> classScores)
    implements Serializable {
  public static final String SCORES = "scores";
  public static final String PREDICTIONS = "predictions";
  public static final String INFLUENCE = "influence";
  public static final String CHOICES = "choices";
  public static final String WARNINGS = "warnings";
  public static final String PERMUTATION_TESTS = "permutation_tests";
  public static final String POOLED_PERMUTATION_TESTS = "permutation_tests_across_subjects";
  public static final String SUMMARY = "summary";
  public static final String ACROSS_SUBJECTS = "summary_across_subjects";
  public static final String COMPARISONS = "comparisons";
  public static final String BY_SUBJECT = "comparisons_by_subject";
  public static final String WINNERS = "winners";
  public static final String WINNERS_BY_SUBJECT = "winners_by_subject";
  public static final String OVERALL_COMPARISONS = "overall_comparisons";
  public static final String OVERALL_WINNERS = "overall_winners";
  public static final String EPOCH_COUNTS = "epoch_counts";
  public static final String CLASS_AVERAGES = "class_averages";
  public static final String CLASS_SPECTRA = "class_spectra";
  public static final String STIMULI = "stimuli";
  public static final String TRIAL_TIMES = "trial_times";
  public static final String CALIBRATION = "calibration";
  public static final String EXTRAPOLATIONS = "extrapolations";
  public static final String META_ANALYSIS = "meta_analysis";
  public static final String LINE_AXES = "line_axes";
  public static final String ABOVE_CHANCE = "above_chance";
  public static final String CONFUSION_MATRICES = "confusion_matrices";
  public static final String ROC_CURVES = "roc_curves";

  /** The tables that each run writes anew, one file each. */
  public static final List<String> DERIVED =
      List.of(
          SUMMARY,
          ACROSS_SUBJECTS,
          LINE_AXES,
          ABOVE_CHANCE,
          CONFUSION_MATRICES,
          ROC_CURVES,
          OVERALL_COMPARISONS,
          COMPARISONS,
          BY_SUBJECT,
          META_ANALYSIS,
          CALIBRATION,
          EXTRAPOLATIONS,
          PERMUTATION_TESTS,
          POOLED_PERMUTATION_TESTS,
          SpellerTables.SPELLER,
          SpellerTables.ACROSS_SUBJECTS,
          OVERALL_WINNERS,
          WINNERS,
          WINNERS_BY_SUBJECT,
          EPOCH_COUNTS,
          CLASS_AVERAGES,
          CLASS_SPECTRA,
          STIMULI,
          TRIAL_TIMES,
          WARNINGS);

  public static final Column SUBJECT = Column.text("subject");
  public static final Column TRAIN_SIZE = Column.integer("train_size");
  public static final Column REPETITION = Column.integer("repetition");
  public static final Column PIPELINE = Column.text("pipeline");
  public static final Column METRIC = Column.text("metric");
  public static final Column STATUS = Column.text("status");
  public static final Column MESSAGE = Column.text("message");

  /** Tables whose predictions have no score for each class. */
  public Tables(List<Column> axes, List<String> measures) {
    this(axes, measures, List.of());
  }

  /**
   * The tables of a plan. Refuses two columns of one name in a table that it writes, and a
   * calibration that cannot be made.
   */
  public static Tables of(Plan plan) {
    List<Column> axes = plan.study().grid().columns();
    Tables tables =
        new Tables(
            axes, List.copyOf(plan.measures().keySet()), PredictionColumns.classScores(plan));
    Study study = plan.study();
    requireDistinct(tables.scores(), study);
    requireDistinct(Summary.columns(tables), study);
    requireDistinct(tables.calibration(), study);
    SpellerTables.requireDistinct(tables, study);
    List<Cell> cells = study.cells();
    if (cells.stream().anyMatch(Cell::storesPredictions)) {
      requireDistinct(tables.predictions(), study);
    }
    if (cells.stream().anyMatch(cell -> !cell.protocol().drawsData())) {
      requireDistinct(tables.influence(), study);
    }
    if (cells.stream().anyMatch(cell -> cell.pipelines().size() > 1)) {
      requireComparable(study);
    }
    Set<Integer> checked = new HashSet<>();
    for (Survey survey : plan.surveys()) {
      if (checked.add(survey.cell())) {
        Cell cell = plan.study().cell(survey.cell());
        CalibrationGoal goal = CalibrationGoal.of(cell);
        goal.measure(cell.measures(survey.classes()))
            .filter(measure -> measure.scale().isFraction())
            .ifPresent(goal::requireFractions);
      }
    }
    Map<String, Scale> compared = new LinkedHashMap<>(plan.scales());
    Map<String, Measure.Goal> goals = plan.measures();
    compared.keySet().removeIf(column -> goals.get(column) == Measure.Goal.NONE);
    cells.forEach(cell -> SmallestDifference.check(cell, compared));
    AnalysisTables.of(plan.study());
    return tables;
  }

  /** Refuses a grid axis that has the name of a column of the comparisons. */
  public static void requireComparable(Study study) {
    requireDistinct(new Tables(study.grid().columns(), List.of()).comparisons(), study);
  }

  /** Refuses a table with two columns of one name. */
  public static void requireDistinct(List<Column> columns, Study study) {
    Optional<String> name = repeatedName(columns);
    if (name.isPresent()) {
      Place place =
          study.grid().axes().stream()
              .filter(axis -> axis.column().name().equalsIgnoreCase(name.get()))
              .map(axis -> axis.source().place())
              .findFirst()
              .orElse(study.file().root().place());
      throw place.refuse(
          "the results would have two columns named '"
              + name.get()
              + "'. Rename the grid axis or class.");
    }
  }

  /** Spark and DuckDB ignore the case of a column's name. */
  public static Optional<String> repeatedName(List<Column> columns) {
    Set<String> seen = new HashSet<>();
    for (Column column : columns) {
      if (!seen.add(column.name().toLowerCase(Locale.ROOT))) {
        return Optional.of(column.name());
      }
    }
    return Optional.empty();
  }

  /** The grid's columns followed by others. */
  public List<Column> axesAnd(Column... others) {
    return Stream.concat(axes.stream(), Arrays.stream(others)).toList();
  }

  /** The columns that identify a row of scores, followed by others. */
  List<Column> rowKeyAnd(Column... others) {
    return Stream.concat(
            axesAnd(SUBJECT, TRAIN_SIZE, REPETITION, PIPELINE).stream(), Arrays.stream(others))
        .toList();
  }

  public List<Column> scores() {
    List<Column> columns =
        new ArrayList<>(
            rowKeyAnd(
                STATUS, MESSAGE, Column.integer("train_count"), Column.integer("test_count")));
    measures.forEach(name -> columns.add(Column.real(name)));
    return columns;
  }

  public List<Column> predictions() {
    List<Column> columns =
        new ArrayList<>(
            axesAnd(
                SUBJECT,
                TRAIN_SIZE,
                REPETITION,
                PIPELINE,
                Column.integer("epoch"),
                Column.integer("packet"),
                Column.integer("label"),
                Column.integer("predicted"),
                Column.real("score")));
    PredictionColumns.OF_TRIAL.forEach(column -> columns.add(added(column.name(), column.kind())));
    classScores.forEach(name -> columns.add(Column.real(name)));
    return columns;
  }

  public List<Column> influence() {
    List<Column> columns =
        new ArrayList<>(rowKeyAnd(Column.integer("test_trials"), Column.integer("rarest_trials")));
    measures().forEach(name -> columns.add(Column.text(name)));
    return columns;
  }

  public List<Column> classTallies() {
    return rowKeyAnd(added("tally", Column.Kind.TEXT));
  }

  /** The columns, of which a table across subjects leaves out the subject's. */
  public List<Column> comparisons() {
    return axesAnd(
        SUBJECT,
        TRAIN_SIZE,
        METRIC,
        Column.text("pipeline_a"),
        Column.text("pipeline_b"),
        Column.text("unit"),
        Column.text("test_name"),
        Column.integer("count"),
        Column.integer("dropped"),
        Column.real("mean_a"),
        Column.real("mean_b"),
        Column.real("difference"),
        Column.real("standard_error"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        Column.real("effect_size"),
        Column.real("p_value"),
        Column.real("p_holm"),
        Column.text("better"),
        added("smallest_difference", Column.Kind.DOUBLE),
        added("verdict", Column.Kind.TEXT),
        added("count_needed", Column.Kind.INT),
        added("p_adjusted", Column.Kind.DOUBLE));
  }

  public List<Column> calibration() {
    return axesAnd(
        SUBJECT,
        METRIC,
        Column.real("target_score"),
        PIPELINE,
        STATUS,
        Column.real("trials_needed"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        Column.real("first_reached"),
        Column.text("baseline_pipeline"),
        Column.real("trials_saved"),
        Column.real("saved_low"),
        Column.real("saved_high"));
  }

  public List<Column> permutationTests() {
    return axesAnd(
        SUBJECT,
        TRAIN_SIZE,
        PIPELINE,
        METRIC,
        Column.real("mean"),
        added("shuffles", Column.Kind.INT),
        added("null_mean", Column.Kind.DOUBLE),
        added("p_value", Column.Kind.DOUBLE));
  }

  public static List<Column> warnings() {
    return List.of(Column.text("code"), SUBJECT, MESSAGE);
  }

  public List<Column> choices() {
    return rowKeyAnd(added("parameter", Column.Kind.TEXT), added("value", Column.Kind.TEXT));
  }

  /**
   * A column that release 0.1.0 lacked. Where a grid axis has its name, it gives way, with a _ at
   * its end.
   */
  public Column added(String name, Column.Kind kind) {
    return axes.stream().anyMatch(axis -> axis.name().equalsIgnoreCase(name))
        ? added(name + "_", kind)
        : new Column(name, kind);
  }
}
