package discern.model.internal.online;

/**
 * A rule or transform that goes on learning from the epochs that it is given, without their labels.
 * It never changes itself: what is learned lives in a session. Applying it to a whole test set is
 * one fresh session.
 *
 * @param <T> {@code Rule} or {@code Transform}
 */
public interface Adaptive<T> {
  /**
   * A new session, for one thread. It takes one subject's epochs in order of time, call after call.
   * An epoch's result depends on the earlier ones, but not on how they were divided among the
   * calls.
   */
  T start();

  /** A new session of any rule or transform. One that does not adapt is its own session. */
  static <T> T session(Class<T> kind, T fitted) {
    return fitted instanceof Adaptive<?> adaptive ? kind.cast(adaptive.start()) : fitted;
  }
}
