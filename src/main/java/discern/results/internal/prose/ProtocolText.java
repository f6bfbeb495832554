package discern.results.internal.prose;

import discern.config.Node;
import discern.data.internal.Caveat;
import discern.results.Summary;
import discern.results.internal.Groups;
import discern.study.Cell;
import discern.study.Grid;
import discern.study.StudyKeys;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.SubjectFacts;
import discern.study.protocol.internal.TestSeconds;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a Methods section says of the training and test sets. */
record ProtocolText(Plan plan, List<Summary> summaries) {
  String text() {
    List<Cell> all = plan.study().cells();
    List<List<Cell>> kinds = Groups.by(all, ProtocolText::kind);
    String splits =
        kinds.stream()
            .map(
                cells ->
                    kinds.size() == 1
                        ? splits(cells)
                        : where(cells) + ", " + uncapitalized(splits(cells)))
            .collect(Collectors.joining(" "));
    return Words.sentences(splits + SourceSentences.of(all), testSeconds(), groups());
  }

  private static String uncapitalized(String text) {
    return text.isEmpty() ? text : Character.toLowerCase(text.charAt(0)) + text.substring(1);
  }

  /** Cells share a sentence if their protocols differ in numbers alone. */
  private static List<Object> kind(Cell cell) {
    Node protocol = cell.settings().get(StudyKeys.PROTOCOL);
    Node words =
        (protocol instanceof Node.Mapping keys
                ? keys.without("sources").without("train-sizes")
                : protocol)
            .replace(
                node ->
                    Optional.of(node)
                        .filter(
                            own -> own instanceof Node.Scalar value && value.number().isPresent())
                        .map(own -> new Node.Scalar("0", Node.Kind.INTEGER, own.place())));
    return List.of(words.canonical(), StudyText.declaresTestSet(cell));
  }

  /** The values that these cells have on the axes where they lack some. */
  private String where(List<Cell> cells) {
    List<Grid.Axis> axes = plan.study().grid().axes();
    List<String> parts = new ArrayList<>();
    for (int a = 0; a < axes.size(); a++) {
      int axis = a;
      List<String> own =
          cells.stream().map(cell -> cell.coordinates().get(axis).toString()).distinct().toList();
      if (own.size() < axes.get(a).values().size()) {
        parts.add(axes.get(a).column().name() + " = " + Words.either(own.stream()));
      }
    }
    return parts.isEmpty() ? "In some settings" : "With " + Words.all(parts.stream());
  }

  private String splits(List<Cell> cells) {
    Set<List<Object>> coordinates =
        cells.stream().map(Cell::coordinates).collect(Collectors.toSet());
    Set<Integer> indices = cells.stream().map(Cell::index).collect(Collectors.toSet());
    List<Survey> surveys = plan.surveys().stream().filter(s -> indices.contains(s.cell())).toList();
    List<String> choices =
        surveys.stream()
            .map(s -> s.audit().facts().splits())
            .filter(text -> !text.isEmpty())
            .distinct()
            .toList();
    int[] tests =
        surveys.stream()
            .flatMap(s -> s.audit().facts().testSizes().stream())
            .mapToInt(n -> n)
            .toArray();
    return Words.sentences(
        cells
            .get(0)
            .protocolPlugin()
            .sentence(
                new ProtocolUsage(
                    new StudyText(cells),
                    summaries.stream()
                        .filter(s -> coordinates.contains(s.point().coordinates()))
                        .toList())),
        choices.isEmpty()
            ? ""
            : Words.capitalized(
                (choices.size() > 1 ? "depending on the data, " : "")
                    + String.join("; or ", choices)
                    + "."),
        tests.length == 0 ? "" : "A test set had " + Words.range(IntStream.of(tests)) + " trials.",
        overlap(surveys));
  }

  private static String overlap(List<Survey> surveys) {
    return switch (surveys.stream()
        .map(s -> s.audit().facts().overlap())
        .max(Comparator.naturalOrder())
        .orElse(SubjectFacts.Overlap.NONE)) {
      case NONE -> "";
      case WITHIN_SIDES ->
          "Some epochs overlapped in time; any that would have put a sample into both the training and the test set were left out of that split.";
      case ACROSS_SIDES ->
          "Some epochs overlapped in time, and the first test epochs could share samples with the last training epochs.";
    };
  }

  private String testSeconds() {
    List<String> seconds =
        new StudyText(plan.study().cells()).values(StudyKeys.PROTOCOL, TestSeconds.KEY.name(), "");
    return seconds.isEmpty()
        ? ""
        : "Training epochs were used whole, and test epochs were cut after their first %s s, before a pipeline's steps."
            .formatted(Words.either(seconds.stream()));
  }

  private String groups() {
    List<String> names = new StudyText(plan.study().cells()).values(StudyKeys.DATA, "group", "");
    Set<String> acted =
        plan.surveys().stream()
            .flatMap(s -> s.audit().caveats().stream())
            .filter(Caveat::newDefault)
            .map(Caveat::code)
            .collect(Collectors.toSet());
    return Words.sentences(
        names.isEmpty()
            ? ""
            : "Trials with one value of "
                + Words.either(names.stream())
                + " were kept on one side of every split.",
        acted.contains(AuditWarning.DUPLICATE_ROWS.code())
                || acted.contains(AuditWarning.SHARED_SAMPLES.code())
            ? "Epochs that were found to share samples were never on both sides of a split."
            : "",
        acted.contains(AuditWarning.FILTER_REACH.code())
            ? "Epochs within the filter's reach of each other counted as overlapping."
            : "");
  }
}
