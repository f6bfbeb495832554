package discern.spark;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps every core supplied with tasks, and stores each task's rows when it ends. Each task is a
 * Spark job of its own, so none waits for a stage. Only the driver moves files into the tables, so
 * a task that Spark ran twice is counted once.
 */
final class Dispatcher {
  private static final long POLL_NANOS = 5_000_000;

  /** While a task waits in Spark's queue, no core waits for us. */
  private static final long IDLE_POLL_NANOS = 25_000_000;

  private final JavaSparkContext spark;
  private final ScoreTask task;
  private final Sink sink;
  private final RenameThreads publishers = new RenameThreads();
  private final List<Running> running = new ArrayList<>();
  private final Deque<Future<ScoreTask.Done>> publishing = new ArrayDeque<>();

  /** The executor of each task that has ended, until its core has another. */
  private final Deque<String> freed = new ArrayDeque<>();

  private @Nullable Future<?> merging;
  private long finished;
  private long planned;

  /** Where the rows go. */
  interface Sink {
    /** Stores a task's rows. Several threads call this at once. */
    void commit(ScoreTask.Done done);

    /** Takes note of stored rows, and returns the blocks that they call for. */
    default List<RepetitionBlock> advance(ScoreTask.Done done) {
      return List.of();
    }

    /** Work on the stored rows that it is time for. One such runs at a time. */
    default Optional<Runnable> chore() {
      return Optional.empty();
    }
  }

  private record Running(
      TaskQueue.Assignment assignment, JavaFutureAction<List<TaskResult<ScoreTask.Done>>> result) {}

  Dispatcher(JavaSparkContext spark, ScoreTask task, Sink sink) {
    this.spark = spark;
    this.task = task;
    this.sink = sink;
  }

  /** Computes these blocks, and all that the sink adds. */
  void run(List<RepetitionBlock> blocks, Progress progress) {
    TaskQueue queue = new TaskQueue(blocks, task::dataOf);
    planned = fits(blocks);
    long began = System.nanoTime();
    try {
      while (!queue.isEmpty() || !running.isEmpty() || !publishing.isEmpty() || merging != null) {
        submit(queue);
        long pause = running.size() > spark.defaultParallelism() ? IDLE_POLL_NANOS : POLL_NANOS;
        // A small study is over after a few such pauses, so the first ones are shorter.
        LockSupport.parkNanos(Math.min(pause, POLL_NANOS / 5 + (System.nanoTime() - began) / 50));
        if (Thread.currentThread().isInterrupted()) {
          throw new IllegalStateException("the run was interrupted");
        }
        publishEnded(queue);
        countPublished(queue);
        merge();
        progress.update(queue.share(), finished, planned);
      }
    } finally {
      stop();
    }
  }

  /**
   * Some tasks wait in Spark's queue, so that a core that falls free need not wait for us. But
   * Spark gives those to any executor, so none waits where they should keep to their subjects.
   */
  private void submit(TaskQueue queue) {
    int slots = spark.defaultParallelism();
    boolean placing = !spark.isLocal() && queue.hasSeveralSubjects();
    while (!queue.isEmpty() && running.size() < slots + (placing ? 0 : (slots + 1) / 2)) {
      String executor = placing && !freed.isEmpty() ? freed.remove() : ExecutorAffinity.ANYWHERE;
      TaskQueue.Assignment assignment = queue.take(slots, executor);
      running.add(
          new Running(
              assignment,
              ExecutorAffinity.of(spark, assignment, executor).map(task).collectAsync()));
    }
    while (freed.size() > Math.max(0, slots - running.size())) {
      freed.remove();
    }
  }

  private void publishEnded(TaskQueue queue) {
    for (Running ended : running.stream().filter(r -> r.result().isDone()).toList()) {
      running.remove(ended);
      ScoreTask.Done done = Futures.await(ended.result()).get(0).get();
      queue.finish(ended.assignment(), done.undone(), done.seconds(), done.executor());
      freed.add(done.executor());
      publishing.add(publishers.start(() -> sink.commit(done), done));
    }
  }

  private void countPublished(TaskQueue queue) {
    while (!publishing.isEmpty() && publishing.element().isDone()) {
      ScoreTask.Done done = Futures.await(publishing.remove());

      List<RepetitionBlock> more = sink.advance(done);
      queue.addFirst(more, done.executor());
      finished += done.ledger().rows();
      planned += fits(more);
    }
  }

  private void merge() {
    if (merging != null && merging.isDone()) {
      Futures.await(merging);
      merging = null;
    } else if (merging == null) {
      merging = sink.chore().map(chore -> publishers.start(chore, true)).orElse(null);
    }
  }

  private static long fits(List<RepetitionBlock> blocks) {
    return blocks.stream().mapToLong(RepetitionBlock::fits).sum();
  }

  private void stop() {
    running.forEach(r -> r.result().cancel(true));
    if (merging != null) {
      merging.cancel(true);
    }
    publishers.close();
  }
}
