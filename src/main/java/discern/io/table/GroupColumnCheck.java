package discern.io.table;

import discern.config.Settings;
import discern.io.DataKeys;
import discern.io.internal.channels.Identifiers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Warns of an identifier column, such as trial, that fixes the label but is not the group. */
final class GroupColumnCheck {
  private GroupColumnCheck() {}

  /** {@code free} are the columns that the study has no use for but as features. */
  static void warnOfUngrouped(Table table, int[] free, Settings data) {
    Optional<String> label =
        data.get(DataKeys.LABEL).filter(name -> !data.has(DataKeys.LABEL_FILE));
    List<String> respected =
        Stream.of(DataKeys.GROUP, DataKeys.SUBJECT).flatMap(key -> data.get(key).stream()).toList();
    for (int c : free) {
      if (label.isPresent()
          && new ColumnKind(table, c).byName().equals(ColumnKind.IDENTIFIER)
          && table.decides(c, table.column(label.get()))
          && table.rows() - table.distinct(c, table.rows()) >= Identifiers.LEAST_REPEATS
          && respected.stream().noneMatch(name -> table.decides(c, table.column(name)))) {
        Identifiers.warnUngrouped(table.file(), table.name(c));
        return;
      }
    }
  }
}
