package discern.spark;

import discern.config.InputException;
import discern.data.internal.InputTrial;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.io.parquet.TableReader;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.internal.PredictionColumns;
import discern.results.state.Axes;
import discern.results.state.Merge;
import discern.results.state.Stock;
import discern.study.protocol.SplitSeries;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives all of a folder's stored predictions the same columns. Rows of release 0.2.0 and earlier
 * get their trials and their classes' names from the data, and nothing is fitted again.
 */
final class StoredPredictions {
  private final RowStore store;
  private final Axes axes;
  private final Map<String, Found> byPart = new HashMap<>();

  /**
   * One part's predictions.
   *
   * @param incomplete the cells and subjects whose rows lack their trials, as points of size 0
   */
  private record Found(String part, List<Column> columns, Set<Point> incomplete)
      implements Serializable {}

  /** A part to write anew, with the subjects whose rows can be completed. */
  private record Rewrite(String part, Map<Point, Subject> subjects) implements Serializable {}

  /** {@code trials} is 0 if the epochs are drawn for each row. */
  private record Subject(int cell, int size, int trials, List<String> classes)
      implements Serializable {}

  /** Reads what is stored, and changes nothing. */
  StoredPredictions(RowStore store, ResultFolder folder, Axes axes, Stock stock) {
    this.store = store;
    this.axes = axes;
    List<Stock.Part> parts =
        stock.parts().stream()
            .filter(part -> part.receipt().checksums().containsKey(Tables.PREDICTIONS))
            .toList();
    Set<String> older = Set.copyOf(stock.olderParts());
    store
        .tasks()
        .map(parts, part -> read(folder, part, axes, older.contains(part.name())))
        .forEach(found -> byPart.put(found.part(), found));
  }

  private static Found read(ResultFolder folder, Stock.Part part, Axes axes, boolean older) {
    Location file = folder.part(Tables.PREDICTIONS, part.name());
    List<Column> columns = Footer.columns(file);
    for (String axis : axes.names()) {
      if (has(columns, axis) && !has(part.columns(), axis)) {
        throw new InputException(
            "%s: the stored predictions have a column '%s'. Give the new grid axis another name."
                .formatted(folder.root(), axis));
      }
    }
    Set<Point> incomplete = new HashSet<>();
    if (older) {
      List<String> names = new ArrayList<>(axes.names());
      names.addAll(List.of(Tables.SUBJECT.name(), inputIndex(axes)));
      TableReader.forEachRow(
          file,
          names,
          row -> {
            if (row.get(names.size() - 1) == null) {
              incomplete.add(subjectOf(axes.convert(row), axes));
            }
          });
    }
    return new Found(part.name(), columns, incomplete);
  }

  private static boolean has(List<Column> columns, String name) {
    return columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
  }

  private static String inputIndex(Axes axes) {
    Column first = PredictionColumns.OF_TRIAL.get(0);
    return new Tables(axes.columns(), List.of()).added(first.name(), first.kind()).name();
  }

  private static Point subjectOf(List<@Nullable Object> row, Axes axes) {
    int count = axes.columns().size();
    return new Point(
        row.subList(0, count).stream().<Object>map(Objects::requireNonNull).toList(),
        (String) Objects.requireNonNull(row.get(count)),
        0);
  }

  /** The stored columns of classes' scores, and then the planned ones that are new. */
  List<String> classScores(Tables planned) {
    // A run that was killed while it added columns has left some parts with fewer.
    Stream<String> stored =
        byPart.values().stream()
            .map(Found::columns)
            .sorted((a, b) -> Integer.compare(b.size(), a.size()))
            .flatMap(List::stream)
            .map(Column::name)
            .filter(name -> name.startsWith(PredictionColumns.SCORE_OF))
            .filter(name -> !has(axes.columns(), name));
    return PredictionColumns.distinct(Stream.concat(stored, planned.classScores().stream()));
  }

  /** Rewrites those of the parts that lack columns, or values that the plan's data can give. */
  void conform(Stock stock, Plan plan, ScoreTask task) {
    Map<Point, Subject> planned = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      planned.put(
          new Point(plan.study().cell(survey.cell()).coordinates(), survey.subject(), 0),
          new Subject(
              survey.cell(), survey.design().sizes().get(0), survey.trials(), survey.classes()));
    }
    List<Rewrite> rewrites = new ArrayList<>();
    for (Found found :
        stock.parts().stream()
            .flatMap(part -> Stream.ofNullable(byPart.get(part.name())))
            .toList()) {
      Map<Point, Subject> subjects = new HashMap<>();
      found.incomplete().stream()
          .filter(planned::containsKey)
          .forEach(point -> subjects.put(point, planned.get(point)));
      if (!subjects.isEmpty() || !found.columns().equals(task.tables().predictions())) {
        rewrites.add(new Rewrite(found.part(), subjects));
      }
    }
    Axes columns = axes;
    store.rewrite(rewrites, rewrite -> stage(rewrite, task, columns));
  }

  private static Merge.Staged stage(Rewrite rewrite, ScoreTask task, Axes axes) {
    List<Column> columns = task.tables().predictions();
    List<String> names = columns.stream().map(Column::name).toList();
    int epoch = names.indexOf("epoch");
    int label = names.indexOf("label");
    int predicted = names.indexOf("predicted");
    int first = names.indexOf(inputIndex(axes));
    Map<Point, IntFunction<InputTrial>> inputs = new HashMap<>();
    return Merge.stageTable(
        task.pending().folder(),
        rewrite.part(),
        Tables.PREDICTIONS,
        columns,
        row -> {
          Point point = subjectOf(axes.convert(row), axes);
          Subject subject = rewrite.subjects().get(point);
          if (subject != null) {
            List<@Nullable Object> values =
                PredictionColumns.ofTrial(
                    inputs
                        .computeIfAbsent(point, p -> inputsOf(subject, p.subject(), task))
                        .apply(number(row, epoch)),
                    subject.classes().get(number(row, label)),
                    subject.classes().get(number(row, predicted)));
            Collections.copy(row.subList(first, row.size()), values);
          }
        });
  }

  private static int number(List<@Nullable Object> row, int column) {
    return (Integer) Objects.requireNonNull(row.get(column));
  }

  /** Copies what it needs, so that the subject's epochs need not stay in memory. */
  private static IntFunction<InputTrial> inputsOf(Subject subject, String name, ScoreTask task) {
    if (subject.trials() == 0) {
      return InputTrial::numbered;
    }
    SharedTaskState shared = task.shared().value();
    try (SplitSeries splits = shared.cache().open(shared.study().cell(subject.cell()), name)) {
      return IntStream.range(0, subject.trials())
              .mapToObj(splits.at(subject.size(), 0)::input)
              .toList()
          ::get;
    }
  }
}
