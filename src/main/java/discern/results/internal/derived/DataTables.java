package discern.results.internal.derived;

import discern.data.Layout;
import discern.data.internal.Stimuli;
import discern.io.parquet.Column;
import discern.linalg.Vectors;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.internal.Groups;
import discern.study.Cell;
import discern.study.Study;
import discern.study.run.Plan;
import discern.study.run.Portrait;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes the tables that show a study's recordings: the epochs kept and dropped, and each class's
 * average and spectrum.
 */
public final class DataTables {
  /** A table of curves has at most so many rows. */
  private static final int MOST_VALUES = 100_000;

  private final Tables tables;
  private final ResultFolder folder;

  /**
   * For each cell that reads recordings, the grid's values that all cells with its data have, and
   * null for the others.
   */
  private final Map<Integer, List<@Nullable Object>> places = new HashMap<>();

  /** {@code count} is that of the epochs behind it or, without a subject, of the subjects. */
  private record Curve(String channel, String label, int count, double[] values) {}

  /**
   * One subject's curves. {@code positions} are the columns that say where on a curve a value is.
   */
  private record Sheet(
      List<@Nullable Object> place,
      @Nullable String subject,
      List<double[]> positions,
      List<Curve> curves) {}

  private DataTables(Study study, Tables tables, ResultFolder folder) {
    this.tables = tables;
    this.folder = folder;
    List<Cell> recorded =
        study.cells().stream().filter(cell -> !cell.source().isSimulated()).toList();
    for (List<Cell> alike : Groups.by(recorded, cell -> cell.source().definition())) {
      List<@Nullable Object> place = new ArrayList<>();
      for (int axis = 0; axis < tables.axes().size(); axis++) {
        int a = axis;
        List<Object> values =
            alike.stream().map(cell -> cell.coordinates().get(a)).distinct().toList();
        place.add(values.size() == 1 ? values.get(0) : null);
      }
      alike.forEach(cell -> places.put(cell.index(), place));
    }
  }

  /** Writes them in place of those before, and removes those that the study has no rows for. */
  public static void write(
      Plan plan, List<Portrait> portraits, Tables tables, ResultFolder folder) {
    DataTables data = new DataTables(plan.study(), tables, folder);
    data.writeCounts(plan.surveys());
    data.writeFrequencies(plan.surveys());

    List<List<Portrait>> blocks = Groups.by(portraits, portrait -> data.placeOf(portrait.cell()));
    data.writeCurves(
        Tables.CLASS_AVERAGES, List.of("sample", "time", "mean"), blocks, data::averages);
    data.writeCurves(Tables.CLASS_SPECTRA, List.of("frequency", "density"), blocks, data::spectra);
  }

  private List<@Nullable Object> placeOf(int cell) {
    return Objects.requireNonNull(places.get(cell));
  }

  private void writeCounts(List<Survey> surveys) {
    List<List<?>> rows = new ArrayList<>();
    List<Survey> recorded =
        surveys.stream().filter(survey -> places.containsKey(survey.cell())).toList();
    for (List<Survey> alike :
        Groups.by(recorded, survey -> List.of(placeOf(survey.cell()), survey.subject()))) {
      Survey survey = alike.get(0);
      List<@Nullable Object> place = placeOf(survey.cell());
      for (int k = 0; k < survey.classes().size(); k++) {
        rows.add(
            row(
                place,
                survey.subject(),
                survey.classes().get(k),
                null,
                survey.classCounts().get(k)));
      }
      new TreeMap<>(survey.dropped())
          .forEach((reason, count) -> rows.add(row(place, survey.subject(), null, reason, count)));
    }
    replace(
        Tables.EPOCH_COUNTS,
        tables.axesAnd(
            Tables.SUBJECT,
            tables.added("class", Column.Kind.TEXT),
            tables.added("dropped_because", Column.Kind.TEXT),
            tables.added("epochs", Column.Kind.INT)),
        rows);
  }

  private void writeFrequencies(List<Survey> surveys) {
    Set<List<?>> rows = new LinkedHashSet<>();
    for (Survey survey : surveys) {
      if (places.containsKey(survey.cell())
          && Stimuli.of(survey.classes()).orElse(null) instanceof Stimuli.Frequencies shown) {
        for (int k = 0; k < survey.classes().size(); k++) {
          if (!shown.isRest(k)) {
            rows.add(
                row(
                    placeOf(survey.cell()),
                    survey.classes().get(k),
                    shown.hertz()[k],
                    shown.phases()[k]));
          }
        }
      }
    }
    replace(
        Tables.STIMULI,
        tables.axesAnd(
            tables.added("class", Column.Kind.TEXT),
            tables.added("frequency", Column.Kind.DOUBLE),
            tables.added("phase", Column.Kind.DOUBLE)),
        List.copyOf(rows));
  }

  private Sheet averages(Portrait portrait) {
    return new Sheet(
        placeOf(portrait.cell()),
        portrait.subject(),
        List.of(portrait.samples(), portrait.times()),
        portrait.traces().stream()
            .map(t -> new Curve(t.channel(), t.label(), t.epochs(), widened(t.average())))
            .toList());
  }

  private Sheet spectra(Portrait portrait) {
    return new Sheet(
        placeOf(portrait.cell()),
        portrait.subject(),
        List.of(portrait.frequencies()),
        portrait.traces().stream()
            .map(t -> new Curve(t.channel(), t.label(), t.spectra(), widened(t.density())))
            .toList());
  }

  private static double[] widened(float[] values) {
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
  }

  /**
   * The means over subjects come first, then each data block's first subject, and so on while there
   * is room.
   */
  private void writeCurves(
      String table,
      List<String> names,
      List<List<Portrait>> blocks,
      Function<Portrait, Sheet> sheetOf) {
    List<Supplier<Sheet>> sheets = new ArrayList<>();
    blocks.stream()
        .filter(block -> block.size() > 1)
        .forEach(block -> sheets.add(() -> mean(block, sheetOf)));
    int subjects = blocks.stream().mapToInt(List::size).max().orElse(0);
    for (int rank = 0; rank < subjects; rank++) {
      int s = rank;
      blocks.stream()
          .filter(block -> s < block.size())
          .forEach(block -> sheets.add(() -> sheetOf.apply(block.get(s))));
    }
    List<List<?>> rows = new ArrayList<>();
    for (Supplier<Sheet> sheet : sheets) {
      List<List<?>> own = rows(sheet.get());
      if (rows.size() + own.size() > MOST_VALUES) {
        break;
      }
      rows.addAll(own);
    }
    List<Column> columns =
        new ArrayList<>(
            tables.axesAnd(
                Tables.SUBJECT,
                tables.added("channel", Column.Kind.TEXT),
                tables.added("class", Column.Kind.TEXT),
                tables.added("count", Column.Kind.INT)));
    names.forEach(name -> columns.add(tables.added(name, Column.Kind.DOUBLE)));
    replace(table, columns, rows);
  }

  /**
   * Each subject counts once, at the channels of the first. One with other times or frequencies is
   * left out.
   */
  private static Sheet mean(List<Portrait> block, Function<Portrait, Sheet> sheetOf) {
    Sheet first = sheetOf.apply(block.get(0));
    Map<String, String> channels = new HashMap<>();
    first
        .curves()
        .forEach(curve -> channels.putIfAbsent(Layout.plainName(curve.channel()), curve.channel()));
    Map<List<String>, Curve> means = new LinkedHashMap<>();
    for (Portrait portrait : block) {
      Sheet own = sheetOf.apply(portrait);
      if (!Arrays.deepEquals(own.positions().toArray(), first.positions().toArray())) {
        continue;
      }
      for (Curve curve : own.curves()) {
        String channel = channels.get(Layout.plainName(curve.channel()));
        if (channel != null) {
          means.merge(
              List.of(channel, curve.label()),
              new Curve(channel, curve.label(), 1, curve.values()),
              DataTables::withOneMore);
        }
      }
    }
    return new Sheet(first.place(), null, first.positions(), List.copyOf(means.values()));
  }

  private static Curve withOneMore(Curve mean, Curve one) {
    int count = mean.count() + 1;
    double[] values = mean.values().clone();
    Vectors.addScaled(1.0 / count, Vectors.minus(one.values(), values), values);
    return new Curve(mean.channel(), mean.label(), count, values);
  }

  private static List<List<?>> rows(Sheet sheet) {
    List<List<?>> rows = new ArrayList<>();
    for (Curve curve : sheet.curves()) {
      for (int point = 0; point < curve.values().length; point++) {
        List<@Nullable Object> row =
            row(sheet.place(), sheet.subject(), curve.channel(), curve.label(), curve.count());
        for (double[] position : sheet.positions()) {
          row.add(position[point]);
        }
        row.add(curve.values()[point]);
        rows.add(row);
      }
    }
    return rows;
  }

  private static List<@Nullable Object> row(
      List<@Nullable Object> place, @Nullable Object... rest) {
    List<@Nullable Object> row = new ArrayList<>(place);
    Collections.addAll(row, rest);
    return row;
  }

  private void replace(String table, List<Column> columns, List<List<?>> rows) {
    if (rows.isEmpty()) {
      folder.removeTable(table);
    } else {
      folder.replaceTable(table, columns, rows);
    }
  }
}
