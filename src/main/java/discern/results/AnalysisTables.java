package discern.results;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.Node;
import discern.io.parquet.Column;
import discern.results.internal.ClassTally;
import discern.results.internal.PatternColumns;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyKeys;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The columns of the tables that a study's analyses write, and of its patterns. */
@Internal
public record AnalysisTables(Map<String, List<Column>> columns) implements Serializable {
  /** The tables that a result folder has of its own. */
  private static final List<String> RESERVED =
      Stream.concat(
              Stream.of(
                  Tables.SCORES,
                  Tables.PREDICTIONS,
                  Tables.INFLUENCE,
                  Tables.CHOICES,
                  ClassTally.TABLE,
                  SpellerTables.SELECTIONS),
              Tables.DERIVED.stream())
          .toList();

  /** Each table with all its columns, or a refusal if any names clash. */
  public static AnalysisTables of(Study study) {
    Map<String, List<Column>> tables = new TreeMap<>();
    for (Cell cell : study.cells()) {
      Set<String> taken = new HashSet<>(RESERVED);
      for (Map<String, List<Column>> some : tablesOf(study, cell)) {
        for (Map.Entry<String, List<Column>> own : new TreeMap<>(some).entrySet()) {
          String name = own.getKey();
          List<Column> columns = new ArrayList<>(study.grid().columns());
          columns.add(Tables.SUBJECT);
          columns.addAll(own.getValue());
          if (!name.matches("[a-z][a-z0-9_]*")) {
            throw refuse(
                study,
                "an analysis names its table '%s', but only a-z, 0-9 and _ may be used, and a letter first."
                    .formatted(name));
          }
          if (!taken.add(name) || !tables.computeIfAbsent(name, first -> columns).equals(columns)) {
            throw refuse(
                study,
                "the results would have two tables named '%s'. List each analysis once; a grid can vary its settings."
                    .formatted(name));
          }
          Tables.requireDistinct(columns, study);
        }
      }
    }
    return new AnalysisTables(tables);
  }

  private static List<Map<String, List<Column>>> tablesOf(Study study, Cell cell) {
    List<Map<String, List<Column>>> all = new ArrayList<>();
    cell.analyses().forEach(analysis -> all.add(analysis.tables()));
    if (cell.settings().get(StudyKeys.PATTERNS)) {
      Tables named = new Tables(study.grid().columns(), List.of());
      Map<String, List<Column>> own = new TreeMap<>(PatternColumns.BY_SUBJECT);
      own.replaceAll(
          (table, columns) -> columns.stream().map(c -> named.added(c.name(), c.kind())).toList());
      all.add(own);
    }
    return all;
  }

  private static InputException refuse(Study study, String cause) {
    Node.Mapping root = study.file().root();
    return root.get("analyses").orElse(root).place().refuse(cause);
  }
}
