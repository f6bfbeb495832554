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
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.SparkConf;
import org.apache.spark.rdd.RDDOperationScope;
import org.jspecify.annotations.Nullable;

/**
 * Has another core load the libraries that a run is about to need. Most of a small study's time
 * goes on their first use. Each stage runs once in a process, and changes no result.
 */
final class Preloading {
  private static @Nullable CompletableFuture<Void> beforeSpark;
  private static @Nullable CompletableFuture<Void> besideSpark;

  private Preloading() {}

  /** Loads Spark's settings, while the data is checked. This does not start Spark. */
  static synchronized void beforeSpark() {
    if (beforeSpark == null && !SparkSessions.isSubmitted()) {
      beforeSpark =
          inBackground(() -> new SparkConf().set("spark.app.name", ""), Preloading::hadoopUser);
    }
  }

  /** Loads what the tasks and the tables need, while Spark starts. */
  static synchronized void besideSpark() {
    if (beforeSpark != null && besideSpark == null) {
      // Spark's classes initialize each other in circles, so two threads in them could deadlock.
      beforeSpark.join();
      besideSpark =
          inBackground(
              () -> VersionedJson.text(new RunRecord.Counts(0, 0, 0)),
              Preloading::parquet,
              Preloading::jobNames,
              Backend::name);
    }
  }

  private static void hadoopUser() {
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

  /** Spark describes each job in JSON. */
  private static void jobNames() {
    RDDOperationScope.fromJson(new RDDOperationScope("", scala.Option.empty(), "").toJson());
  }

  private static CompletableFuture<Void> inBackground(Runnable... steps) {
    return CompletableFuture.runAsync(
        () -> {
          for (Runnable step : steps) {
            try {
              step.run();
            } catch (RuntimeException | LinkageError e) {
              // The run meets this fault again if it matters, and reports it.
            }
          }
        },
        all -> {
          Thread thread = new Thread(all, "discern-preloading");
          thread.setDaemon(true);
          thread.start();
        });
  }
}
