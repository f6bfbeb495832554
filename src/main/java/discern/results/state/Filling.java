package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Tables;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Writes the values of newly added metrics into the stored rows of one part. The rows' other values
 * stay as they are.
 *
 * @param rows the part's planned rows that lack such a value
 * @param unplanned the cells in which other rows lack one too, by their coordinates
 */
@Internal
public record Filling(String part, Ledger rows, Set<List<Object>> unplanned)
    implements Serializable {
  /**
   * What a study wants filled.
   *
   * @param columns by the coordinates of each cell
   * @param repetitions the most that the study can come to, in each series of those cells
   */
  @Internal
  public record Wanted(
      Map<List<Object>, List<String>> columns, Map<RowKey.Series, Integer> repetitions)
      implements Serializable {
    List<String> allColumns() {
      return columns.values().stream().flatMap(List::stream).distinct().toList();
    }
  }

  /** Looks through a part's scores. */
  public static Filling of(ResultFolder folder, String part, Axes axes, Wanted wanted) {
    Filling filling = new Filling(part, new Ledger(), new HashSet<>());
    List<String> names = new ArrayList<>(List.of(Tables.STATUS.name()));
    names.addAll(wanted.allColumns());
    RowKey.forEachRow(
        folder.part(Tables.SCORES, part),
        axes,
        names,
        (key, row) -> {
          List<String> columns =
              wanted.columns().getOrDefault(key.point().coordinates(), List.of());
          if ("ok".equals(row.get(0))
              && columns.stream().anyMatch(name -> row.get(names.indexOf(name)) == null)) {
            if (key.repetition() < wanted.repetitions().getOrDefault(key.series(), 0)) {
              filling.rows.add(
                  key.point(), key.pipeline(), key.repetition(), key.repetition() + 1, 0);
            } else {
              filling.unplanned.add(key.point().coordinates());
            }
          }
        });
    return filling;
  }

  /** Stages the part with the values from some pending parts, which hold its rows fitted again. */
  public Merge.Staged stage(
      Pending refitted, List<Pending.Part> sources, Axes axes, Tables tables, Wanted wanted) {
    ResultFolder folder = refitted.folder();
    Receipt receipt = Receipt.read(folder, part);
    List<String> own = List.copyOf(receipt.checksums().keySet());
    String id = UUID.randomUUID().toString();
    for (String table : own) {
      Location from = folder.part(table, part);
      Location to = folder.staged(table, id);
      List<Location> again =
          sources.stream()
              .filter(source -> source.tables().contains(table))
              .map(source -> refitted.file(table, source.name()))
              .toList();
      List<String> filled = new ArrayList<>(wanted.allColumns());
      switch (table) {
        case Tables.SCORES -> {
          // It says why a new value is missing, if one is.
          filled.add(Tables.MESSAGE.name());
          fill(from, to, tables.scores(), filled, values(again, axes, filled), axes);
        }
        case Tables.INFLUENCE ->
            fill(from, to, tables.influence(), filled, values(again, axes, filled), axes);
        default -> from.copyTo(to);
      }
    }
    return new Merge(List.of(part), own).seal(folder, id, receipt, own);
  }

  private Map<RowKey, List<@Nullable Object>> values(
      List<Location> files, Axes axes, List<String> columns) {
    Map<RowKey, List<@Nullable Object>> values = new HashMap<>();
    Map<Point, Point> shared = new HashMap<>();
    for (Location file : files) {
      RowKey.forEachRow(
          file,
          axes,
          columns,
          (key, row) -> {
            if (rows.contains(key)) {
              values.put(
                  new RowKey(
                      shared.computeIfAbsent(key.point(), p -> p),
                      key.repetition(),
                      key.pipeline().intern()),
                  new ArrayList<>(row));
            }
          });
    }
    return values;
  }

  private static void fill(
      Location from,
      Location to,
      List<Column> columns,
      List<String> filled,
      Map<RowKey, List<@Nullable Object>> values,
      Axes axes) {
    List<String> names = columns.stream().map(Column::name).toList();
    int[] places = filled.stream().mapToInt(names::indexOf).toArray();
    try (TableWriter writer = new TableWriter(to, columns)) {
      RowKey.forEachRow(
          from,
          axes,
          names,
          (key, row) -> {
            List<@Nullable Object> again = values.get(key);
            for (int f = 0; again != null && f < places.length; f++) {
              boolean replaced =
                  filled.get(f).equals(Tables.MESSAGE.name()) && again.get(f) != null;
              if (replaced || row.get(places[f]) == null) {
                row.set(places[f], again.get(f));
              }
            }
            writer.add(row);
          });
    }
  }
}
