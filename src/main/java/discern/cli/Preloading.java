package discern.cli;

import discern.io.Storage;
import discern.io.parquet.Column;
import discern.io.parquet.TableWriter;
import discern.linalg.Backend;
import discern.results.RunRecord;
import discern.results.VersionedJson;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.hadoop.util.ShutdownHookManager;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/**
 * Has another core load the libraries that a run is about to need. Most of a small study's time
 * goes on their first use. Nothing here changes a result.
 */
final class Preloading {
  private static final ExecutorService THREAD =
      Executors.newSingleThreadExecutor(
          steps -> {
            Thread thread = new Thread(steps, "discern-preloading");
            thread.setDaemon(true);
            thread.setContextClassLoader(Preloading.class.getClassLoader());
            return thread;
          });

  private static @Nullable CompletableFuture<Void> sparkSettings;

  private Preloading() {}

  /** Loads Spark's settings, JSON and Parquet, while the study is checked. Spark is not started. */
  static synchronized void beforeSpark() {
    if (sparkSettings == null && !SparkSessions.isSubmitted()) {
      sparkSettings = CompletableFuture.runAsync(quietly(Preloading::sparkSettings), THREAD);
      THREAD.execute(quietly(() -> VersionedJson.text(new RunRecord.Counts(0, 0, 0))));
      THREAD.execute(quietly(Preloading::parquet));
    }
  }

  /** Loads the BLAS that the run has chosen, while Spark starts. */
  static synchronized void besideSpark() {
    if (sparkSettings != null) {
      // Spark's classes initialize each other in circles, so two threads in them could deadlock.
      sparkSettings.join();
      THREAD.execute(quietly(Backend::name));
    }
  }

  private static void sparkSettings() {
    // This stays open, so that the thread of Hadoop's shutdown hook inherits it.
    HiddenHadoopDefaults.fromThisThread();
    new SparkConf().set("spark.app.name", "");
    ShutdownHookManager.get();
    try {
      UserGroupInformation.getCurrentUser();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void parquet() {
    TableWriter.write(
        Storage.fromEnvironment().local(ProcessBuilder.Redirect.DISCARD.file().getPath()),
        List.of(Column.text("a"), Column.integer("b"), Column.real("c")),
        List.of(List.of("", 0, 0.0)));
  }

  private static Runnable quietly(Runnable step) {
    return () -> {
      try {
        step.run();
      } catch (RuntimeException | LinkageError e) {
        // The run meets this fault again if it matters, and reports it.
      }
    };
  }
}
