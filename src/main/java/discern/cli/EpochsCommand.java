package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.InputException;
import discern.config.Spelling;
import discern.io.EpochsExport;
import discern.io.Loaded;
import discern.io.Location;
import discern.io.Storage;
import discern.results.internal.prose.WarningText;
import discern.study.Cell;
import discern.study.Source;
import discern.study.Study;
import discern.study.StudyFile;
import discern.study.internal.audit.WarningRow;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "epochs",
    description =
        "Writes what a study reads for NumPy: X (epoch, channel, time) and y (class index).")
@AutoService(Subcommand.class)
@Internal
public final class EpochsCommand implements Subcommand {
  @Spec CommandSpec command;
  @Mixin StudyOptions options;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE.npz",
      description = "The file to write.")
  String out = "";

  @Option(
      names = "--subject",
      paramLabel = "NAME",
      description = "One subject. Default: all, in order.")
  @Nullable String subject;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "Which of the study's datasets, if it has several.")
  @Nullable String dataset;

  @Override
  public void run() {
    if (!out.toLowerCase(Locale.ROOT).endsWith(".npz")) {
      throw new InputException("--out " + out + ": the name must end in .npz.");
    }
    Storage storage = Storage.fromEnvironment();
    Cell cell = cell(options.file(storage));
    List<String> subjects = cell.source().subjects();
    if (subject != null && !subjects.contains(subject)) {
      throw new InputException(
          "--subject " + subject + ": no such subject. " + Spelling.suggest(subject, subjects));
    }
    Location target = storage.locate(out);
    PrintWriter printer = command.commandLine().getOut();
    List<WarningRow> warnings = new ArrayList<>();
    EpochsExport export =
        new EpochsExport(
            subject != null ? List.of(subject) : subjects,
            name -> load(cell, name),
            (name, loaded) -> {
              printer.println(DataOverview.describe(name, loaded));
              loaded.caveats().forEach(caveat -> warnings.add(WarningRow.of(caveat, name)));
            });
    printer.flush();
    WarningText.of(warnings, cell.accepted())
        .forEach(notice -> RunCommand.warn(notice, command.commandLine().getErr()));
    export.write(target);
    printer.println("Epochs: " + target);
  }

  /** The first cell. Only the data matter here, so a study may lack its other parts. */
  private Cell cell(StudyFile written) {
    StudyFile file = written;
    if (file.root().get("protocol").isEmpty()) {
      file = file.set("protocol={type: k-fold}");
    }
    if (file.root().get("pipelines").isEmpty()) {
      file = file.set("pipelines={LDA: [lda]}");
    }
    Study study = Study.of(file);
    Optional<String> chosen = chosen(study.datasets());
    List<Cell> cells =
        study.cells().stream().filter(cell -> cell.dataset().equals(chosen)).toList();
    if (cells.stream().map(cell -> cell.source().definition()).distinct().count() > 1) {
      throw new InputException(
          options.path
              + ": the grid varies the data. Choose one value with --set grid.NAME=VALUE.");
    }
    return cells.get(0);
  }

  private Optional<String> chosen(List<String> names) {
    if (dataset == null && names.size() > 1) {
      throw new InputException(
          "%s: the study has the data sets %s. Choose one with --dataset."
              .formatted(options.path, String.join(", ", names)));
    }
    if (dataset != null && !names.contains(dataset)) {
      String cause =
          names.isEmpty()
              ? "the study has no 'datasets'."
              : "no such data set. " + Spelling.suggest(dataset, names);
      throw new InputException("--dataset " + dataset + ": " + cause);
    }
    return dataset != null ? Optional.of(dataset) : names.stream().findFirst();
  }

  /** Unlike a run, an export is content with one class. */
  private static Loaded load(Cell cell, String subject) {
    return cell.source() instanceof Source.Recorded files
        ? files.recordings().read(subject)
        : cell.source().load(subject, cell.key());
  }
}
