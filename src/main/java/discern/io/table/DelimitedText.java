package discern.io.table;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import discern.config.Settings;
import discern.data.Layout;
import discern.data.Limits;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.DataKeys.Decimal;
import discern.io.Text;
import discern.io.internal.CodePages;
import discern.io.internal.ReadWarning;
import discern.io.internal.keys.AmbiguityKeys;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads delimited text, finding its delimiter and the row that is its header. */
final class DelimitedText {
  private static final List<Character> DELIMITERS = List.of('\t', ';', ',', '|');
  private static final int ROWS_SAMPLED = 200;
  private static final int CELLS_SAMPLED = 1_000_000;
  private static final int LONGEST_CELL = 1 << 20;

  private final DataFile file;
  private final byte[] bytes;
  private final Charset charset;

  private interface RowAction {
    /** Returns whether to go on. */
    boolean accept(TextRow row);
  }

  /** {@code data} is empty without a study. */
  DelimitedText(DataFile file, Optional<Settings> data) {
    this.file = file;
    this.bytes = file.bytes();
    if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
      throw file.refuse("this is a workbook or an archive, not text. Save the sheet as CSV.");
    }
    Optional<Charset> declared = data.flatMap(keys -> keys.get(DataKeys.ENCODING));
    Charset shown = Text.charset(bytes, file.path(), declared);
    this.charset =
        declared.isPresent() || !shown.equals(Text.WINDOWS)
            ? shown
            : data.flatMap(keys -> keys.get(AmbiguityKeys.FALLBACK_ENCODING))
                .orElseGet(() -> guessedCodePage(file, bytes));
  }

  private static Charset guessedCodePage(DataFile file, byte[] bytes) {
    Charset guess = CodePages.ofTable(bytes);
    if (!guess.equals(Text.WINDOWS)) {
      file.caveats()
          .add(
              ReadWarning.GUESSED_ENCODING.ofChangedReading(
                  file,
                  "it is not Unicode, and was read as %s, which fits its letters best. Check the names of subjects, classes and channels. Write 'encoding: %<s' under data to confirm, or name another."
                      .formatted(guess.name())));
    }
    return guess;
  }

  /**
   * The table.
   *
   * @param expected names of which its header is likely to have one
   * @param headed whether it has a header, if that is known
   */
  Table read(List<String> expected, Optional<Settings> data, Optional<Boolean> headed) {
    CsvDialect dialect = dialect(expected, headed);
    List<String> header = header(dialect);
    if (dialect.mayBeHeader() && headed.isEmpty()) {
      file.warn(
          ReadWarning.UNCLEAR_HEADER,
          "row "
              + dialect.first().number()
              + " was read as values, but is unlike the other rows and may be a header of numbers. Write 'header: true' or 'header: false' under data.");
    }
    Table table =
        new Table(
            file,
            header,
            data.flatMap(keys -> keys.get(DataKeys.DECIMAL)),
            dialect.delimiter() == ';' ? Decimal.COMMA : Decimal.POINT,
            data);

    int start = dialect.first().number() + (dialect.headed() ? 1 : 0);
    forEachRow(
        dialect.delimiter(),
        row -> {
          if (row.number() == start && dialect.isUnits(row)) {
            table.setUnits(
                row.cells().stream().map(cell -> cell.replaceAll("[()\\[\\]]", "")).toList());
          } else if (row.number() >= start && !dialect.isComment(row)) {
            add(table, header.size(), row);
          } else if (row.number() < start) {
            table.preamble().add(String.join(" ", row.cells()));
          }
          return true;
        });
    return table;
  }

  /** Columns without a header are named by their numbers. */
  private List<String> header(CsvDialect dialect) {
    if (!dialect.headed()) {
      return Layout.numbered(
          Stream.concat(Stream.of(dialect.first()), dialect.body().stream())
              .mapToInt(TextRow::width)
              .max()
              .orElseThrow());
    }
    List<String> header = new ArrayList<>(dialect.first().cells());
    header.set(0, header.get(0).replaceFirst("^# ", ""));
    if (dialect.width() == header.size() + 1 && hasRowNames(dialect)) {
      header.add(0, "");
    }
    return header;
  }

  /** The cells of a file that has one in each row, or one row. */
  Optional<List<String>> list() {
    List<TextRow> rows = new ArrayList<>();
    forEachRow(',', row -> rows.add(row) && rows.size() <= Limits.EVENTS);
    boolean plain =
        rows.stream()
            .flatMap(row -> row.cells().stream())
            .noneMatch(cell -> cell.matches("(?s).*[\t;].*"));
    return plain && (rows.size() == 1 || rows.stream().allMatch(row -> row.width() == 1))
        ? Optional.of(rows.stream().flatMap(row -> row.cells().stream()).toList())
        : Optional.empty();
  }

  private void add(Table table, int width, TextRow row) {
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
  private boolean hasRowNames(CsvDialect dialect) {
    List<String> names =
        sample(dialect.delimiter()).stream()
            .filter(row -> row.number() > dialect.first().number())
            .map(row -> row.width() == dialect.width() ? row.cells().get(0) : "")
            .toList();
    return names.stream().allMatch(name -> name.matches("\\d{1,9}"))
        && IntStream.range(1, names.size())
            .allMatch(i -> Integer.parseInt(names.get(i)) > Integer.parseInt(names.get(i - 1)));
  }

  private CsvDialect dialect(List<String> expected, Optional<Boolean> headed) {
    List<CsvDialect> candidates = new ArrayList<>();
    for (char delimiter : DELIMITERS) {
      CsvDialect.of(delimiter, sample(delimiter), expected, headed).ifPresent(candidates::add);
    }
    return candidates.stream()
        .min(
            Comparator.<CsvDialect, Boolean>comparing(d -> !d.named())
                .thenComparingInt(
                    d -> d.headed() && d.first().number() > 1 && d.first().numbers() > 0 ? 1 : 0)
                // Decimal commas between semicolons or tabs would pass for twice as many whole
                // numbers.
                .thenComparing(
                    d ->
                        d.body().stream()
                                .flatMap(row -> row.cells().stream())
                                .anyMatch(cell -> cell.matches("[^;\t]*\\d[;\t][+-]?\\d.*"))
                            && !d.headed())
                .thenComparingLong(d -> -d.numbers()))
        .or(
            () ->
                CsvDialect.of(' ', sample(' '), expected, headed)
                    .filter(d -> d.numbers() > d.body().size()))
        .orElseThrow(
            () ->
                file.refuse(
                    "no table found: it needs rows with cells separated by commas, semicolons, tabs or spaces. A bare list of labels belongs in data.label-file."));
  }

  /** The first rows; none if this delimiter makes nonsense of them. */
  private List<TextRow> sample(char delimiter) {
    List<TextRow> rows = new ArrayList<>();
    long[] cells = {0};
    int[] plain = {0};
    try {
      parse(
          delimiter,
          row -> {
            rows.add(row);
            cells[0] += row.width();
            plain[0] += row.isMarked() ? 0 : 1;
            return plain[0] < ROWS_SAMPLED
                && rows.size() < 50 * ROWS_SAMPLED
                && cells[0] < CELLS_SAMPLED;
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
    for (String[] line = parser.parseNext(); line != null; line = parser.parseNext()) {
      number++;
      String[] cells = delimiter == ' ' ? aligned(line) : line;
      int width = cells.length;
      while (width > 0 && (cells[width - 1] == null || Text.tidy(cells[width - 1]).isEmpty())) {
        width--;
      }
      if (width > 0
          && !action.accept(new TextRow(number, Arrays.asList(cells).subList(0, width)))) {
        parser.stopParsing();
        return;
      }
    }
  }

  /** Cells that spaces align may have several between them. */
  private static String[] aligned(String[] line) {
    return Arrays.stream(line)
        .filter(cell -> cell != null && !cell.isEmpty())
        .toArray(String[]::new);
  }
}
