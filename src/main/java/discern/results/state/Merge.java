package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.io.parquet.TableReader;
import discern.io.parquet.TableWriter;
import discern.results.ResultFolder;
import discern.results.Tables;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a published part in its place, with the folder's present columns. Each of its files is
 * replaced in one step, so a reader finds every row once.
 *
 * <p>No file system swaps several files at once. So the new files are put aside first, then a
 * journal names the part, and from there on whoever holds the folder finishes the swap.
 *
 * @param parts one part; in a journal of format 1, several that become the first
 * @param tables the side tables, and then the scores
 */
@Internal
public record Merge(List<String> parts, List<String> tables) implements Serializable {
  private static final long MERGED_BYTES = 32 << 20;
  private static final int MERGED_PARTS = 1000;
  private static final String ASIDE = "merging";
  private static final String RECEIPT = "_receipt";
  private static final String JOURNAL = ".txt";

  /**
   * Merges of the folder's small parts, if it has more than {@code tolerated} of them.
   *
   * @deprecated A reader misses rows while published parts are merged. {@link Pending} merges them
   *     before.
   */
  @Deprecated
  public static List<Merge> ofSmallParts(ResultFolder folder, int tolerated) {
    Map<String, Long> bytes = folder.parts(Tables.SCORES);
    if (bytes.size() <= tolerated) {
      return List.of();
    }
    for (String table : folder.sideTables()) {
      folder.parts(table).forEach((part, more) -> bytes.computeIfPresent(part, (p, n) -> n + more));
    }
    bytes.values().removeIf(size -> size > MERGED_BYTES / 2);
    List<List<String>> groups = new ArrayList<>();
    List<String> group = new ArrayList<>();
    long room = 0;
    for (Map.Entry<String, Long> part : bytes.entrySet()) {
      if (part.getValue() >= room || group.size() == MERGED_PARTS) {
        group = new ArrayList<>();
        groups.add(group);
        room = MERGED_BYTES;
      }
      group.add(part.getKey());
      room -= part.getValue();
    }
    groups.removeIf(parts -> parts.size() == 1 || bytes.size() <= tolerated);
    return of(folder, groups);
  }

  /** A merge for each group of parts. */
  public static List<Merge> of(ResultFolder folder, List<List<String>> groups) {
    List<String> tables = folder.rowTables();
    return groups.stream().map(parts -> new Merge(parts, tables)).toList();
  }

  /** A merge whose files are staged under a name. */
  @Internal
  public record Staged(Merge merge, String id) implements Serializable {}

  /** Stages the new files and the journal, and returns their name for {@link #commit}. */
  public String stage(ResultFolder folder, Axes axes, List<Column> scores) {
    String id = UUID.randomUUID().toString();
    List<String> written = new ArrayList<>();
    for (String table : tables) {
      boolean isScores = table.equals(Tables.SCORES);
      List<Location> files =
          parts.stream()
              .map(part -> folder.part(table, part))
              .filter(file -> isScores || file.exists())
              .toList();
      if (!files.isEmpty()) {
        copy(
            files,
            folder.staged(table, id),
            isScores ? scores : columns(files, axes),
            axes::convert);
        written.add(table);
      }
    }
    Receipt oldest =
        parts.stream()
            .map(part -> Receipt.read(folder, part))
            .min(Comparator.comparingInt(Receipt::revision))
            .orElseThrow();
    return seal(folder, id, oldest, written).id();
  }

  /** Stages one side table of a part with other columns, and a change to each of its rows. */
  public static Staged stageTable(
      ResultFolder folder,
      String part,
      String table,
      List<Column> columns,
      Consumer<List<@Nullable Object>> change) {
    String id = UUID.randomUUID().toString();
    copy(List.of(folder.part(table, part)), folder.staged(table, id), columns, change);
    Receipt receipt = Receipt.read(folder, part);
    receipt
        .covering(
            receipt.checksums().keySet(),
            own -> own.equals(table) ? folder.staged(table, id) : folder.part(own, part))
        .write(folder.stagedReceipt(id));
    return new Merge(List.of(part), List.of(table)).stageJournal(folder, id);
  }

  /** Stages the receipt and the journal for the staged files of some tables. */
  Staged seal(ResultFolder folder, String id, Receipt writer, List<String> written) {
    writer.stage(folder, id, written);
    return stageJournal(folder, id);
  }

  private Staged stageJournal(ResultFolder folder, String id) {
    folder.staged(id + JOURNAL).write(String.join("\n", parts).getBytes(StandardCharsets.UTF_8));
    return new Staged(this, id);
  }

  private static List<Column> columns(List<Location> files, Axes axes) {
    Map<String, Column> columns = new LinkedHashMap<>();
    Stream.concat(axes.columns().stream(), files.stream().flatMap(f -> Footer.columns(f).stream()))
        .forEach(column -> columns.putIfAbsent(column.name(), column));
    return List.copyOf(columns.values());
  }

  private static void copy(
      List<Location> files,
      Location to,
      List<Column> columns,
      Consumer<List<@Nullable Object>> change) {
    List<String> names = columns.stream().map(Column::name).toList();
    try (TableWriter writer = new TableWriter(to, columns)) {
      for (Location file : files) {
        TableReader.forEachRow(file, names, change.andThen(writer::add));
      }
    }
  }

  /** Puts what was staged in place of the old parts. */
  public void commit(ResultFolder folder, Claim claim, String id) {
    finish(folder, journal(folder, claim, id));
  }

  /** Takes a staged merge to the point from which it can only be finished. */
  Location journal(ResultFolder folder, Claim claim, String id) {
    claim.requireHeld();
    for (String table : tables) {
      if (table.equals(Tables.SCORES) || folder.staged(table, id).exists()) {
        folder.staged(table, id).moveTo(aside(folder, table, id));
      }
    }
    folder.stagedReceipt(id).moveTo(aside(folder, RECEIPT, id));
    Location journal = folder.state(ASIDE).child(id + JOURNAL);
    folder.staged(id + JOURNAL).moveTo(journal);
    return journal;
  }

  /** Finishes the merges that have a journal, and forgets the others. */
  public static void recover(ResultFolder folder) {
    folder.state(ASIDE).list().stream()
        .filter(file -> file.name().endsWith(JOURNAL))
        .forEach(journal -> finish(folder, journal));
    folder.state(ASIDE).delete();
  }

  private static void finish(ResultFolder folder, Location journal) {
    String id = journal.name().replace(JOURNAL, "");
    List<String> parts = new String(journal.readAll(), StandardCharsets.UTF_8).lines().toList();
    if (aside(folder, RECEIPT, id).exists()) {
      aside(folder, RECEIPT, id).moveTo(folder.receipt(parts.get(0)));
    }
    for (String table : folder.rowTables()) {
      Location merged = aside(folder, table, id);
      if (merged.exists()) {
        parts.stream().skip(1).forEach(part -> folder.part(table, part).delete());
        merged.moveTo(folder.part(table, parts.get(0)));
      }
    }
    journal.delete();
  }

  private static Location aside(ResultFolder folder, String table, String id) {
    return folder.state(ASIDE).child(table + "-" + id);
  }
}
