package discern.spark;

import discern.api.Internal;
import discern.data.internal.Caveat;
import discern.io.Location;
import discern.linalg.Backend;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.internal.derived.DataTables;
import discern.results.internal.derived.DerivedTables;
import discern.results.internal.inference.Inferences;
import discern.results.internal.inference.PlannedRows;
import discern.results.internal.inference.PointReducer;
import discern.results.internal.inference.ScoreWarnings;
import discern.results.internal.inference.TrustChecks;
import discern.results.internal.prose.WarningText;
import discern.results.report.Report;
import discern.results.state.KeptDefaults;
import discern.study.Study;
import discern.study.internal.audit.WarningRow;
import discern.study.run.Plan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * One run of a study into a folder, which computes the rows that the folder lacks. It holds the
 * folder until it is closed.
 */
@Internal
public final class StudyRun implements AutoCloseable {
  private final Instant started = Instant.now();
  private final Study asked;
  private final ClaimedFolder held;
  private final Planning planning;

  /**
   * What a finished run leaves in memory.
   *
   * @param computed the rows that this run added
   * @param shortOfPrecision the points that had their most repetitions before their precision
   */
  public record Result(
      Plan plan,
      List<Summary> summaries,
      RunRecord record,
      long computed,
      int shortOfPrecision,
      List<Summary> acrossSubjects) {
    public Result(
        Plan plan, List<Summary> summaries, RunRecord record, long computed, int shortOfPrecision) {
      this(plan, summaries, record, computed, shortOfPrecision, Summary.acrossSubjects(summaries));
    }
  }

  /**
   * Claims the folder, and makes every check that needs no Spark: the files' presence, the first
   * subject, and all of a simulation.
   */
  public StudyRun(Study asked, Location out, Backend.Choice blas) {
    this.asked = asked;
    this.held = ClaimedFolder.take(out, asked);
    try {
      this.planning = new Planning(asked, held, blas);
    } catch (RuntimeException | Error e) {
      held.close();
      throw e;
    }
  }

  /** Computes the missing rows, and then all that is derived from the rows. */
  public Result run(JavaSparkContext spark, Progress progress) {
    return run(spark, progress, notice -> {});
  }

  /**
   * As above; {@code warn} hears each warning that the study does not accept, as soon as it is
   * known.
   */
  public Result run(JavaSparkContext spark, Progress progress, Consumer<String> warn) {
    try {
      return complete(spark, planning.plan(spark), progress, warn);
    } catch (Exception e) { // Spark throws a checked exception without declaring it.
      if (spark.sc().isStopped()) {
        throw FailureMessages.resumable("Spark was stopped before the run had ended", e);
      }
      throw FailureMessages.explain(e, held.claim());
    } finally {
      // An interrupted thread cannot wait for Spark, whose cleaner then frees the broadcast.
      if (!spark.sc().isStopped() && !Thread.currentThread().isInterrupted()) {
        planning.release();
      }
    }
  }

  private Result complete(
      JavaSparkContext spark, Plan plan, Progress progress, Consumer<String> warn) {
    Sharing sharing = planning.sharing(spark);
    Broadcast<SharedTaskState> shared = sharing.state();
    List<WarningRow> warnings = new ArrayList<>();
    Consumer<List<WarningRow>> raise =
        more -> {
          warnings.addAll(more);
          WarningText.of(more, plan.accepted()).forEach(warn);
        };
    Scoring scoring = new Scoring(spark, sharing, held, plan, started);
    raise.accept(ofStudy(KeptDefaults.caveat(asked.file(), plan.study().file()).stream().toList()));
    raise.accept(plan.warnings());
    DerivedTables.writeWarnings(warnings, plan.study(), held.folder());
    scoring.run(progress);
    raise.accept(AnalysisRunner.update(spark, shared, plan, held));
    raise.accept(ofStudy(held.caveats()));

    PlannedRows planned = PlannedRows.of(plan, scoring.repetitions());
    Inferences inferences =
        Aggregation.run(
            spark,
            held.folder(),
            new PointReducer(plan, scoring.tables(), planned),
            plan,
            scoring.rows(),
            new PermutationRunner(plan, planned, held).run(spark, shared, progress));
    raise.accept(ScoreWarnings.of(inferences));
    held.claim().requireHeld();
    DataTables.write(plan, planning.portraits(), scoring.tables(), held.folder());
    DerivedTables.write(inferences, new TrustChecks(warnings, scoring.rows()), held.folder());
    RunRecord record = scoring.record();
    Report.write(held.folder());
    return new Result(
        plan,
        inferences.summaries(),
        record,
        scoring.computed(),
        scoring.shortOfPrecision(),
        inferences.acrossSubjects());
  }

  private static List<WarningRow> ofStudy(List<Caveat> caveats) {
    return caveats.stream().map(caveat -> WarningRow.of(caveat, null)).toList();
  }

  @Override
  public void close() {
    held.close();
  }
}
