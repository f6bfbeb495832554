package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.io.Location;
import discern.io.Proposal;
import discern.io.Storage;
import discern.io.internal.inspect.Inspector;
import discern.predict.internal.ModelFile;
import discern.results.internal.prose.WarningText;
import discern.study.internal.audit.WarningRow;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "inspect", description = "Shows a data file's contents and a data block to paste.")
@AutoService(Subcommand.class)
@Internal
public final class InspectCommand implements Subcommand {
  @Spec CommandSpec command;

  @Parameters(index = "0", paramLabel = "FILE", description = "A data file or a BIDS folder.")
  String path = "";

  @Override
  public void run() {
    Location location = Storage.fromEnvironment().locate(path);
    if (ModelFile.isOne(location)) {
      FitCommand.describe(new ModelFile(location, path).description(), command);
      return;
    }
    Proposal proposal =
        Inspector.of(location, Main.python(command).allowFor(location).orElse(null));
    command.commandLine().getOut().print(proposal.text());
    command.commandLine().getOut().flush();
    List<WarningRow> warnings =
        proposal.caveats().stream().map(caveat -> WarningRow.of(caveat, null)).toList();
    WarningText.of(warnings, List.of())
        .forEach(notice -> RunCommand.warn(notice, command.commandLine().getErr()));
  }
}
