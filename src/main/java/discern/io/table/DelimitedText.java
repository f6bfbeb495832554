package discern.io.table;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import discern.data.Limits;
import discern.io.DataFile;
import discern.io.DataKeys.Decimal;
import discern.io.Text;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads delimited text, finding its delimiter and the row that is its header. */
final class DelimitedText {
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');
  private static final int ROWS_SAMPLED = 200;
  private static final int CELLS_SAMPLED = 1_000_000;
  private static final int LONGEST_CELL = 1 << 20;

  private final DataFile file;
  private final byte[] bytes;
  private final Charset charset;

  /** A row that is not blank, without its trailing empty cells; rows count from 1. */
  private record Row(int number, List<String> cells) {
    int width() {
      return cells.size();
    }

    long numbers() {
      return cells.stream().filter(Cells::isNumber).count();
    }
  }

  private interface RowAction {
    /** Returns whether to go on. */
    boolean accept(Row row);
  }

  /**
   * A way to read the file.
   *
   * @param width the usual number of cells in a row below the header
   * @param named whether the header has an expected name
   */
  private record Dialect(char delimiter, Row header, int width, boolean named, long numbers) {}

  DelimitedText(DataFile file, Optional<Charset> declared) {
    this.file = file;
    this.bytes = file.bytes();
    if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
      throw file.refuse("this is a workbook or an archive, not text. Save the sheet as CSV.");
    }
    this.charset = Text.charset(bytes, file.path(), declared);
  }

  Table read(List<String> expected, Optional<Decimal> decimal) {
    Dialect dialect = dialect(expected);
    List<String> header = new ArrayList<>(dialect.header().cells());
    header.set(0, header.get(0).replaceFirst("^# ", ""));
    if (dialect.width() == header.size() + 1 && hasRowNames(dialect)) {
      header.add(0, "");
    }
    Table table =
        new Table(
            file, header, decimal, dialect.delimiter() == ';' ? Decimal.COMMA : Decimal.POINT);
    forEachRow(
        dialect.delimiter(),
        row -> {
          if (row.number() > dialect.header().number()) {
            add(table, header.size(), row);
          }
          return true;
        });

    return table;
  }

  /** The cells of a file that has one in each row, or one row. */
  Optional<List<String>> list() {
    List<Row> rows = new ArrayList<>();
    forEachRow(',', row -> rows.add(row) && rows.size() <= Limits.EVENTS);
    boolean plain =
        rows.stream()
            .flatMap(row -> row.cells().stream())
            .noneMatch(cell -> cell.matches("(?s).*[\t;].*"));
    return plain && (rows.size() == 1 || rows.stream().allMatch(row -> row.width() == 1))
        ? Optional.of(rows.stream().flatMap(row -> row.cells().stream()).toList())
        : Optional.empty();
  }

  private void add(Table table, int width, Row row) {
    if (row.width() > width) {
      throw file.refuse(
          "row %d has %d cells, but the header has %d. A value that contains the delimiter, such as a decimal comma, must be quoted."
              .formatted(row.number(), row.width(), width));
    }
    for (int c = 0; c < width; c++) {
      table.cells(c).add(c < row.width() ? row.cells().get(c) : "");
    }
    table.endRow(row.number());
  }

  /** R gives the column of row names no cell in the header. Only rising row numbers are trusted. */
  private boolean hasRowNames(Dialect dialect) {
    List<String> names =
        sample(dialect.delimiter()).stream()
            .filter(row -> row.number() > dialect.header().number())
            .map(row -> row.width() == dialect.width() ? row.cells().get(0) : "")
            .toList();
    return names.stream().allMatch(name -> name.matches("\\d{1,9}"))
        && IntStream.range(1, names.size())
            .allMatch(i -> Integer.parseInt(names.get(i)) > Integer.parseInt(names.get(i - 1)));
  }

  private Dialect dialect(List<String> expected) {
    List<Dialect> candidates = new ArrayList<>();
    for (char delimiter : DELIMITERS) {
      dialect(delimiter, sample(delimiter), expected).ifPresent(candidates::add);
    }
    Dialect best =
        candidates.stream()
            .min(
                Comparator.<Dialect, Boolean>comparing(d -> !d.named())
                    .thenComparingInt(
                        d -> d.header().number() > 1 && d.header().numbers() > 0 ? 1 : 0)
                    .thenComparingLong(d -> -d.numbers()))
            .orElseThrow(
                () ->
                    file.refuse(
                        "no table found: it needs a header and rows, with cells separated by commas, semicolons or tabs."));
    if (!best.named() && best.header().numbers() == best.header().width()) {
      throw file.refuse(
          "row "
              + best.header().number()
              + " holds numbers only, but a header must name the columns.");
    }
    return best;
  }

  /** The header is the first row that is about as full as those after it; above it is a title. */
  private static Optional<Dialect> dialect(char delimiter, List<Row> rows, List<String> expected) {
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<Row> body = rows.subList(rows.size() / 2, rows.size());
    int width =
        body.stream()
            .collect(Collectors.groupingBy(Row::width, TreeMap::new, Collectors.counting()))
            .descendingMap()
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    long numbers = body.stream().mapToLong(Row::numbers).sum();
    List<Row> named =
        rows.stream().filter(row -> row.width() > 1 && hasAny(row, expected)).toList();
    return named.stream()
        .filter(row -> row.width() >= width)
        .findFirst()
        .or(() -> named.stream().findFirst())
        .or(() -> rows.stream().filter(row -> width > 1 && isHeader(row, width)).findFirst())
        .map(header -> new Dialect(delimiter, header, width, hasAny(header, expected), numbers));
  }

  private static boolean isHeader(Row row, int width) {
    long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    return row.width() >= width
        ? 2 * filled >= width
        : filled == width - 1 && filled > 2 && row.numbers() == 0;
  }

  private static boolean hasAny(Row row, List<String> names) {
    return row.cells().stream()
        .map(cell -> Text.tidy(cell.replaceFirst("^# ", "")))
        .anyMatch(
            cell -> names.stream().map(Text::tidy).anyMatch(name -> Table.isAlike(cell, name)));
  }

  /** The first rows; none if this delimiter makes nonsense of them. */
  private List<Row> sample(char delimiter) {
    List<Row> rows = new ArrayList<>();
    long[] cells = {0};
    try {
      parse(
          delimiter,
          row -> {
            rows.add(row);
            cells[0] += row.width();
            return rows.size() < ROWS_SAMPLED && cells[0] < CELLS_SAMPLED;
          });
    } catch (TextParsingException e) {
      if (e.getColumnIndex() >= Limits.COLUMNS) {
        throw file.refuse("it has more than " + Limits.COLUMNS + " columns, the limit.");
      }
    }
    return rows;
  }

  private void forEachRow(char delimiter, RowAction action) {
    try {
      parse(delimiter, action);
    } catch (TextParsingException e) {
      throw file.refuse(
          "near line %d a quote is not closed, or a row is past the limits of %d columns and %d characters in a cell."
              .formatted(e.getLineIndex() + 1, Limits.COLUMNS, LONGEST_CELL));
    }
  }

  private void parse(char delimiter, RowAction action) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setMaxColumns(Math.min(Limits.COLUMNS, bytes.length) + 1);
    settings.setMaxCharsPerColumn(Math.min(LONGEST_CELL, bytes.length) + 1);
    settings.setInputBufferSize(1 << 16);
    settings.setReadInputOnSeparateThread(false);
    settings.setSkipEmptyLines(false);
    settings.setCommentProcessingEnabled(false);
    settings.trimQuotedValues(true);
    settings.setNullValue("");
    settings.setEmptyValue("");
    CsvParser parser = new CsvParser(settings);
    parser.beginParsing(Text.reader(bytes, charset));
    int number = 0;
    for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
      number++;
      int width = cells.length;
      while (width > 0 && (cells[width - 1] == null || Text.tidy(cells[width - 1]).isEmpty())) {
        width--;
      }
      if (width > 0 && !action.accept(new Row(number, Arrays.asList(cells).subList(0, width)))) {
        parser.stopParsing();
        return;
      }
    }
  }
}
