package discern.io.table;

import discern.config.Settings;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.internal.events.ReadWarning;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Warns of a column that says which rows belong together, where the study does not use it. */
final class GroupColumnCheck {
  /** Fewer rows than these may repeat an identifier's label by chance. */
  private static final int LEAST_REPEATS = 12;

  private GroupColumnCheck() {}

  /** {@code free} are the columns that the study has no use for but as features. */
  static void warnOfUngrouped(Table table, int[] free, Settings data) {
    Optional<String> label =
        data.get(DataKeys.LABEL).filter(name -> !data.has(DataKeys.LABEL_FILE));
    List<String> respected =
        Stream.of(DataKeys.GROUP, DataKeys.SUBJECT).flatMap(key -> data.get(key).stream()).toList();
    Arrays.stream(free)
        .filter(
            c ->
                label.isPresent()
                    && new ColumnKind(table, c).byName().equals(ColumnKind.IDENTIFIER))
        .filter(
            c ->
                decides(table, c, label.get())
                    && respected.stream().noneMatch(name -> decides(table, c, name)))
        .findFirst()
        .ifPresent(
            c ->
                table
                    .file()
                    .warn(
                        ReadWarning.UNGROUPED_ROWS,
                        "rows with one value of '%s' have one label, and nothing keeps them on one side of a split. A classifier can then score well by recognizing them, without that column too. Name it with data.group or, if it is the subject, with data.subject."
                            .formatted(DataFile.excerpt(table.name(c)))));
  }

  /** Whether a column's values repeat, each always with the same value of another column. */
  private static boolean decides(Table table, int column, String other) {
    int decided = table.column(other);
    Map<String, String> seen = new HashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      String own = table.text(row, decided);
      if (!seen.computeIfAbsent(table.text(row, column), first -> own).equals(own)) {
        return false;
      }
    }
    return table.rows() - seen.size() >= LEAST_REPEATS;
  }
}
