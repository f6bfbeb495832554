package discern.spark;

import discern.config.InputException;
import discern.linalg.Backend;
import discern.results.Tables;
import discern.results.state.KeptDefaults;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.run.Look;
import discern.study.run.Plan;
import discern.study.run.Portrait;
import discern.study.run.Survey;
import discern.study.run.internal.SharedWork;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Makes a run's {@link Plan}, and decides which release's defaults apply in its result folder. */
final class Planning {
  private final ClaimedFolder held;
  private final Backend.Choice blas;
  private final KeptDefaults defaults;
  private SharedTaskState state;
  private @Nullable Plan known;
  private @Nullable Look first;
  private @Nullable Sharing sharing;
  private List<Portrait> portraits = List.of();

  /**
   * Makes every check that needs no Spark: the files' presence, the first subject, and all of a
   * Monte-Carlo study.
   */
  Planning(Study asked, ClaimedFolder held, Backend.Choice blas) {
    this.held = held;
    this.blas = blas;
    this.defaults = new KeptDefaults(held.folder(), held.stored());
    StudyFile file = defaults.applyTo(asked.file());
    this.state =
        new SharedTaskState(
            held.axes().applyTo(file.equals(asked.file()) ? asked : Study.of(file)), blas);
    try {
      state.study().cells().forEach(Cell::subjects);
    } catch (InputException perhapsByANewDefault) {
      if (!defaults.isOpen()) {
        throw perhapsByANewDefault;
      }
      keepOldDefaults();
    }
    Study study = state.study();
    if (study.cells().stream().allMatch(cell -> cell.protocol().drawsData())) {
      known = Plan.of(study, state.cache());
    } else if (!defaults.isOpen() && readsOnDriver(study)) {
      checkFirstSubject(study);
    }
    if (known != null) {
      Tables.of(known);
    }
  }

  /**
   * Whether the driver reads the first subject: so that a fault is found before Spark starts, or to
   * save a job where there is no other subject. The driver of a cluster may lack the memory.
   */
  private static boolean readsOnDriver(Study study) {
    SparkEnv running = SparkEnv.get();
    return running == null
        ? System.getProperty("spark.master", "local").startsWith("local")
        : running.conf().get("spark.master").matches("local(\\[.*)?")
            && Look.errands(study).size() == 1;
  }

  /** Surveys the first subject. If that would take all others too, it only reads that one. */
  private void checkFirstSubject(Study study) {
    List<Look.Errand> errands = Look.errands(study);
    Survey.Request request = errands.get(0).request();
    if (errands.size() > 1
        && request.cells().stream().map(study::cell).anyMatch(SharedWork::concerns)) {
      Cell cell = study.cell(request.cells().get(0));
      try {
        cell.source().load(request.subject(), cell.key());
      } catch (InputException refusal) {
        throw cell.naming(refusal);
      }
      return;
    }
    first = errands.get(0).run(study, state.cache());
    if (errands.size() == 1) {
      known = planOf(first);
    }
  }

  /** The plan, for which the executors read each subject's data. */
  Plan plan(JavaSparkContext spark) {
    if (known != null) {
      return known;
    }
    if (!defaults.isOpen()) {
      return survey(spark);
    }
    try {
      Plan plan = survey(spark);
      if (plan.surveys().stream().noneMatch(survey -> defaults.differFor(survey.audit()))) {
        return plan;
      }
    } catch (InputException perhapsByANewDefault) {
      // Any other cause refuses the study again below.
    }
    release();
    keepOldDefaults();
    return survey(spark);
  }

  private void keepOldDefaults() {
    StudyFile released = defaults.with(state.study().file());
    state = new SharedTaskState(held.axes().applyTo(Study.of(released)), blas);
    state.study().cells().forEach(Cell::subjects);
  }

  /** What the tasks of the {@link #plan} share. */
  Sharing sharing(JavaSparkContext spark) {
    if (sharing == null) {
      if (!spark.isLocal()) {
        state.shareThrough(SharedFiles.in(held));
      }
      sharing = new Sharing(new Tasks(spark), spark.broadcast(state));
    }
    return sharing;
  }

  void release() {
    state.dropCache();
    if (sharing != null) {
      sharing.state().unpersist();
      sharing = null;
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
    Sharing common = sharing(spark);
    Broadcast<SharedTaskState> own = common.state();
    List<Look.Errand> errands = Look.errands(state.study());
    List<Look> looks = new ArrayList<>(Stream.ofNullable(first).toList());
    List<Look.Errand> open = errands.subList(looks.size(), errands.size());
    common.profiles(open.stream().map(Look.Errand::request).toList());
    looks.addAll(
        new Tasks(spark)
            .each(
                open,
                errand -> errand.run(own.value().study(), own.value().cache()),
                errand -> common.readerOf(errand.request())));
    return planOf(Look.of(looks));
  }

  private Plan planOf(Look look) {
    portraits = look.portraits();
    return new Plan(state.study(), look.surveys());
  }
}
