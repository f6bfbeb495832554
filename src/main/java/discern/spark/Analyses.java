package discern.spark;

import discern.io.parquet.Column;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.study.Cell;
import discern.study.analysis.Analysis;
import discern.study.run.Plan;
import discern.study.run.Survey;
import discern.study.run.Trials;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Runs a study's analyses, a task per cell and subject, and writes their tables. */
final class Analyses {
  private Analyses() {}

  static void run(
      JavaSparkContext spark,
      Broadcast<Workspace> shared,
      Plan plan,
      ResultFolder folder,
      Tables tables) {
    List<Survey> surveys =
        plan.surveys().stream()
            .filter(s -> !plan.study().cell(s.cell()).analyses().isEmpty())
            .toList();
    if (surveys.isEmpty()) {
      return;
    }
    List<Answer<Map<String, List<List<?>>>>> answers =
        spark
            .parallelize(surveys, surveys.size())
            .map(survey -> Answer.of(() -> rows(shared.value(), survey)))
            .collect();
    Map<String, List<Column>> columns = new LinkedHashMap<>();
    plan.study()
        .cells()
        .forEach(cell -> cell.analyses().forEach(analysis -> columns.putAll(analysis.tables())));
    columns.forEach(
        (table, own) ->
            folder.replaceTable(
                table,
                Stream.concat(tables.axesAnd(Tables.SUBJECT).stream(), own.stream()).toList(),
                answers.stream()
                    .flatMap(answer -> answer.get().getOrDefault(table, List.of()).stream())
                    .toList()));
  }

  private static Map<String, List<List<?>>> rows(Workspace workspace, Survey survey) {
    Cell cell = workspace.study().cell(survey.cell());
    Map<String, List<List<?>>> rows = new HashMap<>();
    try (Trials trials = Trials.open(cell, survey.subject(), workspace.cache())) {
      for (Analysis analysis : cell.analyses()) {
        analysis.run(
            trials,
            cell.key().and("analysis of " + survey.subject()),
            (table, values) -> {
              List<@Nullable Object> row = new ArrayList<>(cell.coordinates());
              row.add(survey.subject());
              row.addAll(values);
              rows.computeIfAbsent(table, name -> new ArrayList<>()).add(row);
            });
      }
    }
    return rows;
  }
}
