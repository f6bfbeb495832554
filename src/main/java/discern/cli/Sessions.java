package discern.cli;

import discern.config.InputException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Starts Spark: embedded, or as spark-submit has set it up. */
final class Sessions {
  private static final String LOOPBACK = "127.0.0.1";

  private Sessions() {}

  static boolean isSubmitted() {
    return System.getProperty("spark.master") != null;
  }

  static JavaSparkContext start(String name, @Nullable String master) {
    SparkConf conf =
        new SparkConf().setAppName("discern " + name).set("spark.ui.showConsoleProgress", "false");
    if (master != null) {
      conf.setMaster(master);
    }
    conf.setIfMissing("spark.master", "local[*]");
    if (!conf.get("spark.master")
        .matches("local(\\[.*])?|local-cluster\\[.*]|yarn|(spark|k8s)://.+")) {
      throw new InputException(
          "--master "
              + conf.get("spark.master")
              + ": write local[N], local[*] or spark://HOST:PORT.");
    }
    if (conf.get("spark.master").startsWith("local")) {
      conf.setIfMissing("spark.driver.host", LOOPBACK)
          .setIfMissing("spark.driver.bindAddress", LOOPBACK)
          .setIfMissing("spark.ui.enabled", "false");
    } else if (!isSubmitted()) {
      conf.setJars(JavaSparkContext.jarOfClass(Sessions.class))
          .setIfMissing("spark.ui.enabled", "false");
    }
    return new JavaSparkContext(conf);
  }
}
