package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.io.parquet.TableWriter;
import discern.results.ResultFolder;
import discern.results.Tables;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Moves the rows that a newer release computes differently out of a part and into {@code
 * _state/set-aside}.
 *
 * @param whole the series that lose all their rows
 * @param undefined the series that lose the rows that failed for an undefined score
 */
@Internal
public record Withdrawal(String part, Set<RowKey.Series> whole, Set<RowKey.Series> undefined)
    implements Serializable {

  /** Whether release 0.1.0 marked a whole row as failed because one metric had no value. */
  public static boolean failedForUndefinedScore(@Nullable Object status, @Nullable Object message) {
    return !"ok".equals(status) && message instanceof String text && text.contains(" is undefined");
  }

  /** Stages what is left of the part. The rows keep their columns and their receipt's version. */
  public Merge.Staged stage(ResultFolder folder, Axes axes) {
    Set<RowKey> failed = new HashSet<>();
    RowKey.forEachRow(
        folder.part(Tables.SCORES, part),
        axes,
        List.of(Tables.STATUS.name(), Tables.MESSAGE.name()),
        (key, row) -> {
          if (undefined.contains(key.series()) && failedForUndefinedScore(row.get(0), row.get(1))) {
            failed.add(key);
          }
        });
    Receipt receipt = Receipt.read(folder, part);
    List<String> tables = List.copyOf(receipt.checksums().keySet());
    String id = UUID.randomUUID().toString();
    for (String table : tables) {
      Location file = folder.part(table, part);
      List<Column> columns = Footer.columns(file);
      Location withdrawn = folder.staged(table, id + "-withdrawn");
      try (TableWriter kept = new TableWriter(folder.staged(table, id), columns);
          TableWriter aside = new TableWriter(withdrawn, columns)) {
        RowKey.forEachRow(
            file,
            axes,
            columns.stream().map(Column::name).toList(),
            (key, row) ->
                (whole.contains(key.series()) || failed.contains(key) ? aside : kept).add(row));
      }
      withdrawn.moveTo(folder.aside().part(table, id));
    }
    return new Merge(List.of(part), tables).seal(folder, id, receipt, tables);
  }
}
