package discern.predict.internal;

import discern.config.InputException;
import discern.data.internal.InputTrial;
import discern.io.Location;
import discern.io.NaturalOrder;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.io.parquet.TableWriter;
import discern.results.internal.PredictionColumns;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Scored epochs as the table that {@code predict} writes. */
public record PredictionTable(List<Column> columns, List<List<@Nullable Object>> rows) {
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@]|[\\t\\r]");

  public static PredictionTable of(ScoredEpochs scored) {
    List<String> classes = scored.classes();
    List<Column> columns =
        new ArrayList<>(
            List.of(
                Column.text("file"),
                Column.real("onset"),
                Column.text("label"),
                Column.text("predicted"),
                Column.real("score")));
    PredictionColumns.classScores(classes, List.of())
        .forEach(name -> columns.add(Column.real(name)));
    columns.add(Column.integer("input_index"));
    boolean inPackets = Arrays.stream(scored.packets()).anyMatch(packet -> packet > 0);
    if (inPackets) {
      columns.add(Column.integer("packet"));
    }
    int[] predicted = scored.predicted();
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (int i = 0; i < scored.size(); i++) {
      InputTrial trial = scored.trials().get(i);
      List<@Nullable Object> row = new ArrayList<>();
      row.add(trial.file());
      row.add(Double.isNaN(trial.onset()) ? null : trial.onset());
      row.add(scored.labels()[i] == ScoredEpochs.UNKNOWN ? null : classes.get(scored.labels()[i]));
      row.add(classes.get(predicted[i]));
      row.add(scored.score(i));
      Arrays.stream(scored.scores().row(i)).filter(score -> classes.size() > 2).forEach(row::add);
      row.add(trial.index());
      if (inPackets) {
        row.add(scored.packets()[i]);
      }
      rows.add(row);
    }
    return new PredictionTable(columns, rows);
  }

  /** Refuses a file that is neither CSV nor Parquet by its name, or that holds something else. */
  public static void requireWritable(Location target) {
    if (!target.name().toLowerCase(Locale.ROOT).matches(".*\\.(csv|parquet)")
        || target.isFolder()) {
      throw new InputException("--out " + target + ": name a file that ends in .csv or .parquet.");
    }
    if (target.exists() && target.length() > 0 && !holdsPredictions(target)) {
      throw new InputException(
          "--out "
              + target
              + ": this exists and holds no predictions, so it is not replaced. Name another file.");
    }
  }

  private static boolean holdsPredictions(Location file) {
    String first = "file,onset,label,predicted,score";
    try (InputStream in = file.open()) {
      String header =
          isParquet(file)
              ? String.join(",", TableReader.columns(file))
              : new String(in.readNBytes(first.length()), StandardCharsets.UTF_8);
      return header.startsWith(first);
    } catch (IOException | RuntimeException notSuchATable) {
      return false;
    }
  }

  private static boolean isParquet(Location file) {
    return file.name().toLowerCase(Locale.ROOT).endsWith(".parquet");
  }

  /** Writes CSV or Parquet, by the file's ending. */
  public void write(Location target) {
    requireWritable(target);
    WholeFile.write(
        target,
        staged -> {
          if (isParquet(target)) {
            TableWriter.write(staged, columns, rows);
          } else {
            staged.write(csv().getBytes(StandardCharsets.UTF_8));
          }
        });
  }

  public String csv() {
    StringBuilder text = new StringBuilder(line(columns.stream().map(Column::name).toList()));
    rows.forEach(row -> text.append(line(row)));
    return text.toString();
  }

  private static String line(List<? extends @Nullable Object> values) {
    return values.stream().map(PredictionTable::field).collect(Collectors.joining(",", "", "\n"));
  }

  /** A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
  private static String field(@Nullable Object value) {
    if (!(value instanceof String text)) {
      return Objects.toString(value, "");
    }
    String inert =
        FORMULA.matcher(text).lookingAt() && !NaturalOrder.isNumber(text) ? "'" + text : text;
    return inert.matches("[^\",;\\t\\r\\n]*") ? inert : '"' + inert.replace("\"", "\"\"") + '"';
  }
}
