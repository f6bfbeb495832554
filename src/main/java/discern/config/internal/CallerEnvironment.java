package discern.config.internal;

import java.io.File;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The working folder and environment variables of the program that discern works for. A Python
 * session changes its own while the engine keeps running, and Java cannot change a process's.
 *
 * @param folder null for this process's own
 * @param changed the variables that differ from this process's
 * @param removed the variables that only this process has
 */
public record CallerEnvironment(
    @Nullable File folder, Map<String, String> changed, Set<String> removed) {
  private static volatile CallerEnvironment current =
      new CallerEnvironment(null, Map.of(), Set.of());

  public static CallerEnvironment current() {
    return current;
  }

  public void makeCurrent() {
    current = this;
  }

  /** The file that the caller means by a path. */
  public File resolve(String path) {
    File file = new File(path);
    return (folder == null || file.isAbsolute() ? file : new File(folder, path)).getAbsoluteFile();
  }

  /** Has a process start as if the caller had started it. */
  public void applyTo(ProcessBuilder process) {
    process.directory(folder);
    process.environment().keySet().removeAll(removed);
    process.environment().putAll(changed);
  }
}
