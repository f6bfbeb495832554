package discern.spark;

import discern.io.Storage;
import discern.results.RunRecord;
import discern.results.internal.CodeHashes;
import discern.results.state.Manifest;
import discern.study.Study;
import discern.study.run.Plan;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaSparkContext;

/** Keeps {@code run.json} up to date during a run, carrying on from the runs before it. */
final class RunRecordWriter {
  private static final Duration INTERVAL = Duration.ofSeconds(30);

  private final JavaSparkContext spark;
  private final ClaimedFolder held;
  private final Study study;
  private final List<RunRecord.Dropped> dropped;
  private final Manifest manifest;
  private final Instant started;
  private final Optional<RunRecord> earlier;
  private final Map<String, String> environment = new TreeMap<>();
  private Instant written;

  RunRecordWriter(
      JavaSparkContext spark, ClaimedFolder held, Plan plan, Manifest manifest, Instant started) {
    this.spark = spark;
    this.held = held;
    this.study = plan.study();
    this.dropped = RunRecord.Dropped.of(plan);
    this.manifest = manifest;
    this.started = started;
    this.written = started;
    this.earlier = held.earlier();
    earlier.ifPresent(record -> environment.putAll(record.environment()));
    environment.putAll(study.cell(0).settings().catalogue().environment());
  }

  /** Whether it is time to write again. */
  boolean isDue() {
    return Instant.now().isAfter(written.plus(INTERVAL));
  }

  /** {@code libraries} have computed this run's rows, and are none as long as it has none. */
  RunRecord write(RunRecord.Counts counts, Set<String> libraries, Map<String, Long> versions) {
    written = Instant.now();
    Set<String> all = new TreeSet<>(libraries);
    earlier.ifPresent(record -> Collections.addAll(all, record.blas().split(", ", -1)));
    all.remove("");
    if (all.isEmpty() && counts.finished() > 0) {
      all.add("unknown");
    } else if (all.size() > 1) {
      all.remove("unknown");
    }
    long milliseconds =
        Math.round(1000 * earlier.map(RunRecord::seconds).orElse(0.0))
            + (libraries.isEmpty() ? 0 : Duration.between(started, written).toMillis());
    RunRecord record =
        new RunRecord(
            RunRecord.FORMAT_VERSION,
            study.name(),
            RunRecord.productVersion(),
            spark.version(),
            System.getProperty("java.version"),
            String.join(", ", all),
            Storage.withoutPassword(spark.master()),
            earlier.map(RunRecord::started).orElse(started.toString()),
            milliseconds / 1000.0,
            study.file().dataRoot().toString(),
            manifest.dataHashes(),
            CodeHashes.latest(manifest.codeHashes(), study.cell(0).settings().catalogue()),
            dropped,
            counts,
            versions,
            environment);
    held.claim().requireHeld();
    record.write(held.folder());
    return record;
  }
}
