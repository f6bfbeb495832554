package discern.cli;

import discern.config.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.jar.JarFile;

/** The jars of {@code --jars}, made visible to the driver, local tasks and executors. */
final class UserJars {
  private static final String PROPERTY = "spark.jars";

  private UserJars() {}

  /** Runs a command with the jars in reach, and leaves the thread and the JVM as they were. */
  static int around(List<String> names, IntSupplier command) {
    List<Path> jars = names.stream().filter(n -> !n.isBlank()).map(UserJars::checked).toList();
    if (jars.isEmpty()) {
      return command.getAsInt();
    }
    Thread thread = Thread.currentThread();
    ClassLoader outer = thread.getContextClassLoader();
    String submitted = System.getProperty(PROPERTY);
    List<String> shipped = new ArrayList<>();
    if (submitted != null && !submitted.isEmpty()) {
      shipped.add(submitted);
    }
    // Spark splits the list at commas, and a folder on the way to a jar may have one in its name.
    jars.forEach(jar -> shipped.add(jar.toUri().toString().replace(",", "%2C")));
    try (URLClassLoader loader = new URLClassLoader(urls(jars), outer)) {
      thread.setContextClassLoader(loader);
      System.setProperty(PROPERTY, String.join(",", shipped));
      return command.getAsInt();
    } catch (IOException e) {
      throw new UncheckedIOException("--jars: " + e.getMessage(), e);
    } finally {
      thread.setContextClassLoader(outer);
      if (submitted == null) {
        System.clearProperty(PROPERTY);
      } else {
        System.setProperty(PROPERTY, submitted);
      }
    }
  }

  private static URL[] urls(List<Path> jars) throws IOException {
    URL[] urls = new URL[jars.size()];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = jars.get(i).toUri().toURL();
    }
    return urls;
  }

  private static Path checked(String name) {
    Path path;
    try {
      path = name.startsWith("file:") ? Path.of(URI.create(name)) : Path.of(name);
    } catch (IllegalArgumentException e) {
      throw new InputException("--jars " + name + ": this is not the path of a file.", e);
    }
    if (!Files.exists(path)) {
      String advice =
          name.matches("(?!file:)\\w+://.*")
              ? " For a jar that is not on this machine, use spark-submit's own --jars."
              : "";
      throw new InputException("--jars " + name + ": no such file." + advice);
    }
    try {
      new JarFile(path.toFile()).close();
    } catch (IOException e) {
      throw new InputException("--jars " + name + ": this is not a readable jar file.", e);
    }
    return path.toAbsolutePath();
  }
}
