package discern.io.table;

import java.util.List;

/**
 * A row of delimited text that is not blank, without its trailing empty cells; rows count from 1.
 */
record TextRow(int number, List<String> cells) {
  int width() {
    return cells.size();
  }

  long numbers() {
    return cells.stream().filter(ColumnCells::isNumber).count();
  }

  /** Empty past the row's end. */
  String cell(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** Whether it starts as a comment does. A spreadsheet's #N/A does not count. */
  boolean isMarked() {
    String first = cells.get(0);
    return first.startsWith("%") || (first.startsWith("#") && !first.equalsIgnoreCase("#N/A"));
  }
}
