package discern.results.internal.prose;

import discern.config.Node;
import discern.config.Parameter;
import discern.config.internal.Listing;
import discern.data.Layout;
import discern.data.internal.Acquisition;
import discern.data.internal.Stimuli;
import discern.io.internal.files.PythonData;
import discern.results.internal.Groups;
import discern.simulate.GeneratorPlugin;
import discern.study.Cell;
import discern.study.Simulation;
import discern.study.Study;
import discern.study.StudyKeys;
import discern.study.protocol.SourceScope;
import discern.study.run.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToIntFunction;

/** What a Methods section says of one data set: its origin, preparation, classes and trials. */
record DataText(Study study, List<Survey> surveys, MethodText methods) {
  private static final int MOST_CHANNELS = 32;
  private static final int MOST_CLASSES = 8;

  /** The starts of the reasons for which an event is no trial of the study at all. */
  private static final List<String> NO_TRIAL =
      List.of("its label", "it has no label", "its event is not among");

  /** The first sentence starts in lower case. */
  String text() {
    List<List<Survey>> kinds = Groups.by(surveys, s -> cell(s).source().isSimulated());
    if (kinds.size() > 1) {
      return "in some settings, %s In the others, %s"
          .formatted(
              new DataText(study, kinds.get(0), methods).text(),
              new DataText(study, kinds.get(1), methods).text());
    }
    return cell(surveys.get(0)).source().isSimulated()
        ? Words.sentences(simulation(), trials())
        : Words.sentences(
            origin(),
            channels(),
            new PreparationText(cells(), files(), layouts()).text(),
            dropped(),
            trials(),
            stimuli());
  }

  private Cell cell(Survey survey) {
    return study.cell(survey.cell());
  }

  private List<Cell> cells() {
    return surveys.stream().map(Survey::cell).distinct().map(study::cell).toList();
  }

  private List<Acquisition> files() {
    return surveys.stream().flatMap(s -> s.audit().facts().files().stream()).distinct().toList();
  }

  private List<Layout> layouts() {
    return surveys.stream().map(Survey::layout).distinct().toList();
  }

  private boolean isTable() {
    return surveys.stream().allMatch(s -> s.layout().length() == 1);
  }

  private String range(ToIntFunction<Survey> number) {
    return Words.range(surveys.stream().mapToInt(number));
  }

  private String counted(ToIntFunction<Survey> number, String noun) {
    return range(number) + " " + noun + (range(number).equals("1") ? "" : "s");
  }

  private String simulation() {
    List<Node> uses = cells().stream().map(DataText::generator).toList();
    String rates =
        Words.either(
            surveys.stream()
                .map(Survey::layout)
                .filter(Layout::isTimed)
                .map(own -> NodeWords.number(own.sampleRate())));
    return "the data were simulated as %s. Each trial had %s."
        .formatted(
            methods.method(GeneratorPlugin.class, uses),
            isTable()
                ? counted(s -> s.layout().features(), "feature")
                : "%s × %s%s, and reached the pipelines without filtering, re-referencing, baseline correction or rejection"
                    .formatted(
                        counted(s -> s.layout().channels(), "channel"),
                        counted(s -> s.layout().length(), "sample"),
                        rates.isEmpty() ? "" : " at " + rates + " Hz"));
  }

  /** The data block as {@code {generator: its own keys}}. */
  private static Node generator(Cell cell) {
    Node.Mapping block = cell.settings().get(StudyKeys.DATA);
    Node name = block.get("simulate").orElseThrow();
    Node.Mapping keys = block.without("simulate");
    for (Parameter<?> key : Simulation.AS_RECORDINGS.parameters()) {
      keys = keys.without(key.name());
    }
    return new Node.Mapping(List.of(new Node.Entry(name.text(), name.place(), keys)), name.place());
  }

  private String origin() {
    String form =
        Words.all(
            files().stream()
                .map(file -> file.continuous() ? "continuous recordings" : cutForm())
                .distinct());
    String rates =
        Words.either(
            files().stream()
                .map(Acquisition::sampleRate)
                .filter(rate -> rate > 0)
                .sorted()
                .map(NodeWords::number));
    String unstated = isTable() ? "" : " with no stated sampling rate";
    return "the data were %s%s%s."
        .formatted(form, place(), rates.isEmpty() ? unstated : " and sampled at " + rates + " Hz");
  }

  private String cutForm() {
    return isTable() ? "rows of features" : "ready-cut epochs";
  }

  private String place() {
    if (PythonData.isAt(study.file().dataRoot())) {
      return ", passed from Python";
    }
    // Where data sets learn from each other, a survey has the files of them all.
    return cells().stream().anyMatch(cell -> cell.sources() == SourceScope.DATASETS)
        ? ", read from files"
        : ", read from "
            + Words.count(
                surveys.stream().flatMap(s -> s.hashes().keySet().stream()).distinct().count(),
                "file");
  }

  private String channels() {
    if (isTable()) {
      return "Each trial had " + counted(s -> s.layout().features(), "feature") + ".";
    }
    List<List<String>> sets =
        layouts().stream()
            .map(own -> List.copyOf(own.withBands(1).channelNames()))
            .distinct()
            .toList();
    List<String> names = sets.get(0);
    boolean listed =
        sets.size() == 1
            && names.size() <= MOST_CHANNELS
            && !names.equals(Layout.numbered(names.size()));
    return "The analysis used %s%s%s."
        .formatted(
            counted(s -> s.layout().withBands(1).channels(), "channel"),
            listed ? " (" + String.join(", ", names) + ")" : "",
            layouts().stream().allMatch(own -> own.bands() == 1)
                ? ""
                : ", each supplied in " + counted(s -> s.layout().bands(), "frequency band"));
  }

  /** Each cell has all its subjects' counts, and cells may differ. */
  private String dropped() {
    List<Map<String, Integer>> byCell =
        Groups.by(surveys, Survey::cell).stream().map(DataText::droppedIn).toList();
    List<String> reasons =
        byCell.stream()
            .flatMap(own -> own.keySet().stream())
            .distinct()
            .map(
                reason ->
                    Words.range(byCell.stream().mapToInt(own -> own.getOrDefault(reason, 0)))
                        + " where "
                        + reason)
            .toList();
    String total =
        Words.range(byCell.stream().mapToInt(own -> own.values().stream().mapToInt(n -> n).sum()));
    return reasons.isEmpty()
        ? "None of the supplied trials was left out."
        : "In all, %s left out: %s."
            .formatted(
                total.equals("1") ? "1 trial was" : total + " trials were",
                String.join("; ", reasons));
  }

  private static Map<String, Integer> droppedIn(List<Survey> cell) {
    Map<String, Integer> sums = new TreeMap<>();
    cell.forEach(
        survey ->
            survey.dropped().forEach((reason, count) -> sums.merge(reason, count, Integer::sum)));
    sums.keySet().removeIf(reason -> NO_TRIAL.stream().anyMatch(reason::startsWith));
    return sums;
  }

  private String trials() {
    List<String> classes = surveys.stream().flatMap(s -> s.classes().stream()).distinct().toList();
    String named = " (" + Listing.withAnd(classes, MOST_CLASSES) + ")";
    List<Survey> counted = surveys.stream().filter(s -> !s.classCounts().isEmpty()).toList();
    if (counted.isEmpty()) {
      return "There were " + range(s -> s.classes().size()) + " classes" + named + ".";
    }
    String subjects = Words.range(Groups.by(counted, Survey::cell).stream().mapToInt(List::size));
    String sessions = range(s -> s.audit().facts().sessions());
    return "%s %s trials%s%s: %s."
        .formatted(
            subjects.equals("1")
                ? "One subject contributed"
                : "Each of " + subjects + " subjects contributed",
            Words.range(counted.stream().mapToInt(Survey::trials)),
            sessions.equals("1") ? "" : " in " + sessions + " sessions",
            cells().stream().anyMatch(StudyText::declaresTestSet)
                ? ", the separate test set included"
                : "",
            classes.size() > MOST_CLASSES
                ? "%s of each of %s classes%s"
                    .formatted(
                        Words.range(
                            counted.stream()
                                .flatMap(s -> s.classCounts().stream())
                                .mapToInt(n -> n)),
                        range(s -> s.classes().size()),
                        named)
                : Words.all(
                    classes.stream()
                        .map(name -> countsOf(name, counted) + " of the class “" + name + "”")));
  }

  private static String countsOf(String name, List<Survey> counted) {
    List<Survey> having = counted.stream().filter(s -> s.classes().contains(name)).toList();
    return having.isEmpty()
        ? "0"
        : Words.range(
            having.stream().mapToInt(s -> s.classCounts().get(s.classes().indexOf(name))));
  }

  private String stimuli() {
    String shown =
        Words.either(
            surveys.stream().flatMap(s -> Stimuli.of(s.classes()).stream()).map(DataText::flicker));
    return shown.isEmpty() ? "" : "The stimuli flickered " + shown + ".";
  }

  private static String flicker(Stimuli stimuli) {
    if (stimuli instanceof Stimuli.Codes codes) {
      return "by codes of %s s".formatted(NodeWords.number(codes.values().cols() / codes.rate()));
    }
    double[] hertz =
        Arrays.stream(((Stimuli.Frequencies) stimuli).hertz())
            .filter(f -> f > 0)
            .sorted()
            .distinct()
            .toArray();
    return hertz.length > MOST_CLASSES
        ? "at %d frequencies of %s Hz"
            .formatted(hertz.length, NodeWords.range(hertz[0], hertz[hertz.length - 1]))
        : "at " + Words.all(Arrays.stream(hertz).mapToObj(NodeWords::number)) + " Hz";
  }
}
