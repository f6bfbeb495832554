package discern.cli;

import discern.results.Failure;
import discern.results.Outline;
import discern.results.Point;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.results.internal.inference.ChanceLevels;
import discern.spark.StudyRun;
import discern.stats.Estimate;
import discern.study.Study;
import discern.study.run.Plan;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run prints at its end: a table of the first metric by point and pipeline, and the answer.
 */
final class TerminalSummary {
  private static final int MOST_POINTS = 60;
  private static final int MOST_REASONS = 5;
  private static final int LINE_WIDTH = 100;

  /** More columns of scores than these do not fit a terminal. */
  private static final int MOST_ACROSS = 5;

  private TerminalSummary() {}

  static void print(StudyRun.Result result, Outline outline, PrintWriter out) {
    Plan plan = result.plan();
    if (plan.surveys().stream().anyMatch(survey -> !survey.classCounts().isEmpty())) {
      DataOverview.print(plan, out);
    }
    printScores(result, outline, out);
    if (!outline.failures().isEmpty()) {
      out.printf("%nFailed fits, which the means leave out (*):%n");
      for (Failure failure : outline.failures().stream().limit(MOST_REASONS).toList()) {
        String text = TextTable.printable(failure.pipeline() + ": " + failure.reason());
        out.printf(Locale.ROOT, "  %,d × %s%n", failure.fits(), text);
      }
    }
    out.println();
    outline.verdict().forEach(sentence -> printWrapped(TextTable.printable(sentence), out));
    out.printf("%nIn short:%n");
    outline.answer().forEach(sentence -> printWrapped(TextTable.printable(sentence), out));
    RunRecord record = result.record();
    out.printf(
        Locale.ROOT,
        "%n%,d fits, %,d failed, in %.1f s on %s.%n",
        record.rows().finished(),
        record.rows().failed(),
        record.seconds(),
        record.blas());
  }

  private static void printScores(StudyRun.Result result, Outline outline, PrintWriter out) {
    ChanceLevels chances = new ChanceLevels(result.plan(), result.summaries());
    String measure =
        outline.measures().stream()
            .filter(metric -> !metric.goal().equals("none"))
            .findFirst()
            .orElse(outline.measures().get(0))
            .name();
    Map<Point, Map<String, Summary>> points = new LinkedHashMap<>();
    shown(result)
        .forEach(s -> points.computeIfAbsent(s.point(), p -> new HashMap<>()).put(s.pipeline(), s));
    boolean bySubject = points.keySet().stream().map(Point::subject).distinct().count() > 1;

    List<List<String>> keys = new ArrayList<>();
    List<List<String>> scores = new ArrayList<>(List.of(outline.pipelines()));
    keys.add(key(outline.axes(), bySubject ? "subject" : null, "train size", "chance"));
    for (Map.Entry<Point, Map<String, Summary>> entry :
        points.entrySet().stream().limit(MOST_POINTS).toList()) {
      Point point = entry.getKey();
      String subject = point.isPooled() ? "(all)" : point.subject();
      double chance = chances.at(List.copyOf(entry.getValue().values()), measure);
      keys.add(
          key(
              point.coordinates(),
              bySubject ? subject : null,
              point.size(),
              Double.isNaN(chance) ? "-" : String.format(Locale.ROOT, "%.4f", chance)));
      scores.add(
          outline.pipelines().stream().map(p -> cell(entry.getValue().get(p), measure)).toList());
    }
    out.printf(
        "%n%s: mean %s (± its standard error, where known)%n",
        TextTable.printable(outline.name()), TextTable.printable(measure));
    printTable(keys, scores, out);
    if (points.size() > MOST_POINTS) {
      out.println("... and " + (points.size() - MOST_POINTS) + " more in summary/");
    }
  }

  /** Means over subjects come first. Data sets are shown without their single subjects. */
  private static Stream<Summary> shown(StudyRun.Result result) {
    Study study = result.plan().study();
    if (study.datasets().isEmpty()) {
      return Stream.concat(result.acrossSubjects().stream(), result.summaries().stream());
    }
    return Groups.by(result.summaries(), s -> s.point().coordinates()).stream()
        .flatMap(
            cell -> {
              List<Summary> pooled =
                  result.acrossSubjects().stream()
                      .filter(
                          s -> s.point().coordinates().equals(cell.get(0).point().coordinates()))
                      .toList();
              return (pooled.isEmpty() ? cell : pooled).stream();
            });
  }

  private static List<String> key(
      List<?> cell, @Nullable String subject, Object size, String chance) {
    return Stream.of(cell.stream(), Stream.ofNullable(subject), Stream.of(size, chance))
        .flatMap(part -> part.map(Object::toString))
        .toList();
  }

  /** Many pipelines get a row each if the points are few, and otherwise several tables. */
  private static void printTable(
      List<List<String>> keys, List<List<String>> scores, PrintWriter out) {
    int pipelines = scores.get(0).size();
    if (pipelines > MOST_ACROSS && keys.size() - 1 <= MOST_ACROSS) {
      List<List<String>> rows = joined(keys, scores, 0, pipelines);
      printRows(
          IntStream.range(0, rows.get(0).size())
              .mapToObj(c -> rows.stream().map(row -> row.get(c)).toList())
              .toList(),
          out);
      return;
    }
    for (int from = 0; from < pipelines; from += MOST_ACROSS) {
      printRows(joined(keys, scores, from, Math.min(pipelines, from + MOST_ACROSS)), out);
    }
  }

  private static List<List<String>> joined(
      List<List<String>> keys, List<List<String>> scores, int from, int to) {
    return IntStream.range(0, keys.size())
        .mapToObj(
            r ->
                Stream.concat(keys.get(r).stream(), scores.get(r).subList(from, to).stream())
                    .toList())
        .toList();
  }

  private static void printRows(List<List<String>> rows, PrintWriter out) {
    TextTable table = new TextTable(rows.get(0));
    rows.stream().skip(1).forEach(table::add);
    out.println();
    table.print(out);
  }

  private static String cell(@Nullable Summary summary, String measure) {
    Estimate estimate = summary == null ? null : summary.estimates().get(measure);
    if (summary == null || estimate == null || Double.isNaN(estimate.mean())) {
      return summary != null && summary.failed() > 0 && summary.point().size() > 0 ? "failed" : "-";
    }
    String format = Double.isNaN(estimate.standardError()) ? "%.4f" : "%.4f ± %.4f";
    return String.format(Locale.ROOT, format, estimate.mean(), estimate.standardError())
        + (summary.failed() > 0 ? "*" : "");
  }

  private static void printWrapped(String text, PrintWriter out) {
    text.replaceAll("(.{1," + LINE_WIDTH + "})( |$)", "$1\n").lines().forEach(out::println);
  }
}
