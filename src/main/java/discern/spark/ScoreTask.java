package discern.spark;

import discern.config.InputException;
import discern.io.Location;
import discern.linalg.Backend;
import discern.results.PartWriter;
import discern.results.Point;
import discern.results.Tables;
import discern.results.state.Fingerprint;
import discern.results.state.Ledger;
import discern.results.state.Pending;
import discern.study.Cell;
import discern.study.protocol.PrecisionGoal;
import discern.study.protocol.SplitData;
import discern.study.protocol.SplitSeries;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;

/**
 * The Spark task that fits and scores some blocks of repetitions, and writes their rows to hidden
 * files for the driver to publish.
 *
 * @param claim the file of the driver's claim on the folder
 */
record ScoreTask(Broadcast<SharedTaskState> shared, Pending pending, Location claim, Tables tables)
    implements Function<TaskQueue.Assignment, TaskResult<ScoreTask.Done>> {

  /**
   * A task's report.
   *
   * @param part its files, whose name is unique to this attempt
   * @param ledger its rows of scores
   * @param undone what it did not reach before its deadline
   */
  record Done(
      Pending.Part part,
      Ledger ledger,
      List<RepetitionBlock> undone,
      double seconds,
      String blas,
      String executor)
      implements Serializable {}

  static InputException unshared(Location folder) {
    return new InputException(
        folder
            + ": an executor cannot see this folder. With --out, name one that all machines share, such as on HDFS, S3 or NFS.");
  }

  /** Equal for blocks whose epochs an executor reads once. Drawn ones are not read at all. */
  Object dataOf(RepetitionBlock block) {
    Cell cell = shared.value().study().cell(block.cell());
    return cell.protocol().drawsData()
        ? List.of()
        : List.of(
            cell.source().definition(), cell.protocol().crossesSubjects() ? "" : block.subject());
  }

  @Override
  public TaskResult<Done> call(TaskQueue.Assignment assignment) {
    return TaskResult.of(() -> run(assignment));
  }

  private Done run(TaskQueue.Assignment assignment) {
    if (!claim.exists()) {
      throw unshared(pending.folder().root());
    }
    // The study chooses the BLAS, which must load before a user's library brings in the system's.
    shared.value().study();
    String blas = Backend.name();
    long start = System.nanoTime();
    long deadline = start + (long) (assignment.deadlineSeconds() * 1e9);
    String part = UUID.randomUUID().toString();
    List<RepetitionBlock> undone = new ArrayList<>();
    Ledger ledger = new Ledger();
    PartWriter writer = new PartWriter(pending.workshop(), tables, part);
    try (writer) {
      for (RepetitionBlock block : assignment.blocks()) {
        int reached =
            ledger.rows() == 0 || System.nanoTime() < deadline
                ? evaluate(block, writer, ledger, deadline)
                : block.from();
        if (reached < block.to()) {
          undone.add(block.between(reached, block.to()));
        }
      }
    }
    return new Done(
        pending.seal(part, writer.written(), ledger.rows()),
        ledger,
        undone,
        (System.nanoTime() - start) / 1e9,
        blas,
        ExecutorAffinity.here());
  }

  /** Evaluates at least one repetition, and returns the first that it has not. */
  private int evaluate(RepetitionBlock block, PartWriter writer, Ledger ledger, long deadline) {
    List<CellRows> cells = new ArrayList<>();
    int repetition = block.from();
    TaskContext context = TaskContext.get();
    try {
      for (int index : block.cells()) {
        Cell cell = shared.value().study().cell(index);
        cells.add(new CellRows(block, new Evaluator(cell, block.classes()), open(cell, block)));
      }
      do {
        // A caller's session outlives a run that has failed, and wants its cores back.
        context.killTaskIfInterrupted();
        SplitData fitted = null;
        for (CellRows rows : cells) {
          SplitData split = rows.splits.at(block.size(), repetition);
          fitted = fitted == null ? split : fitted;
          rows.add(repetition, split, fitted, writer, ledger);
        }
        repetition++;
      } while (repetition < block.to() && System.nanoTime() < deadline);
    } finally {
      cells.forEach(rows -> rows.splits.close());
    }
    for (CellRows rows : cells) {
      for (int p = 0; p < rows.failures.length; p++) {
        ledger.add(
            rows.point, block.pipelines().get(p), block.from(), repetition, rows.failures[p]);
      }
    }
    return repetition;
  }

  /** The rows of a block in one of its cells. */
  private record CellRows(
      Point point,
      List<String> pipelines,
      Evaluator evaluator,
      SplitSeries splits,
      int[] failures) {
    CellRows(RepetitionBlock block, Evaluator evaluator, SplitSeries splits) {
      this(
          new Point(evaluator.cell().coordinates(), block.subject(), block.size()),
          block.pipelines(),
          evaluator,
          splits,
          new int[block.pipelines().size()]);
    }

    void add(int repetition, SplitData split, SplitData fitted, PartWriter writer, Ledger ledger) {
      PrecisionGoal precision = splits.design().precision();
      List<Outcome> outcomes = evaluator.evaluate(split, pipelines, fitted);
      for (int p = 0; p < failures.length; p++) {
        writer.add(point, repetition, split, outcomes.get(p), evaluator);
        if (!(outcomes.get(p) instanceof Outcome.Scored scored)) {
          failures[p]++;
        } else if (precision != null) {
          int checkpoint = precision.checkpointAfter(repetition);
          for (int m = 0; m < scored.values().length; m++) {
            String column = evaluator.measures().get(m).column();
            ledger.observe(point, scored.pipeline(), checkpoint, column, scored.values()[m]);
          }
        }
      }
    }
  }

  /** Each executor reads the files for itself, and must find those that the run has recorded. */
  private SplitSeries open(Cell cell, RepetitionBlock block) {
    SplitSeries splits = shared.value().cache().open(cell, block.subject());
    if (!block.files().isEmpty() && !block.files().equals(Fingerprint.of(splits.data().hashes()))) {
      splits.close();
      throw new InputException(
          "%s: the files of subject %s have changed during the run, or differ between the machines."
              .formatted(shared.value().study().file().dataRoot(), block.subject()));
    }
    return splits;
  }
}
