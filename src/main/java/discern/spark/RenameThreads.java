package discern.spark;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * The driver's threads for moving finished files into the tables. A rename takes an object store
 * some tenths of a second, so many run at once.
 */
final class RenameThreads implements AutoCloseable {
  private static final int THREADS = 64;

  private final ExecutorService threads = Executors.newFixedThreadPool(THREADS);

  /** Does something with every item. After a failure, those that have not begun are left out. */
  static <T> void forEach(List<T> items, Consumer<T> action) {
    try (RenameThreads pool = new RenameThreads()) {
      List<Future<T>> all =
          items.stream().map(item -> pool.start(() -> action.accept(item), item)).toList();
      try {
        all.forEach(Futures::await);
      } finally {
        all.forEach(one -> one.cancel(false));
      }
    }
  }

  <T> Future<T> start(Runnable work, T result) {
    return threads.submit(work, result);
  }

  /**
   * Waits for what has begun, even if interrupted: nothing may be renamed once the claim is gone.
   */
  @Override
  public void close() {
    threads.shutdown();
    boolean interrupted = Thread.interrupted();
    try {
      threads.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
