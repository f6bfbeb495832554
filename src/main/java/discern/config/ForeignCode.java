package discern.config;

import discern.api.Internal;
import java.io.Serializable;
import java.util.Map;

/**
 * The user's code in another language, such as Python, that a study's plugins have loaded so far.
 */
@Internal
public interface ForeignCode extends Serializable, AutoCloseable {
  /** The SHA-256 of each of the user's files, by its path. */
  Map<String, String> hashes();

  /**
   * For each file that a factory depends on, a hash of the part that it can reach. Empty for text
   * that names no factory in the study.
   */
  default Map<String, String> hashesReachedBy(String factory) {
    return Map.of();
  }

  /** The version of the language and of each library that the code uses, by name. */
  Map<String, String> versions();

  /** Ends the processes that run it on this machine. */
  @Override
  void close();
}
