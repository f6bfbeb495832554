package discern.spark;

import discern.io.Location;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Slice;
import discern.results.Summary;
import discern.results.Tables;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Derives the summary from the stored scores. Executors read and reduce; the driver gets the sums.
 */
final class Aggregation {
  private Aggregation() {}

  /** Writes the summary table, and returns its contents in the order of the study. */
  static List<Summary> run(JavaSparkContext spark, Plan plan, ResultFolder folder, Tables tables) {
    Map<Point, Design.Dependence> points = new LinkedHashMap<>();
    List<Survey> surveys =
        plan.surveys().stream().sorted(Comparator.comparingInt(Survey::cell)).toList();
    for (Survey survey : surveys) {
      for (int size : survey.design().sizes()) {
        points.put(
            new Point(plan.study().cell(survey.cell()).coordinates(), survey.subject(), size),
            survey.design().dependence());
      }
    }
    List<Location> files = folder.files(Tables.SCORES);
    int partitions =
        Math.min(files.size(), Math.max(spark.defaultParallelism(), (int) (plan.fits() / 500_000)));
    List<Summary> summaries =
        new ArrayList<>(
            spark
                .parallelize(files, partitions)
                .flatMapToPair(
                    file ->
                        Slice.read(file, tables).entrySet().stream()
                            .map(e -> new Tuple2<>(e.getKey(), e.getValue()))
                            .iterator())
                .reduceByKey(Slice::absorb)
                .flatMap(
                    slice ->
                        Summary.of(
                                slice._1(),
                                slice._2(),
                                tables,
                                Objects.requireNonNull(points.get(slice._1())))
                            .iterator())
                .collect());
    Map<Point, Integer> positions = new HashMap<>();
    points.keySet().forEach(point -> positions.put(point, positions.size()));
    List<String> pipelines = List.copyOf(plan.study().cell(0).pipelines().keySet());
    summaries.sort(
        Comparator.comparing((Summary s) -> positions.getOrDefault(s.point(), 0))
            .thenComparing(s -> pipelines.indexOf(s.pipeline())));
    folder.replaceTable(
        Tables.SUMMARY,
        Summary.columns(tables),
        summaries.stream().flatMap(s -> s.rows().stream()).toList());
    return summaries;
  }
}
