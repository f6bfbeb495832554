package discern.spark;

import discern.config.InputException;
import discern.results.state.Claim;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Says why a run stopped, in terms of what the user can do. */
final class FailureMessages {
  private FailureMessages() {}

  /** A lost claim shows as other faults; a fault of storage leaves the rows as they were. */
  static RuntimeException explain(Exception failure, Claim claim) {
    if (failure instanceof InterruptedException interrupt) {
      return Futures.interrupted(interrupt);
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException refusal) {
        claim.requireHeld();
        return refusal;
      }
      if (cause instanceof UncheckedIOException fault) {
        claim.requireHeld();
        return resumable(
            String.valueOf(fault.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceAll("\\.$", ""),
            failure);
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException("a task failed", failure);
  }

  static UncheckedIOException resumable(String what, Exception failure) {
    return new UncheckedIOException(
        what + ". The rows stored so far are kept, and the same command resumes.",
        new IOException(failure));
  }
}
