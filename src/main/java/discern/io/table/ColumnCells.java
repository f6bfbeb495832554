package discern.io.table;

import discern.io.DataKeys.Decimal;
import discern.io.Text;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** One column's cells: numbers as doubles, and text only for those that are not numbers. */
final class ColumnCells {
  private static final Pattern DECIMAL =
      Pattern.compile("[+-]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][+-]?\\d{1,3})?");
  private static final Pattern EITHER = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED_FOR_POINT =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([, '’]\\d{3}){1,6}(\\.\\d+)?");
  private static final Pattern GROUPED_FOR_COMMA =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([. '’]\\d{3}){1,6}(,\\d+)?");
  private static final int LONGEST_NUMBER = 400;

  private final Optional<Decimal> declared;
  private final Map<String, String> shared = new HashMap<>();
  private final Map<Decimal, MarkExample> examples = new EnumMap<>(Decimal.class);
  private double[] values = new double[8];
  private String[] texts = new String[0];
  private int size;
  private boolean spelled;

  /**
   * A cell that was read with some decimal mark.
   *
   * @param certain false if the mark could also have grouped thousands, as in 1,234
   */
  record MarkExample(int row, String text, boolean certain) {}

  ColumnCells(Optional<Decimal> declared) {
    this.declared = declared;
  }

  /** Whether text is a number with either decimal mark. */
  static boolean isNumber(String text) {
    return text.length() < LONGEST_NUMBER && DECIMAL.matcher(text).matches();
  }

  void add(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 2);
    }
    values[size++] = value;
  }

  /** Makes the column remember how its numbers were written, since they are names. */
  void keepSpellings() {
    spelled = true;
  }

  boolean keepsSpellings() {
    return spelled;
  }

  /** The different cells of a column that keeps its spellings. */
  Set<String> spellings() {
    return shared.keySet();
  }

  /** Adds a cell as typed. */
  void add(String cell) {
    double value = parse(cell);
    String text = Double.isNaN(value) ? Text.tidy(cell) : cell;
    add(Double.isNaN(value) ? parse(text.replace('−', '-')) : value);
    boolean number = Double.isFinite(values[size - 1]);
    if ((spelled || !number) && !text.isEmpty()) {
      values[size - 1] = number ? values[size - 1] : Double.NaN;
      if (texts.length < size) {
        texts = Arrays.copyOf(texts, values.length);
      }
      texts[size - 1] = shared.computeIfAbsent(text, same -> same);
    }
  }

  private double parse(String text) {
    if (text.length() >= LONGEST_NUMBER) {
      return Double.NaN;
    }
    boolean comma = text.indexOf(',') >= 0;
    boolean point = text.indexOf('.') >= 0;
    Decimal mark = text.lastIndexOf(',') > text.lastIndexOf('.') ? Decimal.COMMA : Decimal.POINT;
    if (isNumber(text) && (!(comma || point) || declared.orElse(mark) == mark)) {
      if (comma || point) {
        noteMark(mark, text, false);
      }
      return Double.parseDouble(comma ? text.replace(',', '.') : text);
    }
    for (Decimal candidate : Decimal.values()) {
      boolean forPoint = candidate == Decimal.POINT;
      if (declared.orElse(candidate) == candidate
          && (forPoint ? GROUPED_FOR_POINT : GROUPED_FOR_COMMA).matcher(text).matches()) {
        if (comma || point) {
          noteMark(candidate, text, true);
        }
        return Double.parseDouble(
            text.replaceAll(forPoint ? "[, '’]" : "[. '’]", "").replace(',', '.'));
      }
    }
    return Double.NaN;
  }

  private void noteMark(Decimal mark, String text, boolean grouped) {
    MarkExample earlier = examples.get(mark);
    if (declared.isEmpty() && (earlier == null || !earlier.certain())) {
      boolean certain = grouped || !EITHER.matcher(text).matches();
      if (earlier == null || certain) {
        examples.put(mark, new MarkExample(size, text, certain));
      }
    }
  }

  /** The most telling cell that was read with this mark, unless the study declares the mark. */
  Optional<MarkExample> example(Decimal mark) {
    return Optional.ofNullable(examples.get(mark));
  }

  /** NaN unless the cell is a number. */
  double value(int row) {
    return values[row];
  }

  /** Empty if the cell is blank, or a number whose spelling was not kept. */
  String word(int row) {
    return row < texts.length && texts[row] != null ? texts[row] : "";
  }

  /** The number of different words, which take memory beside the values. */
  int words() {
    return shared.size();
  }
}
