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
import java.io.File;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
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
  private static final String RESULTS = "results/";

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
  public void run() {
    // A finished study would only be slowed by this, and a new folder holds none.
    if (!new File(out != null ? out : RESULTS).exists()) {
      Preloading.beforeSpark();
    }
    Storage storage = Storage.fromEnvironment();
    Study study = options.read(storage);
    if (master != null) {
      SparkSessions.requireValid(master);
    }
    Location folder = folder(storage, study);
    FinishedRun finished = new FinishedRun(study, folder);
    Optional<FinishedRun.Printed> earlier = finished.recall();
    if (earlier.isPresent()) {
      earlier.get().warnings().forEach(notice -> warn(notice, command.commandLine().getErr()));
      print(earlier.get(), 0, folder);
    } else {
      compute(study, folder, finished);
    }
  }

  @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
  private void compute(Study study, Location folder, FinishedRun finished) {
    PrintWriter err = command.commandLine().getErr();
    Preloading.beforeSpark();
    List<String> warnings = new ArrayList<>();
    Consumer<String> warn = notice -> warn(notice, err);
    try (StudyRun run = new StudyRun(study, folder, blas)) {
      StudyRun.Result result;
      try (ProgressBar bar = new ProgressBar(err, System.console() != null)) {
        result =
            SparkSessions.use(
                study.name(), master, spark -> run.run(spark, bar, warn.andThen(warnings::add)));
      }
      FinishedRun.Printed printed = inWords(result, warnings, folder);
      finished.remember(result.plan().hashes(), printed);
      print(printed, result.computed(), folder);
    }
  }

  private static FinishedRun.Printed inWords(
      StudyRun.Result result, List<String> warnings, Location folder) {
    Outline outline = Outline.read(new ResultFolder(folder));
    StringWriter summary = new StringWriter();
    TerminalSummary.print(result, outline, new PrintWriter(summary));
    StringWriter remarks = new StringWriter();
    PrintWriter printer = new PrintWriter(remarks);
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
    return new FinishedRun.Printed(
        warnings, summary.toString(), result.record().rows().finished(), remarks.toString());
  }

  private void print(FinishedRun.Printed printed, long computed, Location folder) {
    PrintWriter printer = command.commandLine().getOut();
    printer.print(printed.summary());
    if (printed.rows() > computed) {
      printer.printf(
          Locale.ROOT,
          "This run computed %,d of them; %,d were already stored.%n",
          computed,
          printed.rows() - computed);
    }
    printer.print(printed.remarks());
    printer.println("Results: " + folder);
    printer.println("Report:  " + folder.child(Report.FILE));
  }

  private Location folder(Storage storage, Study study) {
    String path =
        out != null ? out : RESULTS + study.name().replaceAll("^\\.|[^\\p{L}\\p{N}._-]|^$", "_");
    return SparkSessions.lastingFolder(storage, path);
  }

  static void warn(String notice, PrintWriter err) {
    err.println("Warning: " + TextTable.printable(notice));
  }
}
