package discern.cli;

import discern.data.Epochs;
import discern.data.Layout;
import discern.data.internal.SpellerSelections;
import discern.io.DataFile;
import discern.io.Loaded;
import discern.study.Study;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Says what each subject's data holds: its shape, its class counts, and what was dropped. */
final class DataOverview {
  private DataOverview() {}

  /** A line for each distinct subject and data, and one for each reason for dropping epochs. */
  static void print(Plan plan, PrintWriter out) {
    Study study = plan.study();
    if (study.datasets().isEmpty()) {
      plan.surveys().stream().map(DataOverview::describe).distinct().forEach(out::println);
    }
    for (String name : study.datasets()) {
      out.println("data set " + TextTable.printable(name) + ":");
      plan.surveys().stream()
          .filter(survey -> study.cell(survey.cell()).dataset().orElseThrow().equals(name))
          .map(DataOverview::describe)
          .distinct()
          .flatMap(String::lines)
          .forEach(line -> out.println("  " + line));
    }
  }

  static String describe(String subject, Loaded loaded) {
    Epochs epochs = loaded.epochs();
    List<Integer> counts = Arrays.stream(epochs.classCounts()).boxed().toList();
    return describe(subject, epochs.layout(), epochs.classes(), counts, loaded.dropped())
        + selections(loaded.selections().map(SpellerSelections::census));
  }

  private static String describe(Survey survey) {
    return survey.classCounts().isEmpty()
        ? "simulated: "
            + shape(survey.layout())
            + "; classes "
            + String.join(", ", survey.classes())
        : describe(
                survey.subject(),
                survey.layout(),
                survey.classes(),
                survey.classCounts(),
                survey.dropped())
            + selections(Optional.ofNullable(survey.audit().selections()));
  }

  private static String describe(
      String subject,
      Layout layout,
      List<String> classes,
      List<Integer> counts,
      Map<String, Integer> dropped) {
    StringJoiner perClass = new StringJoiner(", ");
    for (int k = 0; k < classes.size(); k++) {
      perClass.add(DataFile.excerpt(classes.get(k)) + ": " + counts.get(k));
    }
    StringJoiner lines = new StringJoiner("\n  ");
    lines.add(
        "subject " + DataFile.excerpt(subject) + ": " + shape(layout) + "; epochs of " + perClass);
    dropped.forEach((reason, count) -> lines.add("dropped " + count + ": " + reason));
    return lines.toString();
  }

  private static String shape(Layout layout) {
    return layout.length() == 1
        ? layout.features() + " features"
        : layout.channels() + " channels × " + layout.length() + " samples";
  }

  /** A further line for a speller. */
  private static String selections(Optional<SpellerSelections.Census> speller) {
    if (speller.isEmpty()) {
      return "";
    }
    SpellerSelections.Census own = speller.get();
    String upTo = own.mostRounds() > own.fewestRounds() ? " to " + own.mostRounds() : "";
    String codes = own.setSizes().stream().map(String::valueOf).collect(Collectors.joining(" + "));
    return "\n  speller: %s selection%s, %s with a target and a flash of every code; %s rounds of %s codes"
        .formatted(
            own.found(),
            own.found() == 1 ? "" : "s",
            own.counted(),
            own.fewestRounds() + upTo,
            codes);
  }
}
