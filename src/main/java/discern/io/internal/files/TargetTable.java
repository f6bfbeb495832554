package discern.io.internal.files;

import discern.config.InputException;
import discern.config.Settings;
import discern.config.internal.Listing;
import discern.io.DataFile;
import discern.io.NaturalOrder;
import discern.io.internal.keys.ClassMap;
import discern.io.internal.keys.TargetKeys;
import discern.io.table.Table;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Labels events target or nontarget, by their file's row in the {@code data.targets} table. */
public final class TargetTable {
  private static final String TARGET = "target";
  private static final String NONTARGET = "nontarget";

  private final DataFile source;
  private final Table table;
  private final DataFile file;
  private final int row;
  private final String cell;
  private final Set<String> parts;
  private final Set<String> seenTargets = new HashSet<>();
  private final Set<String> codes = new TreeSet<>(NaturalOrder.INSTANCE);

  public TargetTable(DataFile file, Settings data, TargetKeys keys) {
    this.file = file;
    this.source = file.sibling(keys.table());
    this.table = Table.ofText(source, data, List.of(keys.fileColumn(), keys.targetColumn()));
    this.row = rowOf(table.column(keys.fileColumn()));
    this.cell = ClassMap.plain(table.text(row, table.column(keys.targetColumn())));
    this.parts =
        Arrays.stream(cell.split("[\\s,;+]+", -1))
            .filter(part -> !part.isEmpty())
            .map(ClassMap::plain)
            .collect(Collectors.toSet());
  }

  /**
   * A row names a file by the end of its path, with its own ending or else with another or none.
   */
  private int rowOf(int column) {
    String path = file.location().toString();
    int[] rows = rowsWhere(column, name -> endsIn(path, name));
    if (rows.length == 0) {
      rows = rowsWhere(column, name -> endsIn(stem(path), name) || endsIn(stem(path), stem(name)));
    }
    if (rows.length == 0) {
      rows = rowsWhere(column, this::isItsNumber);
    }
    if (rows.length == 0) {
      throw source.refuse(
          "no row names %s. Add one, with an empty target if the file has none.".formatted(file));
    }
    if (rows.length > 1) {
      throw source.refuse(
          "%s and %s both name %s. Keep one, or put the folders before the names."
              .formatted(table.place(rows[0]), table.place(rows[1]), file));
    }
    return rows[0];
  }

  private int[] rowsWhere(int column, Predicate<String> names) {
    return IntStream.range(0, table.rows())
        .filter(r -> names.test(table.written(r, column)))
        .toArray();
  }

  private static boolean endsIn(String path, String name) {
    return !name.isEmpty()
        && ("/" + comparable(path)).endsWith("/" + comparable(name).replaceFirst("^\\.?/", ""));
  }

  /**
   * A spreadsheet writes the name 007 as 7. That stands for this file unless there is a file 7 too.
   */
  private boolean isItsNumber(String name) {
    String path = comparable(file.location().toString());
    String own = path.substring(path.lastIndexOf('/') + 1);
    return NaturalOrder.isNumber(name)
        && ClassMap.plain(stem(own)).equals(ClassMap.plain(name))
        && !file.sibling(name + own.substring(stem(own).length())).location().exists();
  }

  private static String comparable(String path) {
    return Normalizer.normalize(path, Normalizer.Form.NFC).replace('\\', '/');
  }

  private static String stem(String path) {
    return path.replaceFirst("\\.\\p{Alpha}\\w*$", "");
  }

  /** The label of an event that has these spellings of one code; blank if it has no code. */
  public List<String> labels(List<String> spellings) {
    if (spellings.get(0).isBlank()) {
      return spellings;
    }
    codes.add(spellings.get(0));
    List<String> hits =
        spellings.stream()
            .map(ClassMap::plain)
            .filter(code -> code.equals(cell) || parts.contains(code))
            .toList();
    seenTargets.addAll(hits);
    return List.of(hits.isEmpty() ? NONTARGET : TARGET);
  }

  /** Refuses a target that none of the events that were labelled has had. */
  public void requireTargetSeen() {
    if (!codes.isEmpty() && !seenTargets.contains(cell) && !seenTargets.containsAll(parts)) {
      throw source.refuse(
          "%s gives %s the target '%s', but its events are %s. See data.events and data.label."
              .formatted(
                  table.place(row),
                  file,
                  DataFile.excerpt(cell),
                  "[" + Listing.withEllipsis(codes.stream().map(DataFile::excerpt), 12) + "]"));
    }
  }

  /** Whether a table of this name beside a file has a row for it, under the usual headers. */
  public static boolean covers(DataFile file, Settings data, String name) {
    if (!file.sibling(name).location().exists()) {
      return false;
    }
    try {
      return !new TargetTable(file, data, new TargetKeys(name, "file", TARGET)).cell.isEmpty();
    } catch (InputException anotherKindOfTable) {
      return false;
    }
  }
}
