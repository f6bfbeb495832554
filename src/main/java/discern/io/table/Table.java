package discern.io.table;

import discern.api.Internal;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Layout;
import discern.data.Limits;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.DataKeys.Decimal;
import discern.io.Event;
import discern.io.NaturalOrder;
import discern.io.Text;
import discern.io.internal.ReadWarning;
import discern.io.internal.events.NumericNames;
import discern.io.internal.keys.EventFields;
import discern.io.internal.keys.TargetKeys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of named columns. Its refusals name a cell as a spreadsheet shows it. */
@Internal
public final class Table {
  /** What pandas, R and Spark call an index that had no name. */
  private static final Pattern UNNAMED =
      Pattern.compile("(?i)|unnamed: ?\\d+(\\.\\d+)?|__index_level_\\d+__|\\.\\.\\.1|_c0");

  private static final Pattern ABSENT = Pattern.compile("(?i)n/a|na|nan|null|#n/a|<na>");

  /** What a different word takes in memory, counted in values. */
  private static final int VALUES_PER_WORD = 12;

  private static final double MOSTLY = 0.75;

  private final DataFile file;
  private final List<String> header;
  private final List<ColumnCells> columns = new ArrayList<>();
  private final Map<String, OptionalInt> found = new HashMap<>();
  private final Decimal usual;
  private int[] lines = new int[8];
  private int rows;
  private Predicate<String> isLabel = word -> false;
  private int subjects = -1;
  private List<String> units = List.of();
  private final List<String> preamble = new ArrayList<>();

  /**
   * {@code usual} is the decimal mark that goes with the delimiter; {@code data} is empty without a
   * study.
   */
  Table(
      DataFile file,
      List<String> header,
      Optional<Decimal> declared,
      Decimal usual,
      Optional<Settings> data) {
    if (header.size() > Limits.COLUMNS) {
      throw file.refuse("it has more than " + Limits.COLUMNS + " columns, the limit.");
    }
    this.file = file;
    this.header = header.stream().map(Text::tidy).toList();
    this.usual = usual;
    header.forEach(name -> columns.add(new ColumnCells(declared)));
    data.ifPresent(this::follow);
  }

  /**
   * A word such as NA is text if the study's classes name it, and numbers that name things keep
   * their spelling.
   */
  private void follow(Settings data) {
    isLabel = DataKeys.namedByClasses(data);
    List<String> naming = new ArrayList<>(EventFields.namingFields(data));
    naming.add(data.get(DataKeys.LABEL).orElse("trial_type"));
    TargetKeys.of(data).ifPresent(keys -> naming.add(keys.fileColumn()));
    for (String name : naming) {
      Arrays.stream(where(c -> isAlike(header.get(c), Text.tidy(name))))
          .forEach(c -> cells(c).keepSpellings());
    }
    subjects = data.get(DataKeys.SUBJECT).map(name -> find(name).orElse(-1)).orElse(-1);
  }

  /** Warns of names such as 1.1 and 1.10 in one column. */
  public void warnOfSameNumbers() {
    for (int c : where(c -> cells(c).keepsSpellings())) {
      NumericNames.spelledTwoWays(cells(c).spellings())
          .ifPresent(
              pair ->
                  file.warn(
                      ReadWarning.SAME_NUMBER,
                      "column '%s' has %s, which are the same number. %s"
                          .formatted(
                              DataFile.excerpt(name(c)),
                              pair,
                              c == subjects
                                  ? "They were taken as two subjects. If they are one, write them alike, or one person will be both trained and tested on."
                                  : "They were taken as one. If they differ, put a letter before each.")));
    }
  }

  /** Gives the first columns the units that a row under the header states. */
  void setUnits(List<String> stated) {
    units = stated;
  }

  /** The lines above the values: a title, comments and the header. */
  List<String> preamble() {
    return preamble;
  }

  /** Empty if the table states none. */
  String unit(int column) {
    return column < units.size() ? units.get(column) : "";
  }

  /**
   * Reads a table that describes a recording, whose header is expected to have one of these names.
   */
  public static Table ofText(DataFile file, Settings data, List<String> expected) {
    return new DelimitedText(file, Optional.of(data))
        .read(expected, Optional.of(data), Optional.of(true));
  }

  ColumnCells cells(int column) {
    return columns.get(column);
  }

  /** Ends a row, after a cell was added to each column. */
  void endRow(int line) {
    if (rows == lines.length) {
      lines = Arrays.copyOf(lines, rows + rows / 2);
      long words = columns.stream().mapToLong(ColumnCells::words).sum();
      file.requireRoom(lines.length, columns.size() + 1 + VALUES_PER_WORD * words / rows);
    }
    lines[rows++] = line;
  }

  public DataFile file() {
    return file;
  }

  public int rows() {
    return rows;
  }

  /** The columns that have a name. */
  int[] named() {
    return IntStream.range(0, header.size())
        .filter(c -> !UNNAMED.matcher(header.get(c)).matches())
        .toArray();
  }

  /** Refuses a column without a name that does not look like an index, which would be lost. */
  void requireNames() {
    int first = Arrays.stream(named()).findFirst().orElse(0);
    for (int c : where(c -> c > first && header.get(c).isEmpty())) {
      if (hasNumbers(c)
          && !IntStream.range(1, rows).allMatch(row -> value(row, c) == value(row - 1, c) + 1)) {
        throw file.refuse("column " + (c + 1) + " has values but no name.");
      }
    }
  }

  public List<String> names() {
    return Arrays.stream(named()).mapToObj(header::get).toList();
  }

  String name(int column) {
    return header.get(column);
  }

  /** A column by its name, in any case, with spaces or underscores. */
  public OptionalInt find(String name) {
    return found.computeIfAbsent(name, n -> search(Text.tidy(n)));
  }

  private OptionalInt search(String name) {
    int[] exact = where(c -> header.get(c).equals(name));
    int[] alike = exact.length > 0 ? exact : where(c -> isAlike(header.get(c), name));
    if (alike.length > 1) {
      throw file.refuse(
          "columns %d and %d are both named '%s'.".formatted(alike[0] + 1, alike[1] + 1, name));
    }
    return Arrays.stream(alike).findFirst();
  }

  /** Whether a cell says that its value is missing. */
  static boolean isAbsent(String cell) {
    return cell.isEmpty() || ABSENT.matcher(cell).matches();
  }

  /** "Trial Type" is trial_type. */
  static boolean isAlike(String a, String b) {
    return a.replace('_', ' ').equalsIgnoreCase(b.replace('_', ' '));
  }

  private int[] where(IntPredicate condition) {
    return IntStream.range(0, header.size()).filter(condition).toArray();
  }

  public int column(String name) {
    return find(name)
        .orElseThrow(
            () -> {
              List<String> names = names().stream().map(DataFile::excerpt).toList();
              boolean foreign = name.chars().anyMatch(c -> c > 127);
              return file.refuse(
                  "there is no column '%s'. %s%s"
                      .formatted(
                          name,
                          Spelling.suggest(name, names),
                          foreign
                              ? " If letters look wrong, set data.encoding."
                              : names.equals(Layout.numbered(header.size()))
                                  ? " The table seems to have no header, so its columns are numbered from 1."
                                  : ""));
            });
  }

  public String place(int row) {
    return "row " + lines[row];
  }

  private String place(int row, int column) {
    return place(row) + ", column '" + DataFile.excerpt(header.get(column)) + "'";
  }

  /** A cell as text; empty if it is missing. */
  public String text(int row, int column) {
    double value = value(row, column);
    if (Double.isNaN(value)) {
      return word(row, column);
    }
    String written = cells(column).word(row);
    // A double does not hold all the digits of a long identifier.
    boolean asWritten = column == subjects || Math.abs(value) >= 1e15;
    return asWritten && NaturalOrder.isNumber(written) && !written.matches(".*[eE].*")
        ? NumericNames.bare(written)
        : Event.text(value);
  }

  /** A cell as it was typed, in a column that keeps its spellings. */
  public String written(int row, int column) {
    String word = cells(column).word(row);
    return word.isEmpty() ? text(row, column) : word;
  }

  /** Whether a cell says the same as the one above it. */
  boolean repeats(int row, int column) {
    boolean same =
        Double.compare(value(row, column), value(row - 1, column)) == 0
            && cells(column).word(row).equals(cells(column).word(row - 1));
    return same || text(row, column).equals(text(row - 1, column));
  }

  /** Whether each value of a column always comes with the same value of another. */
  boolean decides(int column, int other) {
    Map<String, String> seen = new HashMap<>();
    return IntStream.range(0, rows)
        .allMatch(
            row ->
                text(row, other)
                    .equals(seen.merge(text(row, column), text(row, other), (a, b) -> a)));
  }

  /** The number of a column's different values, counted up to a limit. */
  long distinct(int column, int limit) {
    return IntStream.range(0, rows)
        .mapToObj(row -> text(row, column))
        .distinct()
        .limit(limit)
        .count();
  }

  private String word(int row, int column) {
    String word = columns.get(column).word(row);
    return ABSENT.matcher(word).matches() && !isLabel.test(word) ? "" : word;
  }

  public Map<String, String> fields(int row, List<String> names) {
    return Event.fields(names, name -> text(row, column(name)));
  }

  /** A cell's number, or NaN. */
  public double value(int row, int column) {
    return columns.get(column).value(row);
  }

  /** A cell's number, or a refusal. */
  public double number(int row, int column) {
    double value = value(row, column);
    if (Double.isFinite(value)) {
      return value;
    }
    String word = DataFile.excerpt(word(row, column));
    throw file.refuse(
        place(row, column)
            + (word.isEmpty() ? ": the value is missing." : ": '" + word + "' is not a number.")
            + (!hasNumbers(column)
                ? " No cell of this column is one; leave it out with data.ignore."
                : isMostlyEmpty(column)
                    ? " Most of this column is empty; leave it out with data.ignore."
                    : DataKeys.OFFER_TO_DROP));
  }

  /** Refuses a first row of words above columns of numbers, naming what it is likely to be. */
  public void requireOneHeader() {
    if (rows > 1 && columns.stream().allMatch(cells -> Double.isNaN(cells.value(0)))) {
      int[] worded = where(c -> !word(0, c).isEmpty() && Double.isFinite(value(1, c)));
      if (worded.length > 1) {
        throw file.refuse(
            place(0, worded[0])
                + ": '"
                + DataFile.excerpt(word(0, worded[0]))
                + "' is not a number, nor is any cell of this row. It looks like a second header or a row of units. Delete it, or write 'missing: drop' under data.");
      }
    }
  }

  /** As a column is that is filled only at events, or at a lower rate than the others. */
  boolean isMostlyEmpty(int column) {
    return IntStream.range(0, rows)
            .filter(row -> Double.isNaN(value(row, column)) && word(row, column).isEmpty())
            .count()
        >= MOSTLY * rows;
  }

  boolean hasNumbers(int column) {
    return IntStream.range(0, rows).anyMatch(row -> Double.isFinite(value(row, column)));
  }

  /** Refuses these columns if their commas and points could be read in two ways. */
  public void requireOneDecimalMark(int... used) {
    Optional<Integer> point = columnWithMark(used, Decimal.POINT);
    Optional<Integer> comma = columnWithMark(used, Decimal.COMMA);
    String advice =
        " Say which is the decimal mark with 'decimal: point' or 'decimal: comma' under data.";
    if (point.isPresent() && comma.isPresent()) {
      throw file.refuse(
          "numbers are written in two ways: %s, but %s.%s"
              .formatted(
                  cite(point.get(), Decimal.POINT), cite(comma.get(), Decimal.COMMA), advice));
    }
    Decimal mark = point.isPresent() ? Decimal.POINT : Decimal.COMMA;
    Optional<Integer> column = point.or(() -> comma);
    if (mark != usual
        && column.isPresent()
        && !cells(column.get()).example(mark).orElseThrow().certain()) {
      throw file.refuse(
          cite(column.get(), mark) + ", which could be a fraction or thousands." + advice);
    }
  }

  private Optional<Integer> columnWithMark(int[] used, Decimal mark) {
    return Arrays.stream(used)
        .boxed()
        .filter(c -> cells(c).example(mark).isPresent())
        .min(Comparator.comparing(c -> !cells(c).example(mark).orElseThrow().certain()));
  }

  private String cite(int column, Decimal mark) {
    ColumnCells.MarkExample cell = cells(column).example(mark).orElseThrow();
    return place(cell.row(), column) + " has '" + cell.text() + "'";
  }
}
