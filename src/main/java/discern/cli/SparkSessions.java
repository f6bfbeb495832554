package discern.cli;

import discern.config.InputException;
import discern.io.Location;
import discern.io.Storage;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Starts Spark: embedded, or as spark-submit has set it up. */
final class SparkSessions {
  private static final String LOOPBACK = "127.0.0.1";
  private static final String MASTER = "spark.master";
  private static final String ALL_CORES = "local[*]";

  private SparkSessions() {}

  static boolean isSubmitted() {
    return System.getProperty(MASTER) != null;
  }

  /** Whether spark-submit has put the driver on a machine of the cluster. */
  static boolean isInCluster() {
    return "cluster".equals(System.getProperty("spark.submit.deployMode")) || isInPod();
  }

  /** Kubernetes starts the driver's pod with a second spark-submit, in client mode. */
  private static boolean isInPod() {
    return Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  /** Whether this is the driver in a container of YARN's. */
  static boolean isInYarn() {
    return isInCluster() && System.getProperty(MASTER, "").equals("yarn");
  }

  /** Refuses a {@code --master} that is none, or that would overrule spark-submit's. */
  static void requireValid(String master) {
    if (!master.matches(
        "local(\\[(\\*|[1-9]\\d{0,5})(\\s*,\\s*\\d{1,6})?])?|local-cluster\\[.*]|yarn|(spark|k8s)://.+")) {
      throw new InputException(
          "--master " + master + ": write local[N], local[*] or spark://HOST:PORT.");
    }
    String submitted = System.getProperty(MASTER, ALL_CORES);
    if (!submitted.equals(ALL_CORES) && !submitted.equals(master)) {
      throw new InputException(
          "--master "
              + master
              + ": spark-submit has already chosen "
              + submitted
              + ". Give only one.");
    }
  }

  /** Whether Spark's tasks run in this process. Null is the default master. */
  static boolean isEmbedded(@Nullable String master) {
    return (master != null ? master : System.getProperty(MASTER, ALL_CORES))
        .matches("local(\\[.*)?");
  }

  /** Does some work on Spark, which is started for it unless the engine keeps a session. */
  static <T> T use(String name, @Nullable String master, Function<JavaSparkContext, T> work) {
    if (EngineServer.isServing()) {
      return KeptSession.use(name, master, work);
    }
    try (JavaSparkContext spark = start(name, master)) {
      return work.apply(withPlainJobs(spark));
    }
  }

  /**
   * Stops this thread's jobs from being described for Spark's web page, if there is none. That
   * takes JSON and a stack trace for each operation.
   */
  static JavaSparkContext withPlainJobs(JavaSparkContext spark) {
    if (isPrivate(spark.master()) && spark.sc().uiWebUrl().isEmpty()) {
      spark.setLocalProperty("spark.rdd.scope.noOverride", "true");
      spark.setLocalProperty("callSite.short", "discern");
      spark.setLocalProperty("callSite.long", "discern");
    }
    return spark;
  }

  /** Whether Spark is this process's own affair: nothing leaves it, and nobody else set it up. */
  private static boolean isPrivate(@Nullable String master) {
    return isEmbedded(master) && !isSubmitted();
  }

  @SuppressWarnings("try") // The defaults are hidden for as long as the block runs.
  private static JavaSparkContext startPrivate(SparkConf conf) {
    Stream.of(
            "spark.broadcast.compress",
            "spark.metrics.staticSources.enabled",
            "spark.metrics.appStatusSource.enabled",
            "spark.metrics.executorMetricsSource.enabled")
        .forEach(key -> conf.setIfMissing(key, "false"));
    try (HiddenHadoopDefaults hidden = HiddenHadoopDefaults.fromThisThread()) {
      SparkContext spark = new SparkContext(conf);
      if (spark.uiWebUrl().isEmpty()) {
        // It keeps the history of jobs and tasks for the web page.
        spark.removeSparkListener(spark.statusStore().listener().get());
      }
      return new JavaSparkContext(spark);
    }
  }

  static JavaSparkContext start(String name, @Nullable String master) {
    Preloading.besideSpark();
    SparkConf conf = new SparkConf().set("spark.ui.showConsoleProgress", "false");
    // Without --name, spark-submit names the application after its main class or its jar.
    String given = conf.get("spark.app.name", Main.class.getName());
    if (given.equals(Main.class.getName()) || given.endsWith(".jar")) {
      conf.setAppName("discern " + name);
    }
    conf.setMaster(master != null ? master : conf.get(MASTER, ALL_CORES));
    boolean local = conf.get(MASTER).startsWith("local");
    if (local) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK);
    }
    if (isEmbedded(master) && File.separatorChar == '\\') {
      // The tasks see the jars already, and Spark would copy them with Hadoop's native code.
      conf.remove("spark.jars");
    }
    if (local || !isSubmitted()) {
      conf.setIfMissing("spark.ui.enabled", "false");
    }
    if (!isSubmitted() && !isEmbedded(master)) {
      conf.setJars(
          Stream.concat(
                  Arrays.stream(JavaSparkContext.jarOfClass(SparkSessions.class)),
                  Arrays.stream(conf.get("spark.jars", "").split(",", -1)))
              .filter(jar -> !jar.isEmpty())
              .toArray(String[]::new));
    }
    try {
      return isPrivate(master) ? startPrivate(conf) : new JavaSparkContext(conf);
    } catch (UnsupportedOperationException e) {
      // Its Hadoop calls Subject.getSubject, which Java 23 and later refuse.
      if (!String.valueOf(e.getMessage()).contains("getSubject")) {
        throw e;
      }
      throw new InputException(
          "This Spark cannot run on Java "
              + Runtime.version().feature()
              + ". Install Java 17 or 21, and set JAVA_HOME to it.",
          e);
    }
  }

  /** Spark for a command that gives it no work, and so waits for no executor. */
  static JavaSparkContext startIdle() {
    return new JavaSparkContext(
        new SparkConf()
            .set("spark.executor.instances", "1")
            .set("spark.dynamicAllocation.enabled", "false")
            .set("spark.scheduler.minRegisteredResourcesRatio", "0")
            .set("spark.ui.enabled", "false"));
  }

  /** The folder of {@code --out}, or a refusal if it would vanish with the driver. */
  static Location lastingFolder(Storage storage, String path) {
    Location folder = storage.locate(path);
    if (isInCluster()
        && folder.uri().equals(storage.local(path).uri())
        && !new File(path).isAbsolute()) {
      throw new InputException(
          path
              + ": in cluster mode this would be in the driver's scratch folder. With --out, name a shared folder by its full path or URL.");
    }
    boolean inContainer =
        isInYarn()
            || (isInCluster() && (isInPod() || System.getProperty(MASTER, "").startsWith("k8s")));
    if (inContainer
        && "file".equals(folder.uri().getScheme())
        && !SharedMounts.isShared(Path.of(folder.toString()), System.getProperties())) {
      throw new InputException(
          path
              + ": in cluster mode this is on the driver's own disk, and would vanish with the driver. With --out, name a folder on HDFS, an object store or a shared mount. If all machines do share this one, add --conf "
              + SharedMounts.VOUCHED
              + "=true.");
    }
    return folder;
  }
}
