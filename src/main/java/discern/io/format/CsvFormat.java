package discern.io.format;

import com.google.auto.service.AutoService;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Covariates;
import discern.data.Layout;
import discern.io.Contents;
import discern.io.DataFile;
import discern.io.DataKeys;
import discern.io.Format;
import discern.io.NaturalOrder;
import discern.io.Text;
import discern.linalg.Matrix;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** A feature table: a header, a column of labels, any covariates, and features in the rest. */
@AutoService(Format.class)
public final class CsvFormat implements Format {
  @Override
  public List<String> endings() {
    return List.of(".csv");
  }

  @Override
  public Contents read(DataFile file, Settings data) {
    CsvParserSettings dialect = new CsvParserSettings();
    dialect.setLineSeparatorDetectionEnabled(true);
    dialect.setMaxColumns(100_000);
    dialect.setMaxCharsPerColumn(-1);
    dialect.setNullValue("");
    dialect.setEmptyValue("");
    dialect.setCommentProcessingEnabled(false);
    List<String[]> lines =
        new CsvParser(dialect).parseAll(new StringReader(Text.decode(file.bytes(), file.path())));
    if (lines.size() < 2) {
      throw file.refuse("a table needs a header and at least one row.");
    }
    List<String> header = List.of(lines.get(0));
    int label = column(file, header, DataKeys.needed(data, DataKeys.LABEL, file));
    List<String> covariates = data.get(DataKeys.COVARIATES).orElse(List.of());
    List<String> features =
        header.stream()
            .filter(
                name ->
                    !name.isEmpty()
                        && !name.equals(header.get(label))
                        && !covariates.contains(name))
            .toList();
    List<String> labels = new ArrayList<>();
    for (int row = 1; row < lines.size(); row++) {
      String[] cells = lines.get(row);
      if (cells.length != header.size() || cells[label].isEmpty()) {
        throw file.refuse(
            "row " + (row + 1) + " needs a label and " + header.size() + " cells in all.");
      }
      labels.add(cells[label]);
    }
    return new Contents.Segmented(
        numbers(file, lines, features),
        Layout.flat(features),
        labels,
        new Covariates(covariates, numbers(file, lines, covariates)));
  }

  private static Matrix numbers(DataFile file, List<String[]> lines, List<String> names) {
    List<String> header = List.of(lines.get(0));
    int[] columns = names.stream().mapToInt(name -> column(file, header, name)).toArray();
    return Matrix.of(
        lines.size() - 1,
        columns.length,
        (row, j) -> {
          String cell = lines.get(row + 1)[columns[j]];
          if (!NaturalOrder.isNumber(cell)) {
            throw file.refuse(
                "row %d, column '%s': '%s' is not a number."
                    .formatted(row + 2, names.get(j), cell));
          }
          return Double.parseDouble(cell);
        });
  }

  private static int column(DataFile file, List<String> header, String name) {
    if (!header.contains(name)) {
      throw file.refuse("there is no column '" + name + "'. " + Spelling.suggest(name, header));
    }
    if (header.indexOf(name) != header.lastIndexOf(name)) {
      throw file.refuse("two columns are named '" + name + "'.");
    }
    return header.indexOf(name);
  }
}
