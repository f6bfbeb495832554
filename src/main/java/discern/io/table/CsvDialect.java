package discern.io.table;

import discern.io.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The delimiter and header of a text table, as detected from its first rows.
 *
 * @param first the header or, if there is none, the first row of values
 * @param width the usual number of cells in a row of values
 * @param named whether the header has an expected name
 * @param body some rows of values
 */
record CsvDialect(
    char delimiter, TextRow first, boolean headed, int width, boolean named, List<TextRow> body) {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?iu)[(\\[]?([munµμk]?(v|s|g|hz|ohm)|(micro|milli)?(volts?|seconds?)|sec|db|a\\.?u\\.?|%|deg)(\\^?2|²)?(/\\w+)?[)\\]]?");

  /**
   * The header is the first row that is about as full as those after it; above it is a title.
   *
   * @param header whether there is one, if the study says
   */
  static Optional<CsvDialect> of(
      char delimiter, List<TextRow> rows, List<String> expected, Optional<Boolean> header) {
    List<TextRow> plain = rows.stream().filter(row -> !row.isMarked()).toList();
    List<TextRow> counted = plain.size() > 1 ? plain : rows;
    if (counted.isEmpty()) {
      return Optional.empty();
    }
    List<TextRow> body = counted.subList(counted.size() / 2, counted.size());
    int width =
        body.stream()
            .collect(Collectors.groupingBy(TextRow::width, TreeMap::new, Collectors.counting()))
            .descendingMap()
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .orElseThrow()
            .getKey();
    Optional<TextRow> full =
        counted.stream().filter(row -> width > 1 && isFull(row, width)).findFirst();
    if (header.equals(Optional.of(false))) {
      return full.map(row -> new CsvDialect(delimiter, row, false, width, false, body));
    }
    List<String> words = expected.stream().filter(name -> !ColumnCells.isNumber(name)).toList();
    List<TextRow> named =
        Stream.concat(plain.stream(), rows.stream().filter(TextRow::isMarked))
            .filter(row -> row.width() > 1 && names(row, words, body))
            .toList();
    Optional<TextRow> byName =
        named.stream()
            .filter(row -> row.width() >= width)
            .findFirst()
            .or(() -> named.stream().filter(row -> !row.isMarked()).findFirst());
    if (byName.isPresent() || full.isEmpty()) {
      return byName.map(row -> new CsvDialect(delimiter, row, true, width, true, body));
    }
    TextRow first = full.get();
    boolean byNumber =
        names(first, expected, List.of())
            && expected.stream()
                .anyMatch(name -> ColumnCells.isNumber(name) && !isPosition(name, width));
    if (byNumber || !holdsValues(first, body)) {
      return Optional.of(new CsvDialect(delimiter, first, true, width, byNumber, body));
    }
    // NumPy writes its header as a comment.
    Optional<TextRow> above =
        rows.stream()
            .filter(row -> row.number() < first.number() && row.isMarked())
            .reduce((a, b) -> b)
            .filter(row -> row.width() == width && delimiter != ' ');
    return Optional.of(
        new CsvDialect(
            delimiter,
            above.orElse(first),
            above.isPresent() || header.isPresent(),
            width,
            false,
            body));
  }

  private static boolean isPosition(String name, int width) {
    return name.matches("[1-9]\\d{0,8}") && Integer.parseInt(name) <= width;
  }

  private static boolean isFull(TextRow row, int width) {
    long filled = row.cells().stream().filter(cell -> !cell.isEmpty()).count();
    return row.width() >= width
        ? 2 * filled >= width
        : filled == width - 1 && filled > 2 && row.numbers() == 0;
  }

  /**
   * Whether a row has one of the names. A word among numbers that comes again below it is a value.
   */
  private static boolean names(TextRow row, List<String> names, List<TextRow> body) {
    return IntStream.range(0, row.width())
        .anyMatch(
            c -> {
              String cell = Text.tidy(row.cell(c).replaceFirst("^[#%] ", ""));
              return names.stream().map(Text::tidy).anyMatch(name -> Table.isAlike(cell, name))
                  && (row.numbers() == 0
                      || body.stream()
                          .noneMatch(
                              other ->
                                  other.number() != row.number() && other.cell(c).equals(cell)));
            });
  }

  /**
   * Whether a row is like the others: numbers, and words only where they have words or among signed
   * fractions.
   */
  private static boolean holdsValues(TextRow row, List<TextRow> body) {
    boolean measured =
        2 * row.numbers() > row.width()
            && Arrays.stream(numbers(row)).anyMatch(value -> value < 0 && value % 1 != 0);
    return row.numbers() > 0
        && !counts(row, body)
        && (measured
            || IntStream.range(0, row.width())
                .allMatch(
                    c ->
                        ColumnCells.isNumber(row.cell(c))
                            || Table.isAbsent(row.cell(c))
                            || body.stream()
                                .noneMatch(other -> ColumnCells.isNumber(other.cell(c)))));
  }

  /**
   * Whether a row's numbers go up in even steps, as positions, times and frequencies do, and the
   * others' do not.
   */
  private static boolean counts(TextRow row, List<TextRow> body) {
    double[] numbers = numbers(row);
    boolean fromZero =
        IntStream.range(0, row.width())
            .allMatch(
                c ->
                    row.cell(c).equals(Integer.toString(row.cell(0).isEmpty() ? c - 1 : c))
                        || (c == 0 && row.cell(0).isEmpty()));
    return fromZero
        || (numbers.length > 2
            && isEven(numbers)
            && body.stream()
                .filter(other -> other.number() != row.number())
                .noneMatch(other -> isEven(numbers(other))));
  }

  private static boolean isEven(double[] numbers) {
    double step =
        numbers.length < 2 ? 0 : (numbers[numbers.length - 1] - numbers[0]) / (numbers.length - 1);
    double slack = numbers.length > 7 ? 0.3 : 1e-3;
    return step > 0
        && IntStream.range(1, numbers.length)
            .allMatch(c -> Math.abs(numbers[c] - numbers[c - 1] - step) <= slack * step);
  }

  private static double[] numbers(TextRow row) {
    return row.cells().stream()
        .filter(ColumnCells::isNumber)
        .mapToDouble(cell -> Double.parseDouble(cell.replace(',', '.')))
        .toArray();
  }

  /**
   * Whether the first row, taken as values, is unlike the others in a way that a header would be.
   */
  boolean mayBeHeader() {
    Predicate<TextRow> rises =
        row -> {
          double[] numbers = numbers(row);
          return numbers.length > 4
              && IntStream.range(1, numbers.length).allMatch(c -> numbers[c] > numbers[c - 1]);
        };
    Predicate<TextRow> whole =
        row ->
            row.cells().stream().allMatch(cell -> cell.matches("\\d+"))
                && row.cells().stream().distinct().count() == row.width();
    return !headed
        && Stream.of(rises, whole)
            .anyMatch(trait -> trait.test(first) && body.stream().noneMatch(trait));
  }

  long numbers() {
    return body.stream().mapToLong(TextRow::numbers).sum();
  }

  /** A row of values may start with # too, but has its share of numbers. */
  boolean isComment(TextRow row) {
    return row.isMarked()
        && (numbers() == 0 ? row.width() != width : 2 * row.numbers() * body.size() < numbers());
  }

  /** Whether the row under the header gives the columns' units. */
  boolean isUnits(TextRow row) {
    long units = row.cells().stream().filter(cell -> UNIT.matcher(cell).matches()).count();
    boolean nothingElse =
        row.cells().stream()
            .allMatch(cell -> cell.matches("-*|\\(.*\\)|\\[.*]") || UNIT.matcher(cell).matches());
    return headed
        && row.numbers() == 0
        && numbers() > 0
        && units > 0
        && (nothingElse || 2 * units * body.size() >= numbers());
  }
}
