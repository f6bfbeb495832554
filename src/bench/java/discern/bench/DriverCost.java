package discern.bench;

import discern.config.Declaration;
import discern.config.Settings;
import discern.data.Epochs;
import discern.model.Classifier;
import discern.model.ClassifierPlugin;
import discern.spark.StudyJob;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;

/**
 * Measures the processor time that a task costs the driver and an executor. Its fits only sleep, so
 * that a small machine can stand for hundreds of cores. The arguments are the cores, the seconds,
 * and a new result folder.
 */
public final class DriverCost implements ClassifierPlugin {
  private static final long NANOS_PER_FIT = 500_000_000;
  private static final String STUDY =
      """
      data: {simulate: covariate, variables: 1}
      protocol: {type: monte-carlo, train-sizes: [10], repetitions: %d}
      pipelines: {asleep: [discern.bench.DriverCost]}
      """;

  @Override
  public Declaration declaration() {
    return Declaration.of("asleep", "Sleeps, and then scores by the first feature.");
  }

  @Override
  public Classifier configure(Settings settings) {
    return training -> {
      LockSupport.parkNanos(NANOS_PER_FIT);
      return Epochs::features;
    };
  }

  public static void main(String[] args) throws IOException {
    int cores = Integer.parseInt(args[0]);
    long fits = cores * TimeUnit.SECONDS.toNanos(Long.parseLong(args[1])) / NANOS_PER_FIT;
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[" + cores + "]")
            .config("spark.ui.enabled", false)
            .getOrCreate()) {
      spark.sparkContext().setLogLevel("WARN");
      spark.sparkContext().addSparkListener(new Meter(4 * cores));
      StudyJob.fromYaml(STUDY.formatted(fits)).run(spark, args[2]);
    }
  }

  /** Prints what each kind of thread has used per task, after every so many tasks. */
  private static final class Meter extends SparkListener {
    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final Map<Long, Long> before = new HashMap<>();
    private final int every;
    private int tasks;
    private long since = System.nanoTime();

    Meter(int every) {
      this.every = every;
    }

    @Override
    public void onTaskEnd(SparkListenerTaskEnd end) {
      if (++tasks % every != 0) {
        return;
      }
      Map<String, Double> used = new TreeMap<>();
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        long now = threads.getThreadCpuTime(thread.getId());
        long nanos = now - before.getOrDefault(thread.getId(), 0L);
        before.put(thread.getId(), now);
        used.merge(
            thread.getName().replaceAll("[-\\d]+$| for task.*", ""),
            nanos / 1e6 / every,
            Double::sum);
      }
      System.out.printf(
          "%d tasks in %.1f s; ms per task:%n", every, (System.nanoTime() - since) / 1e9);
      used.forEach(
          (name, millis) -> {
            if (millis >= 0.05) {
              System.out.printf("%8.2f %s%n", millis, name);
            }
          });
      since = System.nanoTime();
    }
  }
}
