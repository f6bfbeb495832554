package discern.spark;

import discern.linalg.Backend;
import discern.results.PartWriter;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.study.Cell;
import discern.study.run.Evaluator;
import discern.study.run.Outcome;
import discern.study.run.Trial;
import discern.study.run.Trials;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;

/** What an executor does with an assignment: it evaluates the blocks and stages their rows. */
record ScoreTask(Broadcast<Workspace> workspace, ResultFolder folder, Tables tables)
    implements Function<Backlog.Assignment, Answer<ScoreTask.Done>> {

  /**
   * A task's report.
   *
   * @param part the name of its files, unique to this attempt
   * @param tables the tables that it has a staged file of
   * @param undone what it did not reach before its deadline
   */
  record Done(String part, List<String> tables, List<Block> undone, double seconds, String blas)
      implements Serializable {}

  @Override
  public Answer<Done> call(Backlog.Assignment assignment) {
    return Answer.of(() -> run(assignment));
  }

  private Done run(Backlog.Assignment assignment) {
    long start = System.nanoTime();
    long deadline = start + (long) (assignment.deadlineSeconds() * 1e9);
    String part = UUID.randomUUID().toString();
    List<Block> undone = new ArrayList<>();
    PartWriter writer = new PartWriter(folder, tables, part);
    try (writer) {
      for (Block block : assignment.blocks()) {
        int reached =
            writer.written().isEmpty() || System.nanoTime() < deadline
                ? evaluate(block, writer, deadline)
                : block.from();
        if (reached < block.to()) {
          undone.add(block.between(reached, block.to()));
        }
      }
    }
    return new Done(
        part, writer.written(), undone, (System.nanoTime() - start) / 1e9, Backend.name());
  }

  /** Evaluates at least one repetition, and returns the first that it has not. */
  private int evaluate(Block block, PartWriter writer, long deadline) {
    Cell cell = workspace.value().study().cell(block.cell());
    Evaluator evaluator = new Evaluator(cell, block.classes());
    Point point = new Point(cell.coordinates(), block.subject(), block.size());
    int repetition = block.from();
    try (Trials trials = Trials.open(cell, block.subject(), workspace.value().cache())) {
      do {
        Trial trial = trials.at(block.size(), repetition);
        for (Outcome outcome : evaluator.evaluate(trial, block.pipelines())) {
          writer.add(point, repetition, trial, outcome, evaluator);
        }
        repetition++;
      } while (repetition < block.to() && System.nanoTime() < deadline);
    }
    return repetition;
  }
}
