package discern.spark;

import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.internal.verify.PartVerifier;
import discern.results.state.Axes;
import discern.results.state.Extension;
import discern.results.state.Manifest;
import discern.results.state.Pending;
import discern.results.state.Stock;
import discern.study.run.Plan;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaSparkContext;

/** Computes and stores the rows of scores that a plan has and its result folder lacks. */
final class Scoring implements Dispatcher.Sink {
  private final JavaSparkContext spark;
  private final Sharing sharing;
  private final ClaimedFolder held;
  private final Plan plan;
  private final Tables tables;
  private final RowStore store;
  private final Publisher publisher;
  private final ScoreTask task;
  private final RunRecordWriter runRecord;
  private final Set<String> libraries = new TreeSet<>();
  private final Map<String, Long> versions;
  private Manifest manifest;
  private Schedule schedule;
  private List<RepetitionBlock> missing;
  private long computed;

  /**
   * Joins the plan to the stored rows, or refuses it. Then sets aside the rows that are damaged or
   * outdated, and records what is about to be computed.
   */
  Scoring(JavaSparkContext spark, Sharing sharing, ClaimedFolder held, Plan plan, Instant started) {
    this.spark = spark;
    this.sharing = sharing;
    this.held = held;
    this.plan = plan;
    ResultFolder folder = held.folder();
    Axes axes = held.axes();
    Tables planned = Tables.of(plan);
    store = new RowStore(new Tasks(spark), folder, held.claim(), axes);
    publisher = new Publisher(store.tasks(), Pending.of(folder), held.claim());
    publisher.resume();
    PartVerifier verifier = new PartVerifier(plan, axes, held.stored());
    Stock stock = store.readStock(verifier);
    Manifest joined = Extension.of(folder, plan, axes, held.stored(), stock.ledger());
    StoredPredictions predictions = new StoredPredictions(store, folder, axes, stock);
    tables = new Tables(planned.axes(), joined.measures(), predictions.classScores(planned));
    task = new ScoreTask(sharing.state(), Pending.of(folder), held.claim().file(), tables);

    held.caveats()
        .addAll(
            stock.repair(
                folder, held.claim(), held.earlier().map(run -> run.rows().finished()).orElse(0L)));
    StoredRowCheck rowCheck =
        new StoredRowCheck(
            plan, store, stock, held.stored().map(stored -> stored.cellsBy(axes)).orElse(Map.of()));
    rowCheck.run(task, sharing, axes);
    held.caveats().addAll(rowCheck.caveats());
    if (rowCheck.withdrew()) {
      stock = store.readStock(verifier);
    }
    manifest = joined.withChecked(rowCheck.confirmed());
    versions = stock.versions();
    schedule = new Schedule(plan, stock.ledger());
    missing = schedule.start();

    manifest.write(folder, held.claim());
    runRecord = new RunRecordWriter(spark, held, plan, manifest, started);
    runRecord.write(schedule.counts(), libraries, versions);
    folder.replaceFile(ResultFolder.STUDY, plan.study().file().text());
    store.conform(stock, tables.scores());
    predictions.conform(stock, plan, task);
  }

  /** Computes the metrics that stored rows lack, and then the missing rows. */
  void run(Progress progress) {
    AddedMetrics addedMetrics = new AddedMetrics(plan, store, held, manifest);
    if (addedMetrics.isNeeded()) {
      addedMetrics.run(spark, task, sharing, progress);
      computed += addedMetrics.refitted();
      manifest = addedMetrics.noteIn(manifest);
      manifest.write(held.folder(), held.claim());
      // A precision is judged by the new values too.
      schedule =
          new Schedule(
              plan,
              store.readStock(new PartVerifier(plan, held.axes(), Optional.of(manifest))).ledger());
      missing = schedule.start();
    }
    sharing.sums(missing);
    new Dispatcher(spark, task, this)
        .run(
            missing,
            (share, finished, all) -> {
              progress.update(share, finished, all);
              if (runRecord.isDue()) {
                record();
              }
            });
    publisher.finish();
  }

  @Override
  public void commit(ScoreTask.Done done) {
    publisher.commit(done.part());
  }

  @Override
  public List<RepetitionBlock> advance(ScoreTask.Done done) {
    libraries.add(done.blas());
    computed += done.ledger().rows();
    versions.merge(RunRecord.productVersion(), done.ledger().rows(), Long::sum);
    return schedule.advance(done.ledger());
  }

  @Override
  public Optional<Runnable> chore() {
    return publisher.due();
  }

  /** Writes {@code run.json} as things stand. It counts no row that a reader cannot see. */
  RunRecord record() {
    RunRecord.Counts all = schedule.counts();
    long seen = Math.max(0, all.finished() - publisher.hiddenRows());
    return runRecord.write(
        new RunRecord.Counts(all.planned(), seen, Math.min(seen, all.failed())),
        libraries,
        versions);
  }

  Tables tables() {
    return tables;
  }

  long rows() {
    return schedule.counts().finished();
  }

  /** The rows that this run has added, or fitted again for a new metric. */
  long computed() {
    return computed;
  }

  int shortOfPrecision() {
    return schedule.shortOfPrecision();
  }

  /** For each planned point, the repetitions that a run into an empty folder would end with. */
  Map<Point, Integer> repetitions() {
    return schedule.repetitions();
  }
}
