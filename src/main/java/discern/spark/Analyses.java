package discern.spark;

import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import discern.results.AnalysisTables;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.study.Cell;
import discern.study.analysis.Analysis;
import discern.study.run.Plan;
import discern.study.run.Survey;
import discern.study.run.Trials;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Runs a study's analyses, a task per cell and subject. The tasks write the tables' files. */
final class Analyses {
  private Analyses() {}

  /** Replaces the analyses' tables. If a task refuses its input, none is touched. */
  static void run(
      JavaSparkContext spark,
      Broadcast<Workspace> shared,
      Plan plan,
      ResultFolder folder,
      Tables tables) {
    Map<String, List<Column>> columns = AnalysisTables.of(plan.study());
    List<Survey> surveys =
        plan.surveys().stream()
            .filter(s -> !plan.study().cell(s.cell()).analyses().isEmpty())
            .toList();
    if (surveys.isEmpty()) {
      return;
    }
    List<String> parts =
        spark
            .parallelize(surveys, surveys.size())
            .map(survey -> Answer.of(() -> stage(shared.value(), survey, columns, folder)))
            .collect()
            .stream()
            .map(Answer::get)
            .toList();
    columns.keySet().forEach(table -> folder.root().child(table).delete());
    for (int i = 0; i < parts.size(); i++) {
      for (String table : tableNames(plan.study().cell(surveys.get(i).cell()))) {
        // Names of one length keep the rows in the order of the cells and subjects.
        String name = String.format(Locale.ROOT, "part-%07d.parquet", i);
        folder.staged(table, parts.get(i)).moveTo(folder.root().child(table).child(name));
      }
    }
  }

  private static List<String> tableNames(Cell cell) {
    return cell.analyses().stream().flatMap(a -> a.tables().keySet().stream()).toList();
  }

  /** Writes a file of each table, and returns their name, which is unique to this attempt. */
  private static String stage(
      Workspace workspace, Survey survey, Map<String, List<Column>> columns, ResultFolder folder) {
    Cell cell = workspace.study().cell(survey.cell());
    String part = UUID.randomUUID().toString();
    Map<String, TableWriter> writers = new HashMap<>();
    try (Trials trials = Trials.open(cell, survey.subject(), workspace.cache())) {
      for (String table : tableNames(cell)) {
        writers.put(
            table,
            new TableWriter(
                folder.staged(table, part), Objects.requireNonNull(columns.get(table))));
      }
      for (Analysis analysis : cell.analyses()) {
        analysis.run(
            trials,
            cell.key().and("analysis of " + survey.subject()),
            (table, values) -> {
              List<@Nullable Object> row = new ArrayList<>(cell.coordinates());
              row.add(survey.subject());
              row.addAll(values);
              Objects.requireNonNull(writers.get(table), table).add(row);
            });
      }
    } finally {
      writers.values().forEach(TableWriter::close);
    }
    return part;
  }
}
