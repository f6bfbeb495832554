package discern.cli;

import com.google.auto.service.AutoService;
import discern.io.Inspection;
import discern.io.Storage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "inspect", description = "Shows a data file's contents and a data block to paste.")
@AutoService(Subcommand.class)
public final class InspectCommand implements Subcommand {
  @Spec CommandSpec command;

  @Parameters(index = "0", paramLabel = "FILE", description = "A data file or a BIDS folder.")
  String path = "";

  @Override
  public void run() {
    command
        .commandLine()
        .getOut()
        .print(Inspection.of(Storage.fromEnvironment().locate(path)).text());
  }
}
