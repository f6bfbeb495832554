package discern.results.state;

import discern.api.Internal;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.io.parquet.TableReader;
import discern.io.parquet.TableWriter;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.VersionedJson;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finished rows that are saved but not yet in the tables. No file system replaces many files by one
 * in a single step, so small parts are merged here, before any reader has seen them. A table then
 * only ever gains files.
 *
 * <p>Tasks write their files here. A part counts once the driver has moved its receipt in.
 */
@Internal
public record Pending(ResultFolder folder, Location home) implements Serializable {
  private static final long MERGED_BYTES = 32 << 20;
  private static final long MERGED_ROWS = 500_000;
  private static final int MERGED_PARTS = 200;
  private static final String RECEIPT = ".json";
  private static final String SOURCES = ".sources";
  private static final Pattern PART_OF_FILE = Pattern.compile("^[^-]*-|\\.parquet$");

  /** A task's files. */
  @Internal
  public record Part(String name, List<String> tables, long rows, long bytes)
      implements Serializable {}

  /** Where new rows wait. */
  public static Pending of(ResultFolder folder) {
    return new Pending(folder, folder.state("pending"));
  }

  /** The folder into whose staging area tasks write. */
  public ResultFolder workshop() {
    return new ResultFolder(home);
  }

  public Location file(String table, String part) {
    return workshop().staged(table, part);
  }

  /** Stages the receipt for files that this release has just written. */
  public Part seal(String part, List<String> tables, long rows) {
    return seal(Receipt.current(), part, tables, rows);
  }

  private Part seal(Receipt writer, String part, List<String> tables, long rows) {
    writer.covering(tables, table -> file(table, part)).write(folder.stagedReceipt(part));
    return new Part(part, tables, rows, bytes(part, tables));
  }

  private long bytes(String part, List<String> tables) {
    return tables.stream().mapToLong(table -> file(table, part).length()).sum();
  }

  /** Makes a sealed part count, at the cost of one rename. */
  public void keep(Part part) {
    folder.stagedReceipt(part.name()).moveTo(home.child(part.name() + RECEIPT));
  }

  /** Puts a sealed part into the tables. The scores come last: it counts once they are there. */
  public void publish(Part part) {
    folder.stagedReceipt(part.name()).moveTo(folder.receipt(part.name()));
    part.tables().stream()
        .sorted(Comparator.comparing(Tables.SCORES::equals))
        .forEach(table -> file(table, part.name()).moveTo(folder.part(table, part.name())));
  }

  /** The names of the parts that have been kept. */
  public List<String> names() {
    return endingIn(RECEIPT);
  }

  private List<String> endingIn(String ending) {
    return home.lengths().keySet().stream()
        .filter(name -> name.endsWith(ending))
        .map(name -> name.substring(0, name.length() - ending.length()))
        .toList();
  }

  /** A part that was kept, unless it is damaged. */
  public Optional<Part> whole(String part) {
    return receiptIfWhole(part)
        .map(
            receipt -> {
              List<String> tables = List.copyOf(receipt.checksums().keySet());
              return new Part(
                  part, tables, Footer.rows(file(Tables.SCORES, part)), bytes(part, tables));
            });
  }

  private Optional<Receipt> receiptIfWhole(String part) {
    return Receipt.readIfMatching(home.child(part + RECEIPT), table -> file(table, part));
  }

  /** Divides parts into those that make one file. Only the last group can have room left. */
  public static List<List<Part>> groups(List<Part> parts) {
    List<List<Part>> groups = new ArrayList<>();
    long bytes = MERGED_BYTES;
    long rows = 0;
    for (Part part : parts) {
      if (bytes >= MERGED_BYTES
          || rows >= MERGED_ROWS
          || groups.get(groups.size() - 1).size() == MERGED_PARTS) {
        groups.add(new ArrayList<>());
        bytes = 0;
        rows = 0;
      }
      groups.get(groups.size() - 1).add(part);
      bytes += part.bytes();
      rows += part.rows();
    }
    return groups;
  }

  /** Writes and seals one part with the rows of several, which one run has kept. */
  public Part merge(List<Part> parts) {
    if (parts.stream().anyMatch(part -> receiptIfWhole(part.name()).isEmpty())) {
      throw home.failure(new IOException("a file here was lost or changed during the run"));
    }
    String id = UUID.randomUUID().toString();
    List<String> tables =
        parts.stream().flatMap(part -> part.tables().stream()).distinct().toList();
    for (String table : tables) {
      List<Location> files =
          parts.stream()
              .filter(part -> part.tables().contains(table))
              .map(part -> file(table, part.name()))
              .toList();
      List<Column> columns = Footer.columns(files.get(0));
      List<String> names = columns.stream().map(Column::name).toList();
      try (TableWriter writer = new TableWriter(file(table, id), columns)) {
        files.forEach(file -> TableReader.forEachRow(file, names, writer::add));
      }
    }
    Location sources = folder.staged(id + SOURCES);
    sources.write(
        parts.stream()
            .map(Part::name)
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8));
    sources.moveTo(home.child(id + SOURCES));
    Receipt writer = VersionedJson.read(home.child(parts.get(0).name() + RECEIPT), Receipt.class);
    return seal(writer, id, tables, parts.stream().mapToLong(Part::rows).sum());
  }

  /** Ends a merge: its sources go if it has been published, and stay if not. */
  public void settle(String merged) {
    Location sources = home.child(merged + SOURCES);
    if (folder.part(Tables.SCORES, merged).exists()) {
      List<String> tables = folder.rowTables();
      for (String part : new String(sources.readAll(), StandardCharsets.UTF_8).lines().toList()) {
        home.child(part + RECEIPT).delete();
        tables.forEach(table -> file(table, part).delete());
      }
    }
    sources.delete();
  }

  /** Removes what a killed run has left and that does not count, before that run can publish it. */
  public void recover() {
    endingIn(SOURCES).forEach(this::settle);
    Set<String> kept = Set.copyOf(names());
    if (kept.isEmpty()) {
      clear();
    }
    file(Tables.SCORES, "").parent().list().stream()
        .filter(file -> !kept.contains(PART_OF_FILE.matcher(file.name()).replaceAll("")))
        .forEach(Location::delete);
  }

  /** Forgets all that is here. */
  public void clear() {
    home.delete();
  }
}
