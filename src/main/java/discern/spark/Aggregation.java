package discern.spark;

import discern.io.Location;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.SpellerTables;
import discern.results.Tables;
import discern.results.internal.ClassTally;
import discern.results.internal.Groups;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.PermutationTest;
import discern.results.internal.inference.PlannedRows;
import discern.results.internal.inference.PointReducer;
import discern.results.internal.inference.PointScores;
import discern.results.internal.inference.ReducedPoint;
import discern.results.internal.inference.RepetitionRange;
import discern.study.run.Plan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/** Derives tables from the stored scores. Executors read and reduce; the driver gets the sums. */
final class Aggregation {
  /** Up to these many bytes, one task is done sooner than two that must shuffle the scores. */
  private static final long BYTES_WITHOUT_SHUFFLE = 32 << 20;

  private static final long BYTES_PER_TASK = 8 << 20;

  private static final int MOST_TASKS = 10_000;

  private Aggregation() {}

  /** A file of a table that scores are read from. */
  private record Part(String table, Location file) implements Serializable {
    Map<RepetitionRange, PointScores> read(PointReducer reducer) {
      Optional<PlannedRows> planned = Optional.of(reducer.planned());
      Map<Point, PointScores> points =
          switch (table) {
            case Tables.SCORES -> PointScores.read(file, reducer.tables(), planned);
            case Tables.INFLUENCE -> PointScores.readInfluence(file, reducer.tables(), planned);
            case ClassTally.TABLE -> PointScores.readTallies(file, reducer.tables(), planned);
            default -> PointScores.readSelections(file, reducer.tables(), planned);
          };
      return reducer.pieces(points);
    }
  }

  /** What can be inferred from a folder that has so many rows, and from its shuffles. */
  static Inferences run(
      JavaSparkContext spark,
      ResultFolder folder,
      PointReducer reducer,
      Plan plan,
      long rows,
      Map<PermutationTest.Key, double[]> shuffled) {

    List<Part> parts = new ArrayList<>();
    for (String table :
        List.of(Tables.SCORES, Tables.INFLUENCE, ClassTally.TABLE, SpellerTables.SELECTIONS)) {
      folder.files(table).forEach(file -> parts.add(new Part(table, file)));
    }
    // Constant scores take next to no room on disk, so their room in memory counts too.
    long bytes =
        Math.max(
            rows * Double.BYTES * (1 + reducer.tables().measures().size()),
            parts.stream().mapToLong(part -> part.file().length()).sum());

    List<Tuple2<RepetitionRange, ReducedPoint>> digests;
    if (bytes <= BYTES_WITHOUT_SHUFFLE || parts.isEmpty()) {
      digests = new Tasks(spark).each(List.of(parts), all -> reduce(all, reducer)).get(0);
    } else {
      int tasks =
          (int) Math.min(MOST_TASKS, Math.max(spark.defaultParallelism(), bytes / BYTES_PER_TASK));
      digests =
          spark
              .parallelize(parts, Math.min(parts.size(), tasks))
              .flatMapToPair(
                  part ->
                      part.read(reducer).entrySet().stream()
                          .map(e -> new Tuple2<>(e.getKey(), e.getValue()))
                          .iterator())
              .reduceByKey(PointScores::absorb, tasks)
              .map(piece -> digest(piece._1(), piece._2(), reducer))
              .collect();
    }
    List<ReducedPoint> inOrder =
        digests.stream()
            .sorted(Comparator.comparingInt(own -> own._1().index()))
            .map(Tuple2::_2)
            .toList();
    return new Inferences(
        plan,
        reducer.tables(),
        Groups.by(inOrder, ReducedPoint::point).stream().map(RepetitionRange::joined).toList(),
        shuffled);
  }

  private static List<Tuple2<RepetitionRange, ReducedPoint>> reduce(
      List<Part> parts, PointReducer reducer) {
    Map<RepetitionRange, PointScores> pieces = new HashMap<>();
    parts.forEach(
        part ->
            part.read(reducer)
                .forEach((piece, scores) -> pieces.merge(piece, scores, PointScores::absorb)));
    return pieces.entrySet().stream().map(e -> digest(e.getKey(), e.getValue(), reducer)).toList();
  }

  private static Tuple2<RepetitionRange, ReducedPoint> digest(
      RepetitionRange piece, PointScores scores, PointReducer reducer) {
    return new Tuple2<>(piece, reducer.digest(piece.point(), scores));
  }
}
