package discern.cli;

import discern.io.parquet.Column;
import discern.results.Point;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.spark.StudyRun;
import discern.stats.Estimate;
import discern.study.run.Plan;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The closing table of a run: the first metric, a row per point and a column per pipeline. */
final class Headline {
  private static final int MOST_ROWS = 60;
  private static final int MOST_REASONS = 5;

  private Headline() {}

  static void print(StudyRun.Result result, PrintWriter out) {
    Plan plan = result.plan();
    if (plan.surveys().stream().anyMatch(survey -> !survey.classCounts().isEmpty())) {
      DataOverview.print(plan, out);
    }
    String measure = plan.measures().keySet().iterator().next();
    Map<Point, Map<String, Summary>> points = new LinkedHashMap<>();
    result
        .summaries()
        .forEach(s -> points.computeIfAbsent(s.point(), p -> new HashMap<>()).put(s.pipeline(), s));
    List<String> pipelines = result.summaries().stream().map(Summary::pipeline).distinct().toList();
    boolean bySubject = points.keySet().stream().map(Point::subject).distinct().count() > 1;

    List<String> header =
        new ArrayList<>(plan.study().grid().columns().stream().map(Column::name).toList());
    header.addAll(bySubject ? List.of("subject", "train size") : List.of("train size"));
    header.addAll(pipelines);
    TextTable table = new TextTable(header);
    for (Map.Entry<Point, Map<String, Summary>> entry :
        points.entrySet().stream().limit(MOST_ROWS).toList()) {
      Point point = entry.getKey();
      List<String> row =
          new ArrayList<>(point.coordinates().stream().map(Object::toString).toList());
      if (bySubject) {
        row.add(point.subject());
      }
      row.add(Integer.toString(point.size()));
      pipelines.forEach(pipeline -> row.add(cell(entry.getValue().get(pipeline), measure)));
      table.add(row);
    }
    out.printf(
        "%n%s: mean %s (± its standard error, where known)%n%n", plan.study().name(), measure);
    table.print(out);
    if (points.size() > MOST_ROWS) {
      out.println("... and " + (points.size() - MOST_ROWS) + " more rows in summary/");
    }
    printFailures(result.summaries(), out);
    RunRecord record = result.record();
    out.printf(
        Locale.ROOT,
        "%n%,d fits, %,d failed, in %.1f s on %s.%n",
        record.rows().finished(),
        record.rows().failed(),
        record.seconds(),
        record.blas());
  }

  private static String cell(@Nullable Summary summary, String measure) {
    Estimate estimate = summary == null ? null : summary.estimates().get(measure);
    if (summary == null || estimate == null || Double.isNaN(estimate.mean())) {
      return summary != null && summary.failed() > 0 ? "failed" : "-";
    }
    String format = Double.isNaN(estimate.standardError()) ? "%.4f" : "%.4f ± %.4f";
    return String.format(Locale.ROOT, format, estimate.mean(), estimate.standardError())
        + (summary.failed() > 0 ? "*" : "");
  }

  private static void printFailures(List<Summary> summaries, PrintWriter out) {
    Map<String, Long> counts = new TreeMap<>();
    summaries.forEach(
        s ->
            s.failures()
                .forEach(
                    (reason, n) ->
                        counts.merge(s.pipeline() + ": " + reason, (long) n, Long::sum)));
    if (!counts.isEmpty()) {
      out.printf("%nFailed fits, which the means leave out (*):%n");
      counts.entrySet().stream()
          .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
          .limit(MOST_REASONS)
          .forEach(e -> out.printf(Locale.ROOT, "  %,d × %s%n", e.getValue(), e.getKey()));
    }
  }
}
