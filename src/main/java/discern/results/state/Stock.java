package discern.results.state;

import discern.api.Internal;
import discern.data.internal.Caveat;
import discern.io.parquet.Column;
import discern.results.ResultFolder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * An inventory of a result folder: its rows, the parts that hold them, and the parts that are
 * damaged.
 */
@Internal
public final class Stock implements Serializable {
  private static final long serialVersionUID = 1;

  private final Ledger ledger = new Ledger();
  private final Ledger older = new Ledger();
  private final List<Part> parts = new ArrayList<>();
  private final Map<String, String> damaged = new TreeMap<>();

  /**
   * A part that is whole.
   *
   * @param columns those of its scores
   * @param adopted whether its receipt has only now been made, and is not yet stored
   */
  @Internal
  public record Part(String name, Receipt receipt, List<Column> columns, long rows, boolean adopted)
      implements Serializable {}

  public void add(Part part, Ledger rows) {
    parts.add(part);
    ledger.absorb(rows);
    if (part.receipt().isOlder()) {
      older.absorb(rows);
    }
  }

  public void addDamaged(String part, String fault) {
    damaged.put(part, fault);
  }

  /** Enters all that another stock holds. */
  public Stock absorb(Stock other) {
    ledger.absorb(other.ledger);
    older.absorb(other.older);
    parts.addAll(other.parts);
    damaged.putAll(other.damaged);
    return this;
  }

  public Ledger ledger() {
    return ledger;
  }

  /** The rows that an earlier revision computed. */
  public Ledger older() {
    return older;
  }

  public List<Part> parts() {
    return parts;
  }

  /** The parts that an earlier revision computed. */
  public List<String> olderParts() {
    return parts.stream().filter(part -> part.receipt().isOlder()).map(Part::name).toList();
  }

  /** The number of rows that each release computed. */
  public Map<String, Long> versions() {
    Map<String, Long> rows = new TreeMap<>();
    parts.forEach(part -> rows.merge(part.receipt().version(), part.rows(), Long::sum));
    return rows;
  }

  /**
   * Stores the receipts that were lacking, and sets the damaged parts aside.
   *
   * @param expected the rows that the last run counted
   */
  public List<Caveat> repair(ResultFolder folder, Claim claim, long expected) {
    for (Part part : parts) {
      if (part.adopted()) {
        part.receipt().write(folder.stagedReceipt(part.name()));
        claim.requireHeld();
        folder.stagedReceipt(part.name()).moveTo(folder.receipt(part.name()));
      }
    }
    for (String part : damaged.keySet()) {
      claim.requireHeld();
      folder.setAside(part);
    }
    if (!damaged.isEmpty()) {
      String more =
          damaged.size() == 1
              ? ""
              : ", and files of %d more parts were damaged too".formatted(damaged.size() - 1);
      return List.of(
          Upkeep.REPAIRED.of(
              damaged.values().iterator().next()
                  + more
                  + ". The rows concerned were set aside in _state/set-aside/, and those that this study plans were computed again."));
    }
    return expected <= ledger.rows()
        ? List.of()
        : List.of(
            Upkeep.REPAIRED.of(
                String.format(
                    Locale.ROOT,
                    "scores/ had lost %,d of its %,d rows. Those that this study plans were computed again.",
                    expected - ledger.rows(),
                    expected)));
  }
}
