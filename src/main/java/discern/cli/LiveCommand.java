package discern.cli;

import discern.config.InputException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Unmatched;

/** Says where the command is. The Python package answers it before Java starts. */
@Command(
    name = "live",
    description = "Scores a signal on Lab Streaming Layer. It is part of the Python package.")
final class LiveCommand implements Subcommand {
  @Unmatched List<String> words = new ArrayList<>();

  @Override
  public void run() {
    throw new InputException(
        "live is part of the Python package. Install that with its extra, as with pip install '.[live]' in discern's folder, and run: python -m discern live "
            + (words.isEmpty() ? "--help" : String.join(" ", words)));
  }
}
