package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.InputException;
import discern.io.Location;
import discern.io.Storage;
import discern.linalg.Backend;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.replay.Diagnosis;
import discern.results.replay.Export;
import discern.results.replay.Replay;
import discern.results.state.Manifest;
import discern.study.protocol.SplitData;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IExitCodeGenerator;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    description = "Recomputes one row of a study's scores, and shows the fit's diagnostics.",
    footer =
        "%nExample: discern replay results/ilda-vs-covlda variables=10 train_size=25 repetition=3 pipeline=iLDA"
            + "%nExit status: 0 the row is as stored, 1 it differs, 2 the request or data is at fault.")
@AutoService(Subcommand.class)
@Internal
public final class ReplayCommand implements Subcommand, IExitCodeGenerator {
  @Spec CommandSpec command;

  @Parameters(index = "0", paramLabel = "DIR", description = "The result folder.")
  String folder = "";

  @Parameters(
      index = "1..*",
      paramLabel = "COLUMN=VALUE",
      description =
          "The row, by its grid axes, subject, train_size, repetition, pipeline or status. Give as many as leave one row.")
  List<String> conditions = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Where the data is now. Default: where the run found it.")
  @Nullable String data;

  @Option(
      names = "--out",
      paramLabel = "FILE.npz",
      description = "Writes the training data (X, y), the test data and the weights.")
  @Nullable String out;

  private boolean agrees;

  @Override
  public void run() {
    if (out != null && !out.endsWith(".npz")) {
      throw new InputException("--out " + out + ": name a file that ends in .npz.");
    }
    Storage storage = Storage.fromEnvironment();
    ResultFolder results = new ResultFolder(storage.locate(folder));
    RunRecord record = RunRecord.read(results);
    boolean onNetlib = record.blas().equals("netlib");
    Backend.choose(onNetlib ? Backend.Choice.NETLIB : Backend.Choice.AUTO);
    Replay replay =
        Replay.of(
            results,
            conditions,
            Optional.ofNullable(data).map(storage::locate),
            file ->
                Main.python(command)
                    .allow(file, List.of(results.state("inputs"), file.dataRoot())));
    // The diagnosis fits again, so the row's own traceback is taken first.
    List<String> remarks =
        ReplayText.remarks(replay, Manifest.read(results).orElseThrow().codeHashes());
    SplitData split = replay.split();
    Diagnosis diagnosis =
        Diagnosis.of(split.learner(replay.pipeline()), split.training(replay.pipeline()));
    PrintWriter printer = command.commandLine().getOut();
    new ReplayText(replay, diagnosis, remarks, printer).print();
    if (out != null) {
      Location file = storage.locate(out);
      Export.write(replay, diagnosis, file);
      printer.println("Training data: " + file);
    }
    agrees = replay.agrees();
  }

  @Override
  public int getExitCode() {
    return agrees ? 0 : 1;
  }
}
