package discern.results.internal;

import discern.data.internal.InputTrial;
import discern.io.parquet.Column;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns by which predictions are joined to the user's own trials and classes. */
public final class PredictionColumns {
  /** In the order of {@link #ofTrial}'s values. */
  public static final List<Column> OF_TRIAL =
      List.of(
          Column.integer("input_index"),
          Column.text("file"),
          Column.real("onset"),
          Column.text("label_name"),
          Column.text("predicted_name"));

  /** What the column of one class's score starts with. */
  public static final String SCORE_OF = "score_";

  private PredictionColumns() {}

  public static List<@Nullable Object> ofTrial(InputTrial input, String label, String predicted) {
    return Arrays.<@Nullable Object>asList(
        input.index(),
        input.file().isEmpty() ? null : input.file(),
        Double.isNaN(input.onset()) ? null : input.onset(),
        label,
        predicted);
  }

  /** The columns of the classes' scores in all cells that store predictions. */
  public static List<String> classScores(Plan plan) {
    List<Column> axes = plan.study().grid().columns();
    return distinct(
        plan.surveys().stream()
            .filter(survey -> plan.study().cell(survey.cell()).storesPredictions())
            .map(Survey::classes)
            .distinct()
            .flatMap(classes -> classScores(classes, axes).stream()));
  }

  /**
   * A column for each of more than two classes. A name that an axis or an earlier class has taken
   * gets a _ at its end.
   */
  public static List<String> classScores(List<String> classes, List<Column> axes) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    axes.forEach(axis -> taken.add(axis.name()));
    List<String> columns = new ArrayList<>();
    for (String name : classes.size() > 2 ? classes : List.<String>of()) {
      String column = SCORE_OF + name;
      while (!taken.add(column)) {
        column += "_";
      }
      columns.add(column);
    }
    return columns;
  }

  /** Spark and DuckDB ignore case, so the classes Left and left of two data sets share a column. */
  public static List<String> distinct(Stream<String> columns) {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    return columns.filter(seen::add).toList();
  }
}
