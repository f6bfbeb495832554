package discern.results.internal.verify;

import discern.config.InputException;
import discern.io.Location;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.results.state.Axes;
import discern.results.state.Ledger;
import discern.results.state.Manifest;
import discern.results.state.Receipt;
import discern.results.state.RowKey;
import discern.results.state.Stock;
import discern.study.CellDefinition;
import discern.study.protocol.PrecisionGoal;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Lists the rows in a folder's parts, and finds the damaged parts by comparing their files with the
 * checksums in their receipts.
 */
public final class PartVerifier implements Serializable {
  private static final long serialVersionUID = 1;

  /** The first release stored influence values for so many repetitions. */
  private static final int FIRST_INFLUENCES = 100;

  /** The receipt for the parts of release 0.1.0, which wrote none. */
  private static final Receipt FIRST_RELEASE =
      new Receipt(RunRecord.FORMAT_VERSION, "0.1.0", 1, Map.of());

  private final Axes axes;
  private final List<String> measures;
  private final Map<List<Object>, PrecisionGoal> precisions = new HashMap<>();

  /** The cells of a folder of format 1, whose parts have no receipts; else none. */
  private final Map<List<Object>, Expected> unreceipted = new HashMap<>();

  private record Expected(boolean influence, boolean predictions) implements Serializable {
    static Expected of(CellDefinition cell) {
      return new Expected(!cell.protocol().startsWith("monte-carlo"), cell.predictions());
    }
  }

  public PartVerifier(Plan plan, Axes axes, Optional<Manifest> stored) {
    this.axes = axes;
    this.measures = List.copyOf(plan.measures().keySet());
    for (Survey survey : plan.surveys()) {
      if (survey.design().precision() != null) {
        precisions.put(plan.study().cell(survey.cell()).coordinates(), survey.design().precision());
      }
    }
    if (stored.isPresent() && stored.get().formatVersion() == 1) {
      stored
          .get()
          .cellsBy(axes)
          .forEach((at, cell) -> unreceipted.put(at, Expected.of(cell.definition())));
    }
  }

  /**
   * The rows and the damage in some parts. A fault of the file system is thrown, and is not taken
   * for damage.
   */
  public Stock read(ResultFolder folder, List<String> parts) {
    Stock stock = new Stock();
    List<String> tables = folder.rowTables();
    for (String part : parts) {
      List<String> present =
          tables.stream().filter(table -> folder.part(table, part).exists()).toList();
      Receipt found = FIRST_RELEASE.covering(present, table -> folder.part(table, part));
      if (unreceipted.isEmpty() || folder.receipt(part).exists()) {
        readReceipted(folder, part, found, stock);
      } else {
        adopt(folder, part, found, stock);
      }
    }
    return stock;
  }

  private void readReceipted(ResultFolder folder, String part, Receipt found, Stock stock) {
    Receipt receipt;
    try {
      receipt = VersionedJson.read(folder.receipt(part), Receipt.class);
    } catch (InputException unreadable) {
      stock.addDamaged(part, "The receipt " + folder.receipt(part) + " was damaged");
      return;
    }
    Set<String> tables = new TreeSet<>(receipt.checksums().keySet());
    tables.addAll(found.checksums().keySet());
    for (String table : tables) {
      String now = found.checksums().get(table);
      if (!Objects.equals(now, receipt.checksums().get(table))) {
        stock.addDamaged(part, fault(folder, table, part, now == null));
        return;
      }
    }
    enter(folder, part, receipt, false, stock);
  }

  /** Without a receipt, the scores say how many rows the side tables must have. */
  private void adopt(ResultFolder folder, String part, Receipt found, Stock stock) {
    String table = Tables.SCORES;
    try {
      for (Map.Entry<String, Long> side : sideRows(folder.part(table, part)).entrySet()) {
        table = side.getKey();
        boolean present = found.checksums().containsKey(table);
        if (side.getValue() != (present ? countRows(folder.part(table, part)) : 0)) {
          stock.addDamaged(part, fault(folder, table, part, !present));
          return;
        }
      }
    } catch (RuntimeException notSuchATable) {
      // Its checksum has just been taken, so the file system does give its bytes.
      stock.addDamaged(part, fault(folder, table, part, false));
      return;
    }
    enter(folder, part, found, true, stock);
  }

  private Map<String, Long> sideRows(Location scores) {
    Map<String, Long> rows = new TreeMap<>(Map.of(Tables.INFLUENCE, 0L, Tables.PREDICTIONS, 0L));
    RowKey.forEachRow(
        scores,
        axes,
        List.of(Tables.STATUS.name(), "test_count"),
        (key, rest) -> {
          Expected expected = unreceipted.get(key.point().coordinates());
          if (expected != null && "ok".equals(rest.get(0))) {
            if (expected.influence() && key.repetition() < FIRST_INFLUENCES) {
              rows.merge(Tables.INFLUENCE, 1L, Long::sum);
            }
            if (expected.predictions() && rest.get(1) instanceof Integer tested) {
              rows.merge(Tables.PREDICTIONS, (long) tested, Long::sum);
            }
          }
        });
    return rows;
  }

  private long countRows(Location file) {
    long[] count = {0};
    RowKey.forEachRow(file, axes, List.of(), (key, rest) -> count[0]++);
    return count[0];
  }

  private void enter(
      ResultFolder folder, String part, Receipt receipt, boolean adopted, Stock stock) {
    Location file = folder.part(Tables.SCORES, part);
    Ledger rows = Ledger.read(file, axes, measures, precisions);
    stock.add(new Stock.Part(part, receipt, Footer.columns(file), rows.rows(), adopted), rows);
  }

  private static String fault(ResultFolder folder, String table, String part, boolean lost) {
    String what = lost ? "missing" : "cut short, changed or replaced";
    return "The file " + table + "/" + folder.part(table, part).name() + " was " + what;
  }
}
