package discern.cli;

import java.net.URL;
import org.jspecify.annotations.Nullable;

/**
 * Hides Hadoop's files of default settings from a thread, and from those that it starts, until it
 * is closed.
 *
 * <p>Spark and Hadoop parse those 450 kB again and again as they start, for settings that embedded
 * Spark does not use. Data and results go through {@link discern.io.Storage}, which reads them for
 * itself when it meets a remote file system.
 */
final class HiddenHadoopDefaults extends ClassLoader implements AutoCloseable {
  static {
    registerAsParallelCapable();
  }

  private volatile boolean hiding;

  private HiddenHadoopDefaults(ClassLoader parent) {
    super(parent);
    hiding = !isConfigured(parent);
  }

  /** Begins to hide the files, unless the user has settings that may build on them. */
  static HiddenHadoopDefaults fromThisThread() {
    Thread thread = Thread.currentThread();
    HiddenHadoopDefaults loader = new HiddenHadoopDefaults(thread.getContextClassLoader());
    thread.setContextClassLoader(loader);
    return loader;
  }

  private static boolean isConfigured(ClassLoader loader) {
    return loader.getResource("core-site.xml") != null
        || System.getProperties().stringPropertyNames().stream()
            .anyMatch(name -> name.startsWith("spark.") && !name.equals("spark.jars"));
  }

  @Override
  public @Nullable URL getResource(String name) {
    return hiding && name.endsWith("-default.xml") ? null : super.getResource(name);
  }

  @Override
  public void close() {
    hiding = false;
    Thread.currentThread().setContextClassLoader(getParent());
  }
}
