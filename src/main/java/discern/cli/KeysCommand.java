package discern.cli;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Catalogue;
import discern.config.Declaration;
import discern.config.InputException;
import discern.config.Parameter;
import discern.config.Spelling;
import discern.io.DataKeys;
import discern.io.internal.keys.SpellerKeys;
import discern.io.internal.keys.StimulusKeys;
import discern.model.Tuning;
import discern.study.Simulation;
import discern.study.StudyKeys;
import discern.study.internal.OverTime;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints the reference of study keys, as Markdown, from the declarations that validate them. */
@Command(
    name = "keys",
    description = "Describes every key of a study file, or those of one method.")
@AutoService(Subcommand.class)
@Internal
public final class KeysCommand implements Subcommand {
  @Spec CommandSpec command;

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description = "A name from --help, such as knn; or data.")
  @Nullable String name;

  @Override
  public void run() {
    Map<String, List<Declaration>> sections = new LinkedHashMap<>();
    sections.put("Top level", List.of(StudyKeys.DECLARATION, OverTime.DECLARATION));
    sections.put(
        "Data",
        List.of(
            DataKeys.DECLARATION,
            SpellerKeys.DECLARATION,
            StimulusKeys.DECLARATION,
            Simulation.AS_RECORDINGS));
    sections.put("Choosing a value by cross-validation", List.of(Tuning.DECLARATION));
    Catalogue catalogue = Catalogue.load();
    PluginListing.KINDS.forEach(
        kind ->
            sections.put(
                kind.getKey(),
                catalogue.all(kind.getValue()).stream()
                    .map(plugin -> plugin.declaration())
                    .toList()));
    PrintWriter out = command.commandLine().getOut();
    if (name == null) {
      out.print("# Study keys\n\nThis page is the output of `./discern keys`.\n");
      sections.forEach(
          (heading, declarations) -> {
            out.print("\n## " + heading + "\n");
            declarations.forEach(declaration -> out.print(describe(declaration)));
          });
      return;
    }
    List<Declaration> all = sections.values().stream().flatMap(List::stream).toList();
    List<String> names = all.stream().map(Declaration::name).distinct().toList();
    if (!names.contains(name)) {
      throw new InputException("nothing is named '" + name + "'. " + Spelling.suggest(name, names));
    }
    all.stream()
        .filter(declaration -> declaration.name().equals(name))
        .forEach(declaration -> out.print(describe(declaration)));
  }

  private static String describe(Declaration declaration) {
    StringBuilder text =
        new StringBuilder("\n### " + declaration.name() + "\n\n" + declaration.summary() + "\n");
    if (!declaration.parameters().isEmpty()) {
      text.append("\n| key | value | default | meaning |\n|---|---|---|---|\n");
    }
    for (Parameter<?> key : declaration.parameters()) {
      String fallback =
          key.isRequired()
              ? "required"
              : key.fallbackText().isEmpty() ? "" : "`" + key.fallbackText() + "`";
      text.append(
          Stream.of("`" + key.name() + "`", key.type().description(), fallback, key.description())
              .map(cell -> cell.replace("|", "\\|"))
              .collect(Collectors.joining(" | ", "| ", " |\n")));
    }
    return text.toString();
  }
}
