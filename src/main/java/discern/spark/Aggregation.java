package discern.spark;

import discern.io.Location;
import discern.results.Answers;
import discern.results.Point;
import discern.results.Reduction;
import discern.results.ResultFolder;
import discern.results.Slice;
import discern.results.Summary;
import discern.results.Tables;
import discern.study.run.Plan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Derives tables from the stored scores. Executors read and reduce; the driver gets the sums. */
final class Aggregation {
  /** Up to these many bytes, one task is done before a shuffle has started. */
  private static final long BYTES_PER_TASK = 8 << 20;

  private static final long BYTES_PER_ROW = 16;
  private static final int MOST_TASKS = 10_000;

  private Aggregation() {}

  /** A file of a table that slices are read from. */
  private record Part(String table, Location file) implements Serializable {
    Map<Point, Slice> read(Tables tables) {
      return table.equals(Tables.SCORES)
          ? Slice.read(file, tables)
          : Slice.readInfluence(file, tables);
    }
  }

  /** Writes the tables derived from so many rows, and returns the summary in the study's order. */
  static List<Summary> run(
      JavaSparkContext spark, ResultFolder folder, Reduction reduction, Plan plan, long rows) {
    Tables tables = reduction.tables();
    List<Part> parts = new ArrayList<>();
    for (String table : List.of(Tables.SCORES, Tables.INFLUENCE)) {
      folder.files(table).forEach(file -> parts.add(new Part(table, file)));
    }
    // Constant scores take next to no room on disk, so their number counts too.
    long bytes =
        Math.max(
            BYTES_PER_ROW * rows, parts.stream().mapToLong(part -> part.file().length()).sum());

    List<Reduction.Digest> digests;
    if (bytes <= BYTES_PER_TASK || parts.isEmpty()) {
      digests =
          spark
              .parallelize(parts, 1)
              .mapPartitions(all -> reduce(all, tables, reduction))
              .collect();
    } else {
      int tasks =
          (int) Math.min(MOST_TASKS, Math.max(spark.defaultParallelism(), bytes / BYTES_PER_TASK));
      digests =
          spark
              .parallelize(parts, Math.min(parts.size(), tasks))
              .flatMapToPair(
                  part ->
                      part.read(tables).entrySet().stream()
                          .map(e -> new Tuple2<>(e.getKey(), e.getValue()))
                          .iterator())
              .reduceByKey(Slice::absorb, tasks)
              .map(slice -> reduction.digest(slice._1(), slice._2()))
              .collect();
    }
    Answers answers = new Answers(plan, tables, digests);
    answers.write(folder);
    return answers.summaries();
  }

  private static Iterator<Reduction.Digest> reduce(
      Iterator<Part> parts, Tables tables, Reduction reduction) {
    Map<Point, Slice> slices = new HashMap<>();
    parts.forEachRemaining(
        part ->
            part.read(tables).forEach((point, slice) -> slices.merge(point, slice, Slice::absorb)));
    return slices.entrySet().stream()
        .map(e -> reduction.digest(e.getKey(), e.getValue()))
        .iterator();
  }
}
