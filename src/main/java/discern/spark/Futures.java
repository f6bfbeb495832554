package discern.spark;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Waits for jobs and threads. */
final class Futures {
  private Futures() {}

  /** The result, or the failure as it was thrown. An interrupt cancels the work. */
  static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException("a task failed", e.getCause());
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }
}
