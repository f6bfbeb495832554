package discern.cli;

import com.google.auto.service.AutoService;
import discern.io.Location;
import discern.io.Storage;
import discern.linalg.Backend;
import discern.spark.StudyRun;
import discern.study.Study;
import java.io.PrintWriter;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "run", description = "Runs a study and prints the headline table.")
@AutoService(Subcommand.class)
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
    Location folder =
        storage.locate(
            out != null
                ? out
                : "results/" + study.name().replaceAll("^\\.|[^\\p{L}\\p{N}._-]|^$", "_"));
    StudyRun run = new StudyRun(study, folder, blas);
    StudyRun.Result result;
    try (JavaSparkContext spark = Sessions.start(study.name(), master);
        ProgressBar bar =
            new ProgressBar(command.commandLine().getErr(), System.console() != null)) {
      result = run.run(spark, bar);
    }
    PrintWriter printer = command.commandLine().getOut();
    Headline.print(result, printer);
    printer.println("Results: " + folder);
  }
}
