package discern.results;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The folder of a study's results. Every file is written under {@code _staging} and then renamed
 * into place, so a reader never meets half of one. {@code _state} holds what resuming needs.
 */
@Internal
public record ResultFolder(Location root) implements Serializable {
  public static final String RECORD = "run.json";
  public static final String STUDY = "study.yaml";

  private static final String STAGING = "_staging";
  private static final String STATE = "_state";
  private static final String RECEIPTS = "parts";
  private static final String JSON = ".json";
  private static final String PART = "part-";
  private static final String PARQUET = ".parquet";

  /** Whether there is more here than hidden files and what a run keeps for itself. */
  public boolean hasContents() {
    return root.list().stream()
        .map(Location::name)
        .anyMatch(name -> !name.startsWith(".") && !name.equals(STAGING) && !name.equals(STATE));
  }

  /** Where a part of a table is written before it is published. */
  public Location staged(String table, String part) {
    return staged(table + "-" + part + PARQUET);
  }

  /** Where a file is written before it is moved into place. */
  public Location staged(String name) {
    return root.child(STAGING).child(name);
  }

  /** A folder of what resuming needs. */
  public Location state(String name) {
    return root.child(STATE).child(name);
  }

  /** Where a part of a table is once published. */
  public Location part(String table, String part) {
    return root.child(table).child(PART + part + PARQUET);
  }

  /** Publishes a task's files. The scores come last: a part counts once they are there. */
  public void publish(String part, List<String> tables) {
    tables.stream()
        .sorted(Comparator.comparing(Tables.SCORES::equals))
        .forEach(table -> staged(table, part).moveTo(part(table, part)));
  }

  /** Writes a derived table, which is one file, in place of the one before. */
  public void replaceTable(String table, List<Column> columns, List<? extends List<?>> rows) {
    replaceTable(table, columns, (Iterable<? extends List<?>>) rows);
  }

  /** The same for rows that are made as they are written. */
  public void replaceTable(String table, List<Column> columns, Iterable<? extends List<?>> rows) {
    Location staged = staged(table, UUID.randomUUID().toString());
    try (TableWriter writer = new TableWriter(staged, columns)) {
      rows.forEach(writer::add);
    }
    staged.moveTo(part(table, "0"));
  }

  /** Removes a derived table, if it is there. */
  public void removeTable(String table) {
    root.child(table).delete();
  }

  /** Writes a text file in place of the one before. */
  public void replaceFile(String name, String text) {
    Location file = root.child(name);
    Location staged = staged(UUID.randomUUID() + "-" + file.name());
    staged.write(text.getBytes(StandardCharsets.UTF_8));
    staged.moveTo(file);
  }

  /** The files of a table. Like other readers of Parquet, this passes over hidden ones. */
  public List<Location> files(String table) {
    return root.child(table).list().stream()
        .filter(file -> file.name().endsWith(PARQUET) && !file.name().matches("[._].*"))
        .toList();
  }

  /** The name of the part in a file, if a run named that file. */
  public static Optional<String> partOf(String fileName) {
    return fileName.startsWith(PART) && fileName.endsWith(PARQUET)
        ? Optional.of(fileName.substring(PART.length(), fileName.length() - PARQUET.length()))
        : Optional.empty();
  }

  /** The size in bytes of each part of a table. */
  public Map<String, Long> parts(String table) {
    Map<String, Long> parts = new TreeMap<>();
    root.child(table)
        .lengths()
        .forEach((name, bytes) -> partOf(name).ifPresent(part -> parts.put(part, bytes)));
    return parts;
  }

  /** The tables whose parts go with the parts of the scores that have the same names. */
  public List<String> sideTables() {
    return Stream.concat(
            Stream.of(Tables.CHOICES, Tables.INFLUENCE, Tables.PREDICTIONS),
            state("tables").list().stream().map(Location::name))
        .distinct()
        .toList();
  }

  /** The side tables, and then the scores. */
  public List<String> rowTables() {
    return Stream.concat(sideTables().stream(), Stream.of(Tables.SCORES)).toList();
  }

  /** The record of who wrote a part, and what. */
  public Location receipt(String part) {
    return state(RECEIPTS).child(part + JSON);
  }

  public Location stagedReceipt(String part) {
    return staged(part + JSON);
  }

  /** The parts that have a receipt. */
  public Set<String> receipts() {
    return state(RECEIPTS).list().stream()
        .map(Location::name)
        .filter(name -> name.endsWith(JSON))
        .map(name -> name.substring(0, name.length() - JSON.length()))
        .collect(Collectors.toSet());
  }

  /** Where rows are kept that no longer count. */
  public ResultFolder aside() {
    return new ResultFolder(state("set-aside"));
  }

  /** Takes a part out of the tables, and keeps its files. */
  public void setAside(String part) {
    for (String table : scoresFirst()) {
      if (part(table, part).exists()) {
        part(table, part).moveTo(aside().part(table, part));
      }
    }
    receipt(part).delete();
  }

  /** Deletes a part. */
  public void remove(String part) {
    scoresFirst().forEach(table -> part(table, part).delete());
    receipt(part).delete();
  }

  /** Without its scores a part does not count, so a removal that is cut short does no harm. */
  private List<String> scoresFirst() {
    return Stream.concat(Stream.of(Tables.SCORES), sideTables().stream()).toList();
  }

  /** Makes a table one of the {@link #sideTables}; this must precede its first part. */
  public void declareSideTable(String table) {
    state("tables").child(table).write(new byte[0]);
  }

  /** Removes the side files and receipts whose scores were never published, or are lost. */
  public void removeOrphans() {
    Set<String> counted = parts(Tables.SCORES).keySet();
    for (String table : sideTables()) {
      parts(table).keySet().stream()
          .filter(part -> !counted.contains(part))
          .forEach(part -> part(table, part).delete());
    }
    receipts().stream()
        .filter(part -> !counted.contains(part))
        .forEach(part -> receipt(part).delete());
  }

  /** Whether the analyses' tables are those of the inputs that have this fingerprint. */
  public boolean hasAnalysed(String fingerprint) {
    return state("analysed").child(fingerprint).exists();
  }

  /** Runs what writes the analyses' tables, and then notes that it has. */
  public void analyse(String fingerprint, Runnable analyses) {
    state("analysed").delete();
    analyses.run();
    state("analysed").child(fingerprint).write(new byte[0]);
  }

  /** Removes what was written and never published. */
  public void clearStaging() {
    root.child(STAGING).delete();
  }

  /**
   * Removes what a run writes before its first row. The manifest goes last, as it marks the folder
   * as ours.
   */
  public void removeRecords() {
    Stream.concat(Stream.of(RECORD, STUDY, Tables.WARNINGS), rowTables().stream())
        .forEach(name -> root.child(name).delete());
    if (hasContents()) {
      return;
    }
    root.child(STATE).list().stream()
        .filter(own -> !Set.of("claims", "inputs").contains(own.name()))
        .sorted(Comparator.comparing(own -> own.name().equals("manifest")))
        .forEach(Location::delete);
  }
}
