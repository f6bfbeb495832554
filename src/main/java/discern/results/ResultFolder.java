package discern.results;

import discern.config.InputException;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;

/**
 * The folder of a study's results. Every file is written under {@code _staging} and then renamed
 * into place, so a reader never meets half of one.
 */
public record ResultFolder(Location root) implements Serializable {
  public static final String RECORD = "run.json";
  public static final String STUDY = "study.yaml";

  private static final String STAGING = "_staging";
  private static final String PARQUET = ".parquet";

  /** Refuses a folder that holds anything. */
  public void requireUnused() {
    if (root.exists() && !root.isFolder()) {
      throw new InputException(root + ": this is a file. Name a folder with --out.");
    }
    if (!root.list().isEmpty()) {
      String held = root.child(RECORD).exists() ? "results" : "other files";
      throw new InputException(
          root + ": this folder already holds " + held + ". Name another with --out.");
    }
  }

  /** Where a part of a table is written before it is published. */
  public Location staged(String table, String part) {
    return root.child(STAGING).child(table + "-" + part + PARQUET);
  }

  /** Publishes a task's files. The scores come last: a part counts once they are there. */
  public void publish(String part, List<String> tables) {
    tables.stream()
        .sorted(Comparator.comparing(Tables.SCORES::equals))
        .forEach(
            table -> staged(table, part).moveTo(root.child(table).child("part-" + part + PARQUET)));
  }

  /** Writes a derived table, which is one file, in place of the one before. */
  public void replaceTable(String table, List<Column> columns, List<? extends List<?>> rows) {
    TableWriter.write(staged(table, "0"), columns, rows);
    publish("0", List.of(table));
  }

  /** Writes a text file in place of the one before. */
  public void replaceFile(String name, String text) {
    Location staged = root.child(STAGING).child(name);
    staged.write(text.getBytes(StandardCharsets.UTF_8));
    staged.moveTo(root.child(name));
  }

  /** The files of a table. */
  public List<Location> files(String table) {
    return root.child(table).list().stream().filter(file -> file.name().endsWith(PARQUET)).toList();
  }

  /** Removes what was written and never published. */
  public void clearStaging() {
    root.child(STAGING).delete();
  }
}
