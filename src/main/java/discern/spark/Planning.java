package discern.spark;

import discern.config.InputException;
import discern.linalg.Backend;
import discern.results.Tables;
import discern.results.state.KeptDefaults;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.internal.Defaults;
import discern.study.run.Look;
import discern.study.run.Plan;
import discern.study.run.Portrait;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Makes a run's {@link Plan}, and decides which release's defaults apply in its result folder. */
final class Planning {
  private final ClaimedFolder held;
  private final Backend.Choice blas;
  private final KeptDefaults defaults;
  private SharedTaskState state;
  private final Optional<Plan> drawn;
  private @Nullable Broadcast<SharedTaskState> shared;
  private List<Portrait> portraits = List.of();

  /** Makes every check that needs no Spark: the files' presence, and all of a Monte-Carlo study. */
  Planning(Study asked, ClaimedFolder held, Backend.Choice blas) {
    this.held = held;
    this.blas = blas;
    this.defaults = new KeptDefaults(held.folder(), held.stored());
    StudyFile file = defaults.applyTo(asked.file());
    this.state =
        new SharedTaskState(
            held.axes().applyTo(file.equals(asked.file()) ? asked : Study.of(file)), blas);
    Study study = state.study();
    study.cells().forEach(Cell::subjects);
    boolean drawsAll = study.cells().stream().allMatch(cell -> cell.protocol().drawsData());
    this.drawn = drawsAll ? Optional.of(Plan.of(study, state.cache())) : Optional.empty();
    drawn.ifPresent(Tables::of);
  }

  /** The plan, for which the executors read each subject's data. */
  Plan plan(JavaSparkContext spark) {
    if (drawn.isPresent() || !defaults.isOpen()) {
      return drawn.orElseGet(() -> survey(spark));
    }
    try {
      Plan plan = survey(spark);
      if (plan.surveys().stream().noneMatch(survey -> survey.audit().usesNewDefault())) {
        return plan;
      }
    } catch (InputException perhapsByANewDefault) {
      // Any other cause refuses the study again below.
    }
    release();
    StudyFile released = defaults.with(Defaults.FIRST_RELEASE, state.study().file());
    state = new SharedTaskState(held.axes().applyTo(Study.of(released)), blas);
    return survey(spark);
  }

  /** What the tasks of the {@link #plan} share. */
  Broadcast<SharedTaskState> shared(JavaSparkContext spark) {
    if (shared == null) {
      shared = spark.broadcast(state);
    }
    return shared;
  }

  void release() {
    workspace.dropCache();
    if (shared != null) {
      shared.unpersist();
      shared = null;
    }
  }

  /**
   * Those of the subjects of the {@link #plan}. They are no part of it, since it is sent to the
   * tasks.
   */
  List<Portrait> portraits() {
    return portraits;
  }

  private Plan survey(JavaSparkContext spark) {
    Broadcast<SharedTaskState> own = shared(spark);
    List<Look.Errand> errands = Look.errands(state.study());
    Look look =
        Look.of(
            new Tasks(spark)
                .each(errands, errand -> errand.run(own.value().study(), own.value().cache())));
    portraits = look.portraits();
    return new Plan(state.study(), look.surveys());
  }
}
