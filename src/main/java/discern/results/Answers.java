package discern.results;

import discern.io.parquet.Column;
import discern.study.CalibrationGoal;
import discern.study.Cell;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Everything that is derived from a folder's scores, in the order of the study. */
public final class Answers {
  final Plan plan;
  final Tables tables;
  final List<Setting> settings = new ArrayList<>();
  final List<Comparison> comparisons;
  final List<Calibration> calibrations = new ArrayList<>();
  private final List<Summary> summaries;
  private final List<Comparison> bySubject;

  /** Pools subjects, adjusts p-values and inverts learning curves. */
  public Answers(Plan plan, Tables tables, List<Reduction.Digest> digests) {
    this.plan = plan;
    this.tables = tables;
    Map<List<Object>, Survey> surveys = new HashMap<>();
    Map<String, Integer> subjects = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      surveys.putIfAbsent(plan.study().cell(survey.cell()).coordinates(), survey);
      subjects.putIfAbsent(survey.subject(), subjects.size());
    }
    List<Reduction.Digest> ordered = new ArrayList<>(digests);
    ordered.removeIf(digest -> digest.summaries.isEmpty());
    ordered.sort(Comparator.comparing(digest -> digest.point, order(surveys, subjects)));
    List<Comparison> ofSubjects = new ArrayList<>();
    for (List<Reduction.Digest> cell :
        Setting.groups(ordered, digest -> digest.point.coordinates())) {
      List<Setting> own = Setting.ofCell(cell);
      List<List<Setting>> curves = new ArrayList<>(List.of(own));
      settings.addAll(own);
      if (own.get(0).isPooled()) {
        cell.forEach(digest -> ofSubjects.addAll(digest.comparisons));
        curves.addAll(
            Setting.groups(cell.stream().map(Setting::of).toList(), s -> s.point().subject()));
      }
      Survey survey = surveys.get(own.get(0).point().coordinates());
      if (survey != null) {
        Cell planned = plan.study().cell(survey.cell());
        CalibrationGoal.of(planned)
            .measure(planned.measures(survey.classes()))
            .ifPresent(
                measure ->
                    curves.forEach(
                        curve -> calibrations.addAll(Calibration.of(curve, planned, measure))));
      }
    }
    this.summaries = ordered.stream().flatMap(digest -> digest.summaries.stream()).toList();
    this.comparisons =
        Comparison.adjusted(settings.stream().flatMap(s -> s.comparisons().stream()).toList());
    this.bySubject = Comparison.adjusted(ofSubjects);
  }

  /** Cells and subjects that the study no longer has come last, by name. */
  private static Comparator<Point> order(
      Map<List<Object>, Survey> surveys, Map<String, Integer> subjects) {
    return Comparator.comparingInt(
            (Point point) -> {
              Survey survey = surveys.get(point.coordinates());
              return survey == null ? Integer.MAX_VALUE : survey.cell();
            })
        .thenComparing(
            point -> surveys.containsKey(point.coordinates()) ? "" : point.coordinates().toString())
        .thenComparingInt(point -> subjects.getOrDefault(point.subject(), Integer.MAX_VALUE))
        .thenComparing(Point::subject)
        .thenComparingInt(Point::size);
  }

  /** A summary per point and pipeline. */
  public List<Summary> summaries() {
    return summaries;
  }

  /** Writes the derived tables, in place of those before. */
  public void write(ResultFolder folder) {
    List<Column> summary = Summary.columns(tables);
    List<Column> comparison = Comparison.columns(tables);
    folder.replaceTable(Tables.SUMMARY, summary, rows(summaries));
    folder.replaceTable(
        Tables.CALIBRATION, Calibration.columns(tables), view(calibrations, Calibration::row));
    List<Summary> pooled =
        settings.stream().filter(Setting::isPooled).flatMap(s -> s.summaries().stream()).toList();
    if (pooled.isEmpty()) {
      folder.removeTable(Tables.ACROSS_SUBJECTS);
    } else {
      folder.replaceTable(
          Tables.ACROSS_SUBJECTS,
          withoutSubject(summary),
          view(rows(pooled), this::withoutSubject));
    }
    // With one pipeline there is nothing to compare, and a grid axis may take a column's name.
    boolean comparable = Tables.repeatedName(comparison).isEmpty();
    if (comparable) {
      folder.replaceTable(
          Tables.COMPARISONS,
          withoutSubject(comparison),
          view(comparisons, c -> withoutSubject(c.row())));
    } else {
      folder.removeTable(Tables.COMPARISONS);
    }
    if (comparable && !pooled.isEmpty()) {
      folder.replaceTable(Tables.BY_SUBJECT, comparison, view(bySubject, Comparison::row));
    } else {
      folder.removeTable(Tables.BY_SUBJECT);
    }
    folder.replaceFile(Outline.FILE, VersionedJson.text(Outline.of(this)));
  }

  private List<List<?>> rows(List<Summary> all) {
    int measures = tables.measures().size();
    return view(
        all.size() * measures, i -> all.get(i / measures).row(tables.measures().get(i % measures)));
  }

  private <T extends @Nullable Object> List<T> withoutSubject(List<T> row) {
    List<T> rest = new ArrayList<>(row);
    rest.remove(tables.axes().size());
    return rest;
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
