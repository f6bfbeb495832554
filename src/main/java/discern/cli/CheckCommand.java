package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.io.Storage;
import discern.linalg.Backend;
import discern.results.Tables;
import discern.results.internal.prose.WarningText;
import discern.study.Cell;
import discern.study.Study;
import discern.study.run.MemoryNeeds;
import discern.study.run.Plan;
import discern.study.run.SubjectCache;
import java.io.PrintWriter;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "check",
    description = "Validates a study and its data; prints cells, fits, class counts and memory.")
@AutoService(Subcommand.class)
@Internal
public final class CheckCommand implements Subcommand {
  @Spec CommandSpec command;
  @Mixin StudyOptions options;

  @Override
  public void run() {
    Study study = options.read(Storage.fromEnvironment());
    // Checking fits a few rows only, which takes less time than loading OpenBLAS.
    Backend.choose(Backend.Choice.NETLIB);
    SubjectCache cache = new SubjectCache();
    Plan plan = Plan.of(study, cache);
    MemoryNeeds memory = MemoryNeeds.of(plan, cache);
    Tables.of(plan);
    TrialFit.requireOneSuccess(plan, cache);
    PrintWriter out = command.commandLine().getOut();
    out.printf(
        Locale.ROOT,
        "%s is valid.%ncells:  %,d%nfits:   %,d%s%n",
        study.name(),
        study.grid().size(),
        plan.fits(),
        plan.mostFits() > plan.fits()
            ? String.format(Locale.ROOT, " to %,d", plan.mostFits())
            : "");
    out.printf(
        Locale.ROOT,
        "memory: up to about %,d MB per core; the heap is %,d MB%n",
        1 + (memory.bytes() >> 20),
        Runtime.getRuntime().maxMemory() >> 20);
    if (!memory.holdingAll().isEmpty()) {
      out.println(
          "        all subjects' rows are held at once for: "
              + String.join(", ", memory.holdingAll()));
    }
    int shuffles = study.cells().stream().mapToInt(Cell::permutations).max().orElse(0);
    if (shuffles > 0) {
      out.printf(Locale.ROOT, "permutations: the fits up to %,d times more%n", shuffles);
    }
    DataOverview.print(plan, out);
    out.flush();
    WarningText.of(plan.warnings(), plan.accepted())
        .forEach(notice -> RunCommand.warn(notice, command.commandLine().getErr()));
  }
}
