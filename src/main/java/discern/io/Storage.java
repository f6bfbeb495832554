package discern.io;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.internal.CallerEnvironment;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** The file systems that paths refer to. It travels to executors with its Hadoop settings. */
@Internal
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String SPARK_PREFIX = "spark.hadoop.";
  private static final Pattern URL = Pattern.compile("([a-zA-Z][\\w+.-]+):(?://([^/]*))?(/.*)?");

  /** A user and a password before the host, as opposed to a port and an @ in the path. */
  private static final Pattern PASSWORD = Pattern.compile("(?<=://)[^/:@\\[]*:(?!\\d*(/|$))[^@]*@");

  /** Each task gets a copy of its run's storage, and should not read Hadoop's XML again for it. */
  private static volatile Map.@Nullable Entry<Map<String, String>, Configuration> latest;

  private final Map<String, String> settings;

  private Storage(Map<String, String> settings) {
    this.settings = settings;
  }

  /** Hadoop's settings on the class path, with the {@code spark.hadoop.*} of spark-submit. */
  public static Storage fromEnvironment() {
    Map<String, String> settings = new HashMap<>();
    for (String name : System.getProperties().stringPropertyNames()) {
      if (name.startsWith(SPARK_PREFIX)) {
        settings.put(name.substring(SPARK_PREFIX.length()), System.getProperty(name));
      }
    }
    addAmazonVariables(settings, System.getenv());
    return new Storage(settings);
  }

  /** As Spark does for its own reads, so that the driver's keys reach the executors. */
  static void addAmazonVariables(Map<String, String> settings, Map<String, String> variables) {
    String key = variables.get("AWS_ACCESS_KEY_ID");
    String secret = variables.get("AWS_SECRET_ACCESS_KEY");
    if (key != null && secret != null && settings.putIfAbsent("fs.s3a.access.key", key) == null) {
      settings.put("fs.s3a.secret.key", secret);
      Optional.ofNullable(variables.get("AWS_SESSION_TOKEN"))
          .ifPresent(token -> settings.put("fs.s3a.session.token", token));
    }
    Optional.ofNullable(variables.get("AWS_ENDPOINT_URL"))
        .ifPresent(url -> settings.putIfAbsent("fs.s3a.endpoint", url));
  }

  /** A URL without the password that it may hold. */
  public static String withoutPassword(String url) {
    return PASSWORD.matcher(url).replaceAll("***@");
  }

  /** These settings. Hadoop's own defaults, a thousand of them, need not travel with each task. */
  public static Storage of(Configuration configuration) {
    Map<String, String> settings = new HashMap<>();
    for (Map.Entry<String, String> setting : configuration) {
      String[] sources = configuration.getPropertySources(setting.getKey());
      if (sources == null
          || sources.length != 1
          || !sources[0].matches("(core|hdfs|mapred|yarn)-default\\.xml")) {
        settings.put(setting.getKey(), setting.getValue());
      }
    }
    return new Storage(settings);
  }

  /** A URL, or a path on Hadoop's default file system, which is the local one unless set. */
  public Location locate(String path) {
    if (PASSWORD.matcher(path).find()) {
      throw new InputException(
          withoutPassword(path)
              + ": a password in a URL would be stored with the results. Give it in the environment or in Hadoop's settings; see docs/clusters.md.");
    }
    Matcher url = URL.matcher(path);
    if (url.matches()) {
      String inside = url.group(3) == null ? "/" : url.group(3);
      return new Location(this, new Path(url.group(1), url.group(2), inside).toUri());
    }
    // Reading Hadoop's XML takes longer than checking a study, so do it only if it can matter.
    boolean configured =
        settings.containsKey(FileSystem.FS_DEFAULT_NAME_KEY)
            || Thread.currentThread().getContextClassLoader().getResource("core-site.xml") != null;
    if (!configured || "file".equals(FileSystem.getDefaultUri(configuration()).getScheme())) {
      return local(path);
    }
    FileSystem remote = fileSystem(FileSystem.getDefaultUri(configuration()));
    return new Location(this, remote.makeQualified(new Path(null, null, path)).toUri());
  }

  /** A path on this machine. */
  public Location local(String path) {
    try {
      File file = CallerEnvironment.current().resolve(path);
      return new Location(this, new Path(LocalFiles.uriOf(file)).toUri());
    } catch (URISyntaxException e) {
      throw new InputException("'" + path + "' is not a path.", e);
    }
  }

  FileStore files(URI uri) {
    return "file".equals(uri.getScheme()) ? LocalFiles.INSTANCE : new HadoopFiles(fileSystem(uri));
  }

  private FileSystem fileSystem(URI uri) {
    try {
      return FileSystem.get(uri, configuration());
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          uri + ": cannot reach this file system (" + e.getMessage() + ").", e);
    } catch (RuntimeException | NoClassDefFoundError e) {
      if (!(e.getCause() instanceof ClassNotFoundException missing)) {
        throw e;
      }
      throw new InputException(
          "%s: the connector for %s:// is missing (%s). Add its jars with DISCERN_CLASSPATH, or with spark-submit's --packages; see docs/clusters.md."
              .formatted(uri, uri.getScheme(), missing.getMessage()),
          missing);
    }
  }

  private Configuration configuration() {
    Map.Entry<Map<String, String>, Configuration> known = latest;
    if (known != null && known.getKey().equals(settings)) {
      return known.getValue();
    }
    Configuration loaded = new Configuration();
    settings.forEach(loaded::set);
    latest = Map.entry(settings, loaded);
    return loaded;
  }
}
