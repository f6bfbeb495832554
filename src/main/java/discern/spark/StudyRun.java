package discern.spark;

import discern.config.InputException;
import discern.io.Location;
import discern.linalg.Backend;
import discern.results.Reduction;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.Tables;
import discern.results.report.Report;
import discern.results.state.Axes;
import discern.results.state.Claim;
import discern.results.state.Extension;
import discern.results.state.Fingerprint;
import discern.results.state.Manifest;
import discern.results.state.Merge;
import discern.study.Study;
import discern.study.protocol.MonteCarlo;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of a study into a folder, which computes the rows that the folder lacks. It holds the
 * folder until it is closed.
 */
public final class StudyRun implements AutoCloseable {
  /** A finished study keeps up to this many small parts; more are merged. */
  private static final int SMALL_PARTS = 64;

  private final Instant started = Instant.now();
  private final ResultFolder folder;
  private final Claim claim;
  private final Optional<Manifest> stored;
  private final Optional<RunRecord> earlier;
  private final Axes axes;
  private final Study study;
  private final Workspace workspace;
  private final List<Survey.Request> requests;
  private final Optional<Plan> simulated;

  /**
   * What a finished run leaves in memory.
   *
   * @param computed the rows that this run added
   * @param shortOfPrecision the points that had their most repetitions before their precision
   */
  public record Result(
      Plan plan, List<Summary> summaries, RunRecord record, long computed, int shortOfPrecision) {}

  /**
   * Claims the folder, and makes every check that needs no Spark: the files' presence, and all of a
   * simulation.
   */
  public StudyRun(Study asked, Location out, Backend.Choice blas) {
    this.folder = new ResultFolder(out);
    Manifest.requireUsable(folder);
    this.claim = Claim.take(folder);
    try {
      // Reading these first refuses a newer format before anything in it is touched.
      Optional<Manifest> manifest = Manifest.read(folder);
      this.earlier =
          out.child(ResultFolder.RECORD).exists()
              ? Optional.of(RunRecord.read(folder))
              : Optional.empty();
      Merge.recover(folder);
      folder.removeOrphans();
      this.stored = manifest.filter(m -> !folder.files(Tables.SCORES).isEmpty());
      this.axes = Axes.of(asked, folder, stored);
      this.study = axes.applyTo(asked);
      this.workspace = new Workspace(study, blas);
      this.requests = Survey.requests(study);
      boolean drawsAll =
          study.cells().stream().allMatch(cell -> cell.protocol() instanceof MonteCarlo);
      this.simulated =
          drawsAll ? Optional.of(Plan.of(workspace.study(), workspace.cache())) : Optional.empty();
      simulated.ifPresent(Tables::of);
    } catch (RuntimeException | Error e) {
      claim.close();
      throw e;
    }
  }

  /** Computes the missing rows, and then all that is derived from the rows. */
  public Result run(JavaSparkContext spark, Progress progress) {
    Broadcast<Workspace> shared = spark.broadcast(workspace);
    try {
      return complete(spark, shared, progress);
    } catch (Exception e) { // Spark throws a checked exception without declaring it.
      if (spark.sc().isStopped()) {
        throw resumable("Spark was stopped before the run had ended", e);
      }
      throw explain(e);
    } finally {
      // An interrupted thread cannot wait for Spark, whose cleaner then frees the broadcast.
      if (!spark.sc().isStopped() && !Thread.currentThread().isInterrupted()) {
        shared.unpersist();
      }
    }
  }

  private Result complete(JavaSparkContext spark, Broadcast<Workspace> shared, Progress progress) {
    Plan plan = simulated.orElseGet(() -> survey(spark, shared));
    Tables planned = Tables.of(plan);
    Store store = new Store(spark, folder, claim, axes);
    Store.Stock stock = store.takeStock(plan);
    long before = stock.ledger().rows();
    Manifest manifest = Extension.of(folder, plan, axes, stored, stock.ledger());
    Tables tables = new Tables(planned.axes(), manifest.measures());
    Schedule schedule = new Schedule(plan, stock.ledger());
    List<Block> blocks = schedule.start();

    manifest.write(folder, claim);
    Logbook logbook =
        new Logbook(spark, folder, claim, plan, manifest, started, stored.flatMap(m -> earlier));
    logbook.write(schedule.counts(), Set.of());
    folder.replaceFile(ResultFolder.STUDY, study.file().text());
    store.conform(stock, tables.scores());

    Dispatcher dispatcher =
        new Dispatcher(spark, new ScoreTask(shared, folder, claim.file(), tables), store, schedule);
    dispatcher.run(
        blocks,
        (share, finished, all) -> {
          progress.update(share, finished, all);
          if (logbook.isDue()) {
            logbook.write(schedule.counts(), dispatcher.libraries());
          }
        });
    store.compact(SMALL_PARTS, tables.scores());

    analyse(spark, shared, plan);
    claim.requireHeld();
    List<Summary> summaries =
        Aggregation.run(
            spark,
            folder,
            new Reduction(plan, tables, manifest.dependences(), manifest.trials()),
            plan,
            schedule.counts().finished());
    RunRecord record = logbook.write(schedule.counts(), dispatcher.libraries());
    Report.write(folder);
    return new Result(
        plan, summaries, record, record.rows().finished() - before, schedule.shortOfPrecision());
  }

  private Plan survey(JavaSparkContext spark, Broadcast<Workspace> shared) {
    List<Answer<List<Survey>>> answers =
        spark
            .parallelize(requests, requests.size())
            .map(
                request ->
                    Answer.of(() -> request.answer(shared.value().study(), shared.value().cache())))
            .collect();
    return new Plan(study, answers.stream().flatMap(answer -> answer.get().stream()).toList());
  }

  /** Runs the analyses, unless their tables are already those of this study and data. */
  private void analyse(JavaSparkContext spark, Broadcast<Workspace> shared, Plan plan) {
    List<String> names =
        study.cells().stream()
            .flatMap(cell -> cell.analyses().stream())
            .flatMap(analysis -> analysis.tables().keySet().stream())
            .distinct()
            .toList();
    if (names.isEmpty()) {
      return;
    }
    String inputs =
        Fingerprint.of(
            study.file().root().without("pipelines").without("name").canonical()
                + axes.columns()
                + plan.hashes()
                + RunRecord.productVersion());
    if (!folder.hasAnalysed(inputs) || names.stream().anyMatch(t -> folder.files(t).isEmpty())) {
      claim.requireHeld();
      folder.analyse(inputs, () -> Analyses.run(spark, shared, plan, folder));
    }
  }

  /** A lost claim shows as other faults; a fault of storage leaves the rows as they were. */
  private RuntimeException explain(Exception failure) {
    if (failure instanceof InterruptedException interrupt) {
      return Futures.interrupted(interrupt);
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException refusal) {
        claim.requireHeld();
        return refusal;
      }
      if (cause instanceof UncheckedIOException fault) {
        claim.requireHeld();
        return resumable(
            String.valueOf(fault.getMessage())
                .lines()
                .findFirst()
                .orElse("")
                .replaceAll("\\.$", ""),
            failure);
      }
    }
    return failure instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException("a task failed", failure);
  }

  private static UncheckedIOException resumable(String what, Exception failure) {
    return new UncheckedIOException(
        what + ". The rows stored so far are kept, and the same command resumes.",
        new IOException(failure));
  }

  @Override
  public void close() {
    claim.close();
  }
}
