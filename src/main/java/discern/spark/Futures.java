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
      throw interrupted(e);
    }
  }

  /** What to throw for an interrupt, which is kept for the caller to see. */
  static IllegalStateException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new IllegalStateException("the run was interrupted", cause);
  }
}
