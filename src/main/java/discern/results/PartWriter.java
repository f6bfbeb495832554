package discern.results;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.internal.SpellerSelections;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import discern.linalg.Matrix;
import discern.results.internal.ClassTally;
import discern.results.internal.PredictionColumns;
import discern.results.internal.influence.Influence;
import discern.stats.TestBlocks;
import discern.study.metric.Measure;
import discern.study.protocol.SplitData;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.Trial;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes one task's rows to a file per table, where no reader sees them until they are published.
 */
@Internal
public final class PartWriter implements AutoCloseable {
  private final ResultFolder folder;
  private final Tables tables;
  private final String part;
  private final Map<String, TableWriter> writers = new LinkedHashMap<>();

  private @Nullable Divided divided;

  private record Divided(Epochs test, TestBlocks blocks) {}

  public PartWriter(ResultFolder folder, Tables tables, String part) {
    this.folder = folder;
    this.tables = tables;
    this.part = part;
  }

  /** The tables that have got rows. */
  public List<String> written() {
    return List.copyOf(writers.keySet());
  }

  /** Adds an evaluator's outcome to the tables that it belongs in. */
  public void add(
      Point point, int repetition, SplitData split, Outcome outcome, Evaluator evaluator) {
    addScores(point, repetition, split.trainCount(), outcome, evaluator.measures());
    if (!(outcome instanceof Outcome.Scored scored)) {
      return;
    }
    if (evaluator.storesPredictions()) {
      addPredictions(point, repetition, scored, split, evaluator.classes());
    }
    for (Map.Entry<String, String> choice : scored.choices().entrySet()) {
      writer(Tables.CHOICES, tables::choices)
          .add(point.row(repetition, outcome.pipeline(), choice.getKey(), choice.getValue()));
    }
    split
        .selections()
        .ifPresent(selections -> addSelections(point, repetition, scored, selections));
    if (repetition
        < ClassTally.repetitions(evaluator.cell().protocol(), evaluator.classes().size())) {
      String tally = ClassTally.encode(scored.tested().orElseThrow().performance());
      writer(ClassTally.TABLE, tables::classTallies)
          .add(point.row(repetition, outcome.pipeline(), tally));
    }
    if (repetition < Influence.REPETITIONS && !evaluator.cell().protocol().drawsData()) {
      List<@Nullable Object> row = point.row(repetition, outcome.pipeline());
      row.addAll(
          Influence.of(repetition, split, scored, evaluator, this::blocksOf)
              .values(tables.measures()));
      writer(Tables.INFLUENCE, tables::influence).add(row);
    }
  }

  private void addScores(
      Point point, int repetition, int trainCount, Outcome outcome, List<Measure> measures) {
    @Nullable Object[] values = new Object[tables.measures().size()];
    List<@Nullable Object> row;
    if (outcome instanceof Outcome.Scored scored) {
      Integer testCount = scored.tested().map(tested -> tested.epochs().length).orElse(null);
      row =
          point.row(
              repetition,
              outcome.pipeline(),
              "ok",
              scored.remark().orElse(null),
              trainCount,
              testCount);
      for (int m = 0; m < measures.size(); m++) {
        values[tables.measures().indexOf(measures.get(m).column())] = scored.values()[m];
      }
    } else {
      row =
          point.row(
              repetition,
              outcome.pipeline(),
              "failed",
              ((Outcome.Failed) outcome).reason(),
              trainCount,
              null);
    }
    Collections.addAll(row, values);
    writer(Tables.SCORES, tables::scores).add(row);
  }

  /** Adds a row per test epoch. With more than two classes, the score is the predicted class's. */
  private void addPredictions(
      Point point, int repetition, Outcome.Scored outcome, SplitData split, List<String> classes) {
    TableWriter writer = writer(Tables.PREDICTIONS, tables::predictions);
    Outcome.Tested tested = outcome.tested().orElseThrow();
    int[] labels = tested.performance().labels();
    int[] predicted = tested.performance().predicted();
    Matrix scores = tested.performance().scores();
    Map<String, Integer> classOfColumn = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String column : PredictionColumns.classScores(classes, tables.axes())) {
      classOfColumn.put(column, classOfColumn.size());
    }
    int[] scored =
        tables.classScores().stream().mapToInt(c -> classOfColumn.getOrDefault(c, -1)).toArray();
    for (int i = 0; i < labels.length; i++) {
      int epoch = tested.epochs()[i];
      double score = scores.get(i, scores.cols() == 1 ? 0 : predicted[i]);
      List<@Nullable Object> row =
          point.row(
              repetition,
              outcome.pipeline(),
              epoch,
              tested.packets()[i],
              labels[i],
              predicted[i],
              score);
      row.addAll(
          PredictionColumns.ofTrial(
              split.input(epoch), classes.get(labels[i]), classes.get(predicted[i])));
      for (int k : scored) {
        row.add(k >= 0 && k < scores.cols() ? scores.get(i, k) : null);
      }
      writer.add(row);
    }
  }

  /** Adds a row for each selection that lies wholly in the test set. */
  private void addSelections(
      Point point, int repetition, Outcome.Scored outcome, SpellerSelections selections) {
    Outcome.Tested tested = outcome.tested().orElseThrow();
    selections
        .judge(tested.epochs(), tested.performance().scores().data())
        .forEach(
            (number, right) -> {
              String digits =
                  IntStream.range(0, right.length)
                      .mapToObj(round -> right[round] ? "1" : "0")
                      .collect(Collectors.joining());
              writer(SpellerTables.SELECTIONS, () -> SpellerTables.selections(tables))
                  .add(point.row(repetition, outcome.pipeline(), number, digits));
            });
  }

  /** Pipelines, and the splits of a learning curve, have one test set. */
  @SuppressWarnings("ReferenceEquality") // Epochs are too large to compare.
  private TestBlocks blocksOf(Epochs test) {
    if (divided == null || divided.test != test) {
      divided = new Divided(test, new TestBlocks(test));
    }
    return divided.blocks;
  }

  private TableWriter writer(String table, Supplier<List<Column>> columns) {
    return writers.computeIfAbsent(
        table, name -> new TableWriter(folder.staged(name, part), columns.get()));
  }

  @Override
  public void close() {
    writers.values().forEach(TableWriter::close);
  }

  /**
   * The released form of {@link #add(Point, int, SplitData, Outcome, Evaluator)}.
   *
   * @deprecated A trial is an epoch, not a split.
   */
  @Deprecated
  public void add(Point point, int repetition, Trial trial, Outcome outcome, Evaluator evaluator) {
    add(point, repetition, (SplitData) trial, outcome, evaluator);
  }
}
