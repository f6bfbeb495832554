package discern.cli;

import discern.config.InputException;
import discern.io.Location;
import discern.io.Storage;
import discern.predict.internal.FittedModel;
import discern.predict.internal.ModelDescription;
import discern.predict.internal.ModelFile;
import discern.predict.internal.ModelFit;
import discern.predict.internal.ModelText;
import discern.results.ResultFolder;
import discern.study.StudyFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "fit",
    description =
        "Trains one pipeline on all of a subject's trials, and saves it as a model. In place of the study it takes a result folder, and then by default its winner.",
    footer = "%nExample: discern fit study.yaml --pipeline auto --subject 3 --out auto.model")
final class FitCommand implements Subcommand {
  @Spec CommandSpec command;
  @Mixin StudyOptions options;

  @Parameters(
      index = "1..*",
      paramLabel = "AXIS=VALUE",
      description = "The point of the grid and the data set, if the study has several.")
  List<String> conditions = new ArrayList<>();

  @Option(
      names = "--pipeline",
      paramLabel = "NAME",
      description = "Default: the only one, or a result folder's overall winner.")
  @Nullable String pipeline;

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "Default: all subjects, for a model that suits a new one.")
  @Nullable String subject;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "The model file. Default: the pipeline's name, ending in .model.")
  @Nullable String out;

  @Override
  public void run() {
    Storage storage = Storage.fromEnvironment();
    if (out != null) {
      ModelFile.requireReplaceable(storage.locate(out));
    }
    ModelFit fit =
        new ModelFit(Optional.ofNullable(pipeline), Optional.ofNullable(subject), conditions);
    Location given = storage.locate(options.path);
    FittedModel model =
        given.isFolder() ? fit(fit, new ResultFolder(given)) : fit.of(options.read(storage));
    String name =
        out != null
            ? out
            : model.description().pipeline().replaceAll("[^\\p{L}\\p{N}_+-]", "_") + ".model";
    ModelFile.write(model, storage.locate(name));
    describe(model.description(), command);
    command.commandLine().getOut().println("Model: " + TextTable.printable(name));
  }

  private FittedModel fit(ModelFit fit, ResultFolder results) {
    if (!options.assignments.isEmpty()) {
      throw new InputException(
          "--set: the scores in "
              + options.path
              + " would not be those of the changed study. Give the study file in place of the folder.");
    }
    return fit.of(
        results,
        stored -> {
          StudyFile file =
              options.data == null
                  ? stored
                  : stored.withDataRoot(results.root().storage().locate(options.data));
          return Main.python(command)
              .allow(file, List.of(results.state("inputs"), file.dataRoot()));
        });
  }

  static void describe(ModelDescription model, CommandSpec command) {
    ModelText.lines(model)
        .forEach(line -> command.commandLine().getOut().println(TextTable.printable(line)));
    model
        .provenance()
        .warnings()
        .forEach(warning -> RunCommand.warn(warning, command.commandLine().getErr()));
  }
}
