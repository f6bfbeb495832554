package discern.spark;

import discern.io.Location;
import discern.linalg.Backend;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Summary;
import discern.results.Tables;
import discern.study.Cell;
import discern.study.Study;
import discern.study.protocol.MonteCarlo;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/** One run of a study into a folder. */
public final class StudyRun {
  private final Study study;
  private final ResultFolder folder;
  private final Workspace workspace;
  private final Instant started = Instant.now();
  private final List<Survey.Request> requests;
  private final Optional<Plan> simulated;

  /** What a finished run leaves in memory. */
  public record Result(Plan plan, List<Summary> summaries, RunRecord record) {}

  /**
   * Makes every check that needs no Spark: the folder, the files' presence, and all of a
   * simulation.
   */
  public StudyRun(Study study, Location out, Backend.Choice blas) {
    this.study = study;
    this.folder = new ResultFolder(out);
    this.workspace = new Workspace(study, blas);
    folder.requireUnused();
    this.requests = Survey.requests(study);
    boolean drawsAll =
        study.cells().stream().allMatch(cell -> cell.protocol() instanceof MonteCarlo);
    this.simulated =
        drawsAll ? Optional.of(Plan.of(workspace.study(), workspace.cache())) : Optional.empty();
    simulated.ifPresent(Tables::of);
  }

  public Result run(JavaSparkContext spark, Progress progress) {
    Broadcast<Workspace> shared = spark.broadcast(workspace);
    try {
      Plan plan = simulated.orElseGet(() -> survey(spark, shared));
      Tables tables = Tables.of(plan);
      record(spark, plan, Set.of(), List.of()).write(folder);
      folder.replaceFile(ResultFolder.STUDY, study.file().text());
      Set<String> libraries =
          new Dispatcher(spark, new ScoreTask(shared, folder, tables), progress).run(blocks(plan));
      Analyses.run(spark, shared, plan, folder, tables);
      List<Summary> summaries = Aggregation.run(spark, plan, folder, tables);
      RunRecord record = record(spark, plan, libraries, summaries);
      record.write(folder);
      folder.clearStaging();
      return new Result(plan, summaries, record);
    } finally {
      shared.unpersist();
    }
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

  /**
   * A subject's blocks stay together, so that it is read once; among them the dearest come first.
   */
  private List<Block> blocks(Plan plan) {
    Map<List<String>, List<Block>> bySubject = new LinkedHashMap<>();
    for (Survey survey : plan.surveys()) {
      Cell cell = study.cell(survey.cell());
      List<String> key =
          cell.protocol() instanceof MonteCarlo
              ? List.of()
              : List.of(cell.source().definition(), survey.subject());
      List<String> pipelines = List.copyOf(cell.pipelines().keySet());
      for (int size : survey.design().sizes()) {
        bySubject
            .computeIfAbsent(key, k -> new ArrayList<>())
            .add(Block.of(survey, size, pipelines));
      }
    }
    return bySubject.values().stream()
        .flatMap(
            blocks -> blocks.stream().sorted(Comparator.comparingDouble(Block::cost).reversed()))
        .toList();
  }

  private RunRecord record(
      JavaSparkContext spark, Plan plan, Set<String> libraries, List<Summary> summaries) {
    long failed = summaries.stream().mapToLong(Summary::failed).sum();
    return new RunRecord(
        RunRecord.FORMAT_VERSION,
        study.name(),
        RunRecord.productVersion(),
        spark.version(),
        System.getProperty("java.version"),
        String.join(", ", libraries),
        spark.master(),
        started.toString(),
        Duration.between(started, Instant.now()).toMillis() / 1000.0,
        study.file().dataRoot().toString(),
        plan.hashes(),
        new RunRecord.Counts(
            plan.fits(), failed + summaries.stream().mapToLong(Summary::count).sum(), failed));
  }
}
