package discern.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/** Columns of text, aligned to the right. */
final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();

  TextTable(List<String> header) {
    add(header);
  }

  /** Control characters in users' names would steer the terminal, so they are replaced. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  void add(List<String> row) {
    rows.add(row.stream().map(TextTable::printable).toList());
  }

  void print(PrintWriter out) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, c -> Math.max(widths[c], row.get(c).length())));
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner("   ");
      for (int c = 0; c < widths.length; c++) {
        line.add(" ".repeat(widths[c] - row.get(c).length()) + row.get(c));
      }
      out.println(line);
    }
  }
}
