package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.io.Location;
import discern.io.Storage;
import discern.linalg.Backend;
import discern.results.Outline;
import discern.results.ResultFolder;
import discern.results.report.Report;
import discern.spark.StudyRun;
import discern.study.Study;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "run",
    description = "Runs, resumes or extends a study, and prints the headline table.")
@AutoService(Subcommand.class)
@Internal
public final class RunCommand implements Subcommand {
  @Spec CommandSpec command;
  @Mixin StudyOptions options;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The result folder. Default: results/NAME.")
  @Nullable String out;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "Spark's master, such as local[2]. Default: all cores.")
  @Nullable String master;

  @Option(
      names = "--blas",
      paramLabel = "NAME",
      defaultValue = "${env:DISCERN_BLAS:-auto}",
      description = "auto (default), openblas or netlib.")
  Backend.Choice blas = Backend.Choice.AUTO;

  @Override
  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  public void run() {
    Storage storage = Storage.fromEnvironment();
    Study study = options.read(storage);
    if (master != null) {
      SparkSessions.requireValid(master);
    }
    Location folder = folder(storage, study);
    StudyRun.Result result;
    try (StudyRun run = new StudyRun(study, folder, blas);
        ProgressBar bar =
            new ProgressBar(command.commandLine().getErr(), System.console() != null)) {
      Consumer<String> warn = notice -> warn(notice, command.commandLine().getErr());
      result = SparkSessions.use(study.name(), master, spark -> run.run(spark, bar, warn));
    }
    PrintWriter printer = command.commandLine().getOut();
    Outline outline = Outline.read(new ResultFolder(folder));
    TerminalSummary.print(result, outline, printer);
    long kept = result.record().rows().finished() - result.computed();
    if (kept > 0) {
      printer.printf(
          Locale.ROOT,
          "This run computed %,d of them; %,d were already stored.%n",
          result.computed(),
          kept);
    }
    if (result.shortOfPrecision() > 0) {
      printer.printf(
          Locale.ROOT,
          "At %,d of the points, repetitions.max came before the precision was reached.%n",
          result.shortOfPrecision());
    }
    if (!outline.warnings().isEmpty()) {
      printer.println(
          "There are warnings: read them above, or at the top of the report, before you use these scores.");
    }
    printer.println("Results: " + folder);
    printer.println("Report:  " + folder.child(Report.FILE));
  }

  private Location folder(Storage storage, Study study) {
    String path =
        out != null ? out : "results/" + study.name().replaceAll("^\\.|[^\\p{L}\\p{N}._-]|^$", "_");
    return SparkSessions.lastingFolder(storage, path);
  }

  static void warn(String notice, PrintWriter err) {
    err.println("Warning: " + TextTable.printable(notice));
  }
}
