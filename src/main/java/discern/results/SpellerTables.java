package discern.results;

import discern.api.Internal;
import discern.io.internal.keys.SpellerKeys;
import discern.io.parquet.Column;
import discern.study.Cell;
import discern.study.Source;
import discern.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The names and columns of the tables that a study of a speller has besides the others. */
@Internal
public final class SpellerTables {
  /** A row for each row of scores and each selection that it tested. */
  public static final String SELECTIONS = "selections";

  public static final String SPELLER = "speller";
  public static final String ACROSS_SUBJECTS = "speller_across_subjects";

  private SpellerTables() {}

  /** What a cell's data block says of a speller. */
  public static Optional<SpellerKeys> keysOf(Cell cell) {
    return cell.source() instanceof Source.Recorded recorded
        ? recorded.recordings().speller()
        : Optional.empty();
  }

  /** Whether a study has these tables. */
  public static boolean areOf(Study study) {
    return study.cells().stream().anyMatch(cell -> keysOf(cell).isPresent());
  }

  /** Refuses a grid axis that has the name of one of their columns. */
  static void requireDistinct(Tables tables, Study study) {
    if (areOf(study)) {
      Stream.of(selections(tables), speller(tables), acrossSubjects(tables))
          .forEach(columns -> Tables.requireDistinct(columns, study));
    }
  }

  /** The column {@code right_after} has a 1 or a 0 for each number of rounds. */
  public static List<Column> selections(Tables tables) {
    return tables.rowKeyAnd(tables.added("selection", Column.Kind.INT), Column.text("right_after"));
  }

  public static List<Column> speller(Tables tables) {
    return tables.axesAnd(
        Tables.SUBJECT,
        Tables.TRAIN_SIZE,
        Tables.PIPELINE,
        Column.integer("rounds"),
        Column.integer("selections"),
        Column.real("accuracy"),
        Column.real("ci_low"),
        Column.real("ci_high"),
        Column.real("bits_per_minute"));
  }

  /** Those of {@link #speller} without the subject, and then the number of subjects. */
  public static List<Column> acrossSubjects(Tables tables) {
    List<Column> columns = new ArrayList<>(speller(tables));
    columns.remove(tables.axes().size());
    columns.add(Column.integer("count"));
    return columns;
  }
}
