package discern.cli;

import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.jspecify.annotations.Nullable;

/**
 * The Spark session of an {@link EngineServer}. The first run that needs it starts it, and runs on
 * several threads share it. A JVM can have only one, so a run with another master waits its turn.
 */
final class KeptSession extends SparkListener {
  private static final long NANOS_TO_STOP = 2_000_000_000;

  private static @Nullable KeptSession current;
  private static volatile boolean stuck;

  private final @Nullable String master;
  private final CompletableFuture<JavaSparkContext> context;
  private final AtomicInteger tasks = new AtomicInteger();
  private int users;

  /** Spark starts on a thread of its own, where no interrupt can leave it half started. */
  private KeptSession(String name, @Nullable String master) {
    this.master = master;
    this.context =
        CompletableFuture.supplyAsync(
            () -> {
              JavaSparkContext spark = SparkSessions.start(name, master);
              spark.sc().addSparkListener(this);
              return spark;
            },
            start -> new Thread(start, "discern-spark-start").start());
  }

  /** Does some work on the session, and leaves none of its jobs behind. */
  static <T> T use(String name, @Nullable String master, Function<JavaSparkContext, T> work) {
    try {
      KeptSession session = enter(name, master);
      try {
        return session.run(name, work);
      } finally {
        session.leave();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    } catch (ExecutionException e) {
      throw new IllegalStateException("Spark did not start", e.getCause());
    }
  }

  /** Whether a cancelled task has gone on computing, which only the end of the process stops. */
  static boolean hasStuckTasks() {
    return stuck;
  }

  private static synchronized KeptSession enter(String name, @Nullable String master)
      throws InterruptedException {
    while (current != null && !current.serves(master) && current.users > 0) {
      KeptSession.class.wait();
    }
    if (current != null && !current.serves(master)) {
      current.stop();
      current = null;
    }
    if (current == null) {
      current = new KeptSession(name, master);
    }
    current.users++;
    return current;
  }

  private boolean serves(@Nullable String wanted) {
    return Objects.equals(master, wanted)
        && !context.isCompletedExceptionally()
        && !(context.isDone() && context.join().sc().isStopped());
  }

  private <T> T run(String name, Function<JavaSparkContext, T> work)
      throws InterruptedException, ExecutionException {
    JavaSparkContext spark = context.get();
    String group = UUID.randomUUID().toString();
    spark.setJobGroup(group, name);
    try {
      return work.apply(SparkSessions.withPlainJobs(spark));
    } finally {
      if (!spark.sc().isStopped()) {
        spark.cancelJobGroup(group);
      }
    }
  }

  private void leave() {
    boolean interrupted = Thread.interrupted();
    synchronized (KeptSession.class) {
      users--;
      KeptSession.class.notifyAll();
      if (users == 0 && !SparkSessions.isEmbedded(master)) {
        // A cluster's executors are not ours to keep.
        stop();
      } else if (users == 0) {
        long end = System.nanoTime() + NANOS_TO_STOP;
        while (tasks.get() > 0 && System.nanoTime() < end) {
          LockSupport.parkNanos(1_000_000);
        }
        stuck |= tasks.get() > 0;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void stop() {
    context.thenAccept(JavaSparkContext::close).exceptionally(neverStarted -> null).join();
  }

  @Override
  public void onTaskStart(SparkListenerTaskStart start) {
    tasks.incrementAndGet();
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    tasks.decrementAndGet();
  }
}
