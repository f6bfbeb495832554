package discern.cli;

import discern.data.Layout;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.PrintWriter;
import java.util.StringJoiner;

/** Says what each subject's data holds. */
final class DataOverview {
  private DataOverview() {}

  /** A line for each distinct subject and data, and one for each reason for dropping epochs. */
  static void print(Plan plan, PrintWriter out) {
    plan.surveys().stream().map(DataOverview::describe).distinct().forEach(out::println);
  }

  private static String describe(Survey survey) {
    Layout layout = survey.layout();
    String shape =
        layout.length() == 1
            ? layout.features() + " features"
            : layout.channels() + " channels × " + layout.length() + " samples";
    if (survey.classCounts().isEmpty()) {
      return "simulated: " + shape + "; classes " + String.join(", ", survey.classes());
    }
    StringJoiner counts = new StringJoiner(", ");
    for (int k = 0; k < survey.classes().size(); k++) {
      counts.add(survey.classes().get(k) + ": " + survey.classCounts().get(k));
    }
    StringBuilder text =
        new StringBuilder("subject " + survey.subject() + ": " + shape + "; epochs of " + counts);
    survey
        .dropped()
        .forEach(
            (reason, count) ->
                text.append("\n  dropped ").append(count).append(": ").append(reason));
    return text.toString();
  }
}
