package discern.results.internal.derived;

import discern.io.parquet.Column;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.SpellerTables;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.VersionedJson;
import discern.results.internal.inference.Calibration;
import discern.results.internal.inference.ClassResults;
import discern.results.internal.inference.Comparison;
import discern.results.internal.inference.Extrapolation;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.LineAxis;
import discern.results.internal.inference.MetaAnalysis;
import discern.results.internal.inference.PermutationTest;
import discern.results.internal.inference.ScoreLine;
import discern.results.internal.inference.SpellerScores;
import discern.results.internal.inference.TrialTime;
import discern.results.internal.inference.TrustChecks;
import discern.results.internal.prose.OutlineWriter;
import discern.results.internal.prose.Winners;
import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what has been inferred from a folder's scores. */
public final class DerivedTables {
  private final Inferences inferences;
  private final Tables tables;
  private final ResultFolder folder;

  private DerivedTables(Inferences inferences, ResultFolder folder) {
    this.inferences = inferences;
    this.tables = inferences.tables();
    this.folder = folder;
  }

  /** Writes the derived tables and the outline, in place of those before. */
  public static void write(Inferences inferences, TrustChecks checks, ResultFolder folder) {
    DerivedTables derived = new DerivedTables(inferences, folder);
    derived.writeScores();
    derived.writeWinners();
    derived.writeLines();
    derived.writeClassResults();
    derived.writeSpeller();
    derived.writeTrialTimes();
    derived.writePermutationTests(inferences.permutationTests());
    writeWarnings(checks.warnings(), inferences.plan().study(), folder);
    folder.replaceFile(Outline.FILE, VersionedJson.text(OutlineWriter.of(inferences, checks)));
  }

  public static void writeWarnings(List<WarningRow> warnings, Study study, ResultFolder folder) {
    int from = study.datasets().isEmpty() ? 1 : 0;
    folder.replaceTable(
        Tables.WARNINGS,
        Stream.concat(Stream.of(Column.text(Study.DATASET)), Tables.warnings().stream())
            .skip(from)
            .toList(),
        view(
            warnings,
            own ->
                Arrays.asList(own.dataset(), own.code(), own.subject(), own.message())
                    .subList(from, 4)));
  }

  private void writePermutationTests(List<PermutationTest> tests) {
    List<PermutationTest> single = tests.stream().filter(test -> !test.point().isPooled()).toList();
    List<PermutationTest> pooled = tests.stream().filter(test -> test.point().isPooled()).toList();
    writeIf(
        !single.isEmpty(),
        Tables.PERMUTATION_TESTS,
        tables.permutationTests(),
        view(single, PermutationTest::row));
    writeIf(
        !pooled.isEmpty(),
        Tables.POOLED_PERMUTATION_TESTS,
        withoutSubject(tables.permutationTests()),
        view(pooled, test -> withoutSubject(test.row())));
  }

  private void writeTrialTimes() {
    List<List<?>> rows = new ArrayList<>();
    TrialTime.of(inferences.plan())
        .forEach(
            (cell, time) ->
                rows.add(
                    Stream.concat(cell.stream(), Stream.of(time.epoch(), time.test(), time.pause()))
                        .toList()));
    Column[] columns =
        Stream.of("epoch_seconds", "test_seconds", "pause")
            .map(name -> tables.added(name, Column.Kind.DOUBLE))
            .toArray(Column[]::new);
    writeIf(!rows.isEmpty(), Tables.TRIAL_TIMES, tables.axesAnd(columns), rows);
  }

  private void writeLines() {
    List<LineAxis> axes = inferences.lineAxes();
    writeIf(
        !axes.isEmpty(),
        Tables.LINE_AXES,
        LineAxis.COLUMNS,
        axes.stream().flatMap(LineAxis::rows).toList());
    writeIf(
        !axes.isEmpty(),
        Tables.ABOVE_CHANCE,
        ScoreLine.columns(tables),
        inferences.lines().stream().flatMap(ScoreLine::rows).toList());
  }

  private void writeClassResults() {
    List<ClassResults> all = inferences.classResults();
    writeIf(
        !all.isEmpty(),
        Tables.CONFUSION_MATRICES,
        ClassTables.confusionColumns(tables),
        joined(all, ClassTables::confusionRows));
    writeIf(
        all.stream().anyMatch(own -> own.fitsWithCurves() > 0),
        Tables.ROC_CURVES,
        ClassTables.rocColumns(tables),
        joined(all, ClassTables::rocRows));
  }

  private void writeSpeller() {
    SpellerScores speller = inferences.speller();
    boolean spells = SpellerTables.areOf(inferences.plan().study());
    writeIf(spells, SpellerTables.SPELLER, SpellerTables.speller(tables), speller.bySubject());
    writeIf(
        spells && !inferences.acrossSubjects().isEmpty(),
        SpellerTables.ACROSS_SUBJECTS,
        SpellerTables.acrossSubjects(tables),
        speller.acrossSubjects());
  }

  private void writeWinners() {
    List<Column> columns = Winners.columns(tables);
    Winners winners = new Winners(inferences);
    folder.replaceTable(
        Tables.OVERALL_WINNERS,
        withoutSubjectAndSize(columns),
        view(winners.overall(), this::withoutSubjectAndSize));
    folder.replaceTable(
        Tables.WINNERS, withoutSubject(columns), view(winners.bySize(), this::withoutSubject));
    writeIf(
        !inferences.bySubject().settings().isEmpty(),
        Tables.WINNERS_BY_SUBJECT,
        columns,
        view(winners.bySubject(), row -> row));
  }

  /** Writes a table that not every study has, or else removes it. */
  private void writeIf(boolean wanted, String table, List<Column> columns, Iterable<List<?>> rows) {
    if (wanted) {
      folder.replaceTable(table, columns, rows);
    } else {
      folder.removeTable(table);
    }
  }

  private void writeScores() {
    List<Column> summary = new ArrayList<>(Summary.columns(tables));
    summary.add(tables.added("p_chance", Column.Kind.DOUBLE));
    List<Column> comparison = tables.comparisons();
    folder.replaceTable(Tables.SUMMARY, summary, rows(inferences.summaries()));
    folder.replaceTable(
        Tables.CALIBRATION,
        tables.calibration(),
        view(inferences.calibrations(), Calibration::row));
    writeIf(
        !inferences.extrapolations().isEmpty(),
        Tables.EXTRAPOLATIONS,
        Extrapolation.columns(tables),
        inferences.extrapolations().stream().flatMap(Extrapolation::rows).toList());
    List<Summary> pooled = inferences.acrossSubjects();
    writeIf(
        !pooled.isEmpty(),
        Tables.ACROSS_SUBJECTS,
        withoutSubject(summary),
        view(rows(pooled), this::withoutSubject));
    // With one pipeline there is nothing to compare, and a grid axis may take a column's name.
    boolean comparable = Tables.repeatedName(comparison).isEmpty();
    writeIf(
        comparable,
        Tables.COMPARISONS,
        withoutSubject(comparison),
        view(inferences.comparisons(), c -> withoutSubject(c.row())));
    writeIf(
        comparable && !pooled.isEmpty(),
        Tables.BY_SUBJECT,
        comparison,
        view(inferences.bySubject().comparisons(), Comparison::row));
    writeIf(
        comparable,
        Tables.OVERALL_COMPARISONS,
        withoutSubjectAndSize(comparison),
        view(inferences.overall().comparisons(), c -> withoutSubjectAndSize(c.row())));
    writeIf(
        comparable && !inferences.plan().study().datasets().isEmpty(),
        Tables.META_ANALYSIS,
        MetaAnalysis.columns(tables),
        inferences.metaAnalyses().stream().flatMap(own -> own.rows().stream()).toList());
  }

  private List<List<?>> rows(List<Summary> all) {
    List<String> measures = List.copyOf(inferences.plan().measures().keySet());
    return view(
        all.size() * measures.size(),
        i -> {
          Summary summary = all.get(i / measures.size());
          String measure = measures.get(i % measures.size());
          List<@Nullable Object> row =
              summary.row(measure, inferences.chances().of(summary, measure));
          row.add(inferences.chanceTests().pValue(summary, measure));
          return row;
        });
  }

  private <T extends @Nullable Object> List<T> withoutSubject(List<T> row) {
    List<T> rest = new ArrayList<>(row);
    rest.remove(tables.axes().size());
    return rest;
  }

  private <T extends @Nullable Object> List<T> withoutSubjectAndSize(List<T> row) {
    List<T> rest = withoutSubject(row);
    rest.remove(tables.axes().size());
    return rest;
  }

  /** The rows of one item after another, each made as it is written. */
  private static <T> Iterable<List<?>> joined(List<T> items, Function<T, List<List<?>>> rows) {
    return () -> items.stream().flatMap(item -> rows.apply(item).stream()).iterator();
  }

  private static <T> List<List<?>> view(List<T> items, Function<T, List<?>> row) {
    return view(items.size(), i -> row.apply(items.get(i)));
  }

  /** Rows that are made as they are written, and so never held all at once. */
  private static List<List<?>> view(int size, IntFunction<List<?>> row) {
    return new AbstractList<>() {
      @Override
      public List<?> get(int index) {
        return row.apply(index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
