package discern.cli;

import discern.config.InputException;
import discern.config.internal.Listing;
import discern.io.Location;
import discern.io.Storage;
import discern.io.internal.speller.SelectionFinder;
import discern.predict.internal.FittedModel;
import discern.predict.internal.ModelFile;
import discern.predict.internal.PredictionTable;
import discern.predict.internal.Predictions;
import discern.predict.internal.Predictor;
import discern.stats.Confusion;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "predict",
    description = "Scores the epochs of new files with a model that fit has saved.",
    footer = "%nExample: discern predict auto.model tomorrow.edf --out scores.csv")
final class PredictCommand implements Subcommand {
  @Spec CommandSpec command;

  @Parameters(index = "0", paramLabel = "MODEL", description = "The model file.")
  String model = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Recordings, epochs or tables, in order of time.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Ends in .csv or .parquet. Default: CSV on the standard output.")
  @Nullable String out;

  @Option(
      names = "--events",
      split = ",",
      paramLabel = "NAME",
      description = "The events to score, in a recording that has no labels.")
  List<String> events = new ArrayList<>();

  @Option(
      names = "--every",
      paramLabel = "SECONDS",
      description = "Slides a window by so many seconds, in place of events.")
  @Nullable Double every;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Changes a key of the data block by which the files are read, such as signal=x_test.")
  List<String> assignments = new ArrayList<>();

  @Override
  public void run() {
    Storage storage = Storage.fromEnvironment();
    Optional<Location> target = Optional.ofNullable(out).map(storage::locate);
    target.ifPresent(PredictionTable::requireWritable);
    Location stored = storage.locate(model);
    ModelFile file = new ModelFile(stored, model);
    FittedModel saved = file.load(Main.python(command).allowFor(stored));
    Predictor predictor = new Predictor(saved, events, Optional.ofNullable(every), assignments);
    files.forEach(name -> predictor.add(storage.locate(name), name));
    Predictions predictions = predictor.predict();
    PrintWriter stdout = command.commandLine().getOut();
    PrintWriter err = command.commandLine().getErr();
    if (predictions.rows().size() == 0) {
      throw new InputException(
          String.join(", ", files) + ": no epoch is left to score. " + dropped(predictions));
    }
    PredictionTable table = PredictionTable.of(predictions.rows());
    target.ifPresentOrElse(table::write, () -> stdout.print(table.csv()));
    PrintWriter summary = target.isPresent() ? stdout : err;
    summarize(predictions, summary);
    if (out != null) {
      summary.println("Scores: " + TextTable.printable(out));
    }
    predictions.warnings().forEach(warning -> RunCommand.warn(warning, err));
  }

  private static String dropped(Predictions predictions) {
    return predictions.dropped().entrySet().stream()
        .map(why -> Listing.because(why.getValue(), why.getKey()))
        .collect(Collectors.joining("; ", "Not scored: ", "."));
  }

  private static void summarize(Predictions predictions, PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "Scored %,d epochs.%n",
        predictions.rows().trials().stream().distinct().count());
    if (!predictions.dropped().isEmpty()) {
      out.println(TextTable.printable(dropped(predictions)));
    }
    predictions.notes().forEach(note -> out.println(TextTable.printable(note)));
    predictions
        .rows()
        .performance()
        .ifPresent(
            known -> {
              Confusion confusion = known.confusion();
              out.printf(
                  Locale.ROOT,
                  "On %,d with a label: accuracy %s, balanced accuracy %s, AUC %s, kappa %s.%n",
                  known.labels().length,
                  rounded(confusion.accuracy()),
                  rounded(confusion.balancedAccuracy()),
                  rounded(known.auc()),
                  rounded(confusion.kappa()));
            });
    if (!predictions.selections().isEmpty()) {
      printSelections(predictions.selections(), out);
    }
  }

  private static String rounded(double value) {
    return Double.isNaN(value) ? "undefined" : String.format(Locale.ROOT, "%.3f", value);
  }

  private static void printSelections(List<SelectionFinder.Decision> selections, PrintWriter out) {
    long targeted = selections.stream().filter(own -> !own.target().isEmpty()).count();
    int columns = targeted > 0 ? 3 : 2;
    TextTable table = new TextTable(List.of("selection", "selected", "target").subList(0, columns));
    selections.forEach(
        own ->
            table.add(
                List.of(
                        Integer.toString(own.number()),
                        String.join(" ", own.selected()),
                        String.join(" ", own.target()))
                    .subList(0, columns)));
    table.print(out);
    if (targeted > 0) {
      out.printf(
          Locale.ROOT,
          "%d of %d selections are right.%n",
          selections.stream().filter(own -> own.selected().equals(own.target())).count(),
          targeted);
    }
  }
}
