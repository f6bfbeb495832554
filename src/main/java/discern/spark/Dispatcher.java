package discern.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Keeps every core supplied with tasks, and publishes each task's rows as it ends. A task is a
 * Spark job of its own, so none waits for a stage; and only the driver publishes, so a task that
 * Spark ran twice is counted once.
 */
final class Dispatcher {
  private static final long POLL_NANOS = 5_000_000;

  private final JavaSparkContext spark;
  private final ScoreTask task;
  private final Progress progress;
  private final List<Running> running = new ArrayList<>();
  private final Set<String> libraries = new TreeSet<>();

  private record Running(
      Backlog.Assignment assignment, JavaFutureAction<List<Answer<ScoreTask.Done>>> result) {}

  Dispatcher(JavaSparkContext spark, ScoreTask task, Progress progress) {
    this.spark = spark;
    this.task = task;
    this.progress = progress;
  }

  /** Computes the blocks, and returns the names of the BLAS libraries that did. */
  Set<String> run(List<Block> blocks) {
    Backlog backlog = new Backlog(blocks);
    double totalCost = Backlog.cost(blocks);
    long totalFits = fits(blocks);
    long finishedFits = 0;
    try {
      while (!backlog.isEmpty() || !running.isEmpty()) {
        submit(backlog);
        for (Running ended : running.stream().filter(r -> r.result().isDone()).toList()) {
          running.remove(ended);
          ScoreTask.Done done = resultOf(ended);
          task.folder().publish(done.part(), done.tables());
          libraries.add(done.blas());
          backlog.finish(ended.assignment(), done.undone(), done.seconds());
          finishedFits += fits(ended.assignment().blocks()) - fits(done.undone());
        }
        progress.update(backlog.finishedCost() / totalCost, finishedFits, totalFits);
        LockSupport.parkNanos(POLL_NANOS);
      }
    } finally {
      running.forEach(r -> r.result().cancel(true));
    }
    return libraries;
  }

  /** Some tasks wait in Spark's queue, so that a core that falls free need not wait for us. */
  private void submit(Backlog backlog) {
    int slots = spark.defaultParallelism();
    while (!backlog.isEmpty() && running.size() < slots + (slots + 1) / 2) {
      Backlog.Assignment assignment = backlog.take(slots);
      running.add(
          new Running(
              assignment, spark.parallelize(List.of(assignment), 1).map(task).collectAsync()));
    }
  }

  private static ScoreTask.Done resultOf(Running ended) {
    try {
      return ended.result().get().get(0).get();
    } catch (ExecutionException e) {
      throw new IllegalStateException("a task failed", e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }

  private static long fits(List<Block> blocks) {
    return blocks.stream().mapToLong(Block::fits).sum();
  }
}
