package discern.spark;

import discern.api.Supported;
import discern.config.ForeignCode;
import discern.io.Location;
import discern.io.Storage;
import discern.linalg.Backend;
import discern.results.ResultFolder;
import discern.study.Study;
import discern.study.StudyFile;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A study to run from Java on a session of the caller's, as {@code discern run} would. It is
 * immutable.
 *
 * <pre>{@code
 * StudyResults results =
 *     StudyJob.fromFile("study.yaml").set("protocol.repetitions=500").run(spark, "results/mine");
 * results.summary().show();
 * }</pre>
 */
@Supported
public final class StudyJob {
  private final Function<Storage, StudyFile> source;

  private final @Nullable String interpreter;

  private StudyJob(Function<Storage, StudyFile> source, @Nullable String interpreter) {
    this.source = source;
    this.interpreter = interpreter;
  }

  /** The study at a path or URL; a path is looked for on the driver's machine first. */
  public static StudyJob fromFile(String path) {
    return new StudyJob(
        storage ->
            StudyFile.read(
                storage.local(path).exists() ? storage.local(path) : storage.locate(path), path),
        null);
  }

  /** A study given as text. Its relative data paths start at the working folder. */
  public static StudyJob fromYaml(String yaml) {
    return new StudyJob(storage -> StudyFile.parse(yaml, "study", storage.locate(".")), null);
  }

  /** As {@code --data}: where relative data paths start. */
  public StudyJob data(String folder) {
    return new StudyJob(
        storage -> source.apply(storage).withDataRoot(storage.locate(folder)), interpreter);
  }

  /** As {@code --set}: changes a key, such as {@code protocol.repetitions=100}. */
  public StudyJob set(String assignment) {
    return new StudyJob(storage -> source.apply(storage).set(assignment), interpreter);
  }

  /** As {@code --python}: lets the study run its Python code, with this interpreter. */
  public StudyJob python(String interpreter) {
    return new StudyJob(source, interpreter);
  }

  /**
   * Runs, resumes or extends the study in a folder. The session is left running and unchanged; its
   * Hadoop settings say what paths mean. Interrupting the thread stops the run.
   *
   * @throws InputException if the study, the data or the folder is at fault
   */
  public StudyResults run(SparkSession spark, String out) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    Storage storage = Storage.of(context.hadoopConfiguration());
    Location folder = storage.locate(out);
    StudyFile written = source.apply(storage);
    StudyFile file =
        interpreter == null ? written : written.withPython(List.of(interpreter), List.of());
    ForeignCode code = file.code();
    try (code;
        StudyRun run = new StudyRun(Study.of(file), folder, Backend.Choice.AUTO)) {
      StudyRun.Result result = run.run(context, Progress.SILENT);
      return new StudyResults(
          spark, new ResultFolder(folder), result.record().rows(), result.computed());
    }
  }
}
