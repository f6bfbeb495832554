package discern.spark;

import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.io.parquet.TableWriter;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.internal.inference.PermutationTest;
import discern.results.internal.inference.PlannedRows;
import discern.results.state.Fingerprint;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.internal.Defaults;
import discern.study.run.Plan;
import discern.study.run.Shuffles;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Runs a study again with shuffled labels, a few shuffles of one cell and subject to a task. Each
 * task's means are kept under {@code _state}, so a run that was stopped, or that asks for more,
 * computes only the missing ones.
 */
final class PermutationRunner {
  private static final int TASKS_PER_CORE = 8;
  private static final int MOST_PER_TASK = 50;
  private static final Pattern FILE = Pattern.compile("(\\d{1,9})-(\\d{1,9})\\.parquet");
  private static final List<Column> COLUMNS =
      List.of(
          Column.integer("shuffle"),
          Tables.TRAIN_SIZE,
          Tables.PIPELINE,
          Tables.METRIC,
          Column.real("mean"));

  private final Plan plan;
  private final ClaimedFolder held;
  private final List<Subject> subjects;
  private final Map<PermutationTest.Key, double[]> nulls = new HashMap<>();

  /** A cell and subject, with the repetitions at each size and the folder of its means. */
  private record Subject(
      int cell,
      String name,
      List<String> classes,
      List<Integer> sizes,
      List<Integer> repetitions,
      Location home)
      implements Serializable {}

  /** Consecutive shuffles, {@code to} excluded. */
  private record Task(Subject subject, int from, int to) implements Serializable {
    Location file() {
      return subject.home().child(from + "-" + to + ".parquet");
    }

    Location stage(SharedTaskState shared, ResultFolder folder) {
      List<List<?>> rows = new ArrayList<>();
      try (Shuffles shuffles =
          new Shuffles(
              shared.study().cell(subject.cell()),
              subject.name(),
              subject.classes(),
              shared.cache())) {
        for (int shuffle = from; shuffle < to; shuffle++) {
          TaskContext.get().killTaskIfInterrupted();
          for (Shuffles.Mean mean :
              shuffles.means(shuffle, subject.sizes(), subject.repetitions())) {
            rows.add(List.of(shuffle, mean.size(), mean.pipeline(), mean.measure(), mean.value()));
          }
        }
      }
      Location staged = folder.staged("shuffles", UUID.randomUUID().toString());
      TableWriter.write(staged, COLUMNS, rows);
      return staged;
    }
  }

  PermutationRunner(Plan plan, PlannedRows planned, ClaimedFolder held) {
    this.plan = plan;
    this.held = held;
    this.subjects =
        plan.surveys().stream()
            .filter(survey -> plan.study().cell(survey.cell()).permutations() > 0)
            .map(survey -> subject(survey, planned))
            .toList();
  }

  private Subject subject(Survey survey, PlannedRows planned) {
    Cell cell = plan.study().cell(survey.cell());
    List<Integer> sizes = survey.design().sizes();
    List<Integer> repetitions =
        sizes.stream()
            .map(size -> planned.at(new Point(cell.coordinates(), survey.subject(), size)))
            .toList();
    List<Object> inputs =
        List.of(
            cell.coordinates(),
            CellDefinition.of(cell),
            survey.subject(),
            sizes,
            repetitions,
            Fingerprint.of(survey.hashes()),
            cell.settings().catalogue().userCode(),
            cell.settings().get(Defaults.KEY),
            RunRecord.productVersion());
    return new Subject(
        survey.cell(),
        survey.subject(),
        survey.classes(),
        sizes,
        repetitions,
        held.folder().state("shuffles").child(Fingerprint.of(inputs.toString())));
  }

  /** Each shuffle's mean, NaN where it has none. */
  Map<PermutationTest.Key, double[]> run(
      JavaSparkContext spark, Broadcast<SharedTaskState> shared, Progress progress) {
    List<Task> tasks = missing(TASKS_PER_CORE * spark.defaultParallelism());
    ResultFolder folder = held.folder();
    long all = tasks.stream().mapToLong(this::fits).sum();
    long done = 0;
    int wave = 4 * spark.defaultParallelism();
    for (int from = 0; from < tasks.size(); from += wave) {
      List<Task> some = List.copyOf(tasks.subList(from, Math.min(tasks.size(), from + wave)));
      List<Location> staged =
          new Tasks(spark).each(some, task -> task.stage(shared.value(), folder));
      held.claim().requireHeld();
      for (int t = 0; t < some.size(); t++) {
        staged.get(t).moveTo(some.get(t).file());
        read(some.get(t));
        done += fits(some.get(t));
      }
      progress.update((double) done / all, done, all);
    }
    return nulls;
  }

  private long fits(Task task) {
    return (long) (task.to() - task.from())
        * cell(task.subject()).pipelines().size()
        * task.subject().repetitions().stream().mapToLong(count -> count).sum();
  }

  /** Reads the means that are stored, and divides the others into about so many tasks. */
  private List<Task> missing(int wanted) {
    long shuffles = subjects.stream().mapToLong(subject -> cell(subject).permutations()).sum();
    int length = (int) Math.max(1, Math.min(MOST_PER_TASK, shuffles / wanted));
    List<Task> tasks = new ArrayList<>();
    for (Subject subject : subjects) {
      BitSet stored = stored(subject);
      int count = cell(subject).permutations();
      stored.set(count);
      int from = stored.nextClearBit(0);
      while (from < count) {
        int to = Math.min(from + length, stored.nextSetBit(from));
        tasks.add(new Task(subject, from, to));
        from = stored.nextClearBit(to);
      }
    }
    return tasks;
  }

  private BitSet stored(Subject subject) {
    BitSet stored = new BitSet();
    for (Location file : subject.home().list()) {
      Matcher name = FILE.matcher(file.name());
      if (name.matches()) {
        Task task =
            new Task(subject, Integer.parseInt(name.group(1)), Integer.parseInt(name.group(2)));
        try {
          read(task);
          stored.set(task.from(), task.to());
        } catch (RuntimeException damaged) {
          file.delete();
        }
      }
    }
    return stored;
  }

  private void read(Task task) {
    Cell cell = cell(task.subject());
    int count = cell.permutations();
    TableReader.forEachRow(
        task.file(),
        COLUMNS.stream().map(Column::name).toList(),
        row -> {
          int shuffle = (Integer) Objects.requireNonNull(row.get(0));
          Point point =
              new Point(
                  cell.coordinates(),
                  task.subject().name(),
                  (Integer) Objects.requireNonNull(row.get(1)));
          double[] means =
              nulls.computeIfAbsent(
                  new PermutationTest.Key(
                      point, String.valueOf(row.get(2)), String.valueOf(row.get(3))),
                  key -> DoubleStream.generate(() -> Double.NaN).limit(count).toArray());
          if (shuffle < count && row.get(4) instanceof Double mean) {
            means[shuffle] = mean;
          }
        });
  }

  private Cell cell(Subject subject) {
    return plan.study().cell(subject.cell());
  }
}
