package discern.results.state;

import discern.api.Internal;
import discern.config.InputException;
import discern.config.Node;
import discern.config.YamlWriter;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.Tables;
import discern.results.internal.CodeHashes;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.Study;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Checks that a study may add its rows to those in a result folder, and makes their joint manifest.
 * It refuses a change to the data, protocol or pipelines of stored rows; what has no rows yet may
 * change.
 */
@Internal
public final class Extension {
  private static final String ADVICE = " Undo the change, or name another folder with --out.";
  private static final String EARLIER_DRAWS =
      " Add --set protocol.common-draws=false to go on with the stored draws, or name another folder with --out.";

  private final ResultFolder folder;
  private final Plan plan;
  private final Study study;
  private final Axes axes;
  private final Map<List<Object>, Manifest.StoredCell> cells = new LinkedHashMap<>();
  private final Map<String, Map<String, String>> fileSets = new TreeMap<>();
  private final Map<String, String> codeHashes = new TreeMap<>();
  private final Map<List<Object>, Survey> surveyed = new HashMap<>();
  private final Set<String> measures = new LinkedHashSet<>();
  private final Set<Manifest.StoredStudy> studies = new LinkedHashSet<>();

  private Extension(ResultFolder folder, Plan plan, Axes axes) {
    this.folder = folder;
    this.plan = plan;
    this.study = plan.study();
    this.axes = axes;
  }

  /** The manifest of the stored rows together with the planned ones, or a refusal. */
  public static Manifest of(
      ResultFolder folder, Plan plan, Axes axes, Optional<Manifest> stored, Ledger ledger) {
    Extension extension = new Extension(folder, plan, axes);
    extension.enterPlan();
    stored.ifPresent(manifest -> extension.enterStored(manifest, ledger));
    return new Manifest(
        RunRecord.FORMAT_VERSION,
        axes.columns(),
        List.copyOf(extension.measures),
        List.copyOf(extension.cells.values()),
        extension.fileSets,
        extension.codeHashes,
        List.copyOf(extension.studies),
        axes.impliedTexts());
  }

  private void enterPlan() {
    measures.addAll(plan.measures().keySet());
    codeHashes.putAll(study.cell(0).settings().catalogue().userCode());
    for (Cell cell : study.cells()) {
      cell.pipelines().keySet().forEach(name -> codeHashes.putAll(CodeHashes.of(cell, name)));
    }

    studies.add(
        new Manifest.StoredStudy(
            study.file().text(),
            study.file().dataRoot().toString(),
            study.file().folder().toString()));
    for (Survey survey : plan.surveys()) {
      Cell cell = study.cell(survey.cell());
      String files = Fingerprint.of(survey.hashes());
      fileSets.put(files, survey.hashes());
      Manifest.StoredCell entered =
          cells.computeIfAbsent(
              cell.coordinates(),
              at ->
                  new Manifest.StoredCell(
                      named(at),
                      YamlWriter.write(StoredGrid.of(study, cell)),
                      CellDefinition.of(cell),
                      survey.design().dependence(),
                      new LinkedHashMap<>(),
                      new LinkedHashMap<>(),
                      new LinkedHashMap<>(),
                      Set.of(),
                      Set.of()));
      entered.subjects().put(survey.subject(), files);
      entered.trials().put(survey.subject(), survey.trials());
      if (!survey.hashes().isEmpty()) {
        entered
            .channels()
            .put(survey.subject(), Fingerprint.of(survey.layout().channelNames().toString()));
      }
      surveyed.putIfAbsent(cell.coordinates(), survey);
    }
  }

  private void enterStored(Manifest stored, Ledger ledger) {
    Map<List<Object>, Manifest.StoredCell> before = stored.cellsBy(axes);
    Map<String, String> hashes = plan.hashes();
    Map<List<Object>, List<Point>> withRows =
        ledger.points().stream().collect(Collectors.groupingBy(Point::coordinates));
    if (!before.keySet().containsAll(withRows.keySet())) {
      throw new InputException(
          folder.root()
              + ": scores/ holds rows that no run in this folder made. Remove the files that were copied in.");
    }
    before.forEach(
        (coordinates, cell) -> {
          if (withRows.containsKey(coordinates)) {
            List<Point> points = withRows.get(coordinates);
            Manifest.StoredCell joined = join(coordinates, cell, points, ledger);
            points.stream()
                .map(Point::subject)
                .distinct()
                .forEach(
                    s -> joinFiles(joined, s, stored.filesOf(cell, s).orElse(Map.of()), hashes));
            requireSameColumns(stored, cell, joined, points);
            cells.put(coordinates, joined);
          }
        });
    requireSameCode(stored.codeHashes(), ledger);
    CodeHashes.join(codeHashes, stored.codeHashes());
    measures.addAll(stored.measures());
    studies.addAll(stored.studies());
  }

  private void requireSameCode(Map<String, String> stored, Ledger ledger) {
    List<String> classes = CodeHashes.changedClasses(stored, study.cell(0).settings().catalogue());
    if (!classes.isEmpty()) {
      throw changed(classes.get(0) + ": this class has changed");
    }
    Set<String> withRows = new HashSet<>();
    ledger.points().forEach(point -> withRows.addAll(ledger.pipelines(point)));
    for (Cell cell : study.cells()) {
      for (String pipeline : cell.pipelines().keySet()) {
        List<String> files = CodeHashes.changedFiles(stored, cell, pipeline);
        if (withRows.contains(pipeline) && !files.isEmpty()) {
          throw new InputException(
              "%s: this file has changed since the results in %s were made. Undo the change, give the pipeline '%s' a new name, or name another folder with --out."
                  .formatted(files.get(0), folder.root(), pipeline));
        }
      }
    }
  }

  private void requireSameColumns(
      Manifest stored, Manifest.StoredCell before, Manifest.StoredCell joined, List<Point> points) {
    for (Point point : points) {
      String channels = before.channels().get(point.subject());
      if (channels != null && !channels.equals(joined.channels().get(point.subject()))) {
        throw new InputException(
            "%s: subject %s is now read with other channels, because a pipeline names or no longer names one that is not EEG. List the channels under data.channels in a new folder, or undo the change."
                .formatted(folder.root(), point.subject()));
      }
    }
    Survey survey = surveyed.get(points.get(0).coordinates());
    if (survey != null) {
      MetricChange.clash(stored, before, study.cell(survey.cell()), survey.classes())
          .ifPresent(
              clash -> {
                throw refuse(study, folder, List.of(clash));
              });
    }
  }

  private Manifest.StoredCell join(
      List<Object> coordinates, Manifest.StoredCell before, List<Point> points, Ledger ledger) {
    Map<String, String> pipelines = new LinkedHashMap<>(before.definition().pipelines());
    pipelines
        .keySet()
        .retainAll(
            points.stream().flatMap(p -> ledger.pipelines(p).stream()).collect(Collectors.toSet()));
    CellDefinition kept = before.definition().withPipelines(pipelines);
    Optional<Manifest.StoredCell> now = Optional.ofNullable(cells.get(coordinates));
    List<CellDefinition.Difference> differences =
        now.map(Manifest.StoredCell::definition)
            .or(() -> asItWouldRead(before))
            .map(definition -> definition.differences(kept))
            .orElse(List.of());
    if (!differences.isEmpty()) {
      InputException refusal = refuse(study, folder, differences);
      throw study
          .datasetAt(coordinates)
          .flatMap(study::firstCellOf)
          .map(cell -> cell.naming(refusal))
          .orElse(refusal);
    }
    now.ifPresent(cell -> pipelines.putAll(cell.definition().pipelines()));
    if (pipelines.size() > 1) {
      Tables.requireComparable(study);
    }
    Map<String, Integer> trials = new LinkedHashMap<>(before.trials());
    now.ifPresent(cell -> trials.putAll(cell.trials()));
    Map<String, String> channels = new LinkedHashMap<>(before.channels());
    now.ifPresent(cell -> channels.putAll(cell.channels()));
    MetricChange metrics = MetricChange.of(before, now.orElse(before).definition().metrics());
    return new Manifest.StoredCell(
        named(coordinates),
        before.grid(),
        kept.withPipelines(pipelines).withMetrics(metrics.all()),
        before.dependence(),
        now.map(Manifest.StoredCell::subjects).orElseGet(LinkedHashMap::new),
        trials,
        channels,
        before.checked(),
        metrics.lacking());
  }

  /** A cell that the study no longer names must still mean the same: it shares the summary. */
  private Optional<CellDefinition> asItWouldRead(Manifest.StoredCell cell) {

    try {
      boolean dropped =
          !study.datasets().isEmpty()
              && !study.datasets().contains(cell.coordinates().get(Study.DATASET));
      if (dropped) {
        // Its data block is gone, but the rest of the study can still be held to its rows.
        Map<String, String> first = new HashMap<>(cell.coordinates());
        first.put(Study.DATASET, study.datasets().get(0));
        return Optional.of(
            CellDefinition.of(
                    cell.at(first, cell.grid()).in(study.file()),
                    cell.definition().pooledSubjects())
                .withDataOf(cell.definition()));
      }
      return Optional.of(CellDefinition.of(cell.in(study.file())));
    } catch (InputException doesNotSuitThatCell) {
      return Optional.empty();
    }
  }

  private void joinFiles(
      Manifest.StoredCell cell,
      String subject,
      Map<String, String> before,
      Map<String, String> planned) {
    Map<String, String> now = fileSets.get(cell.subjects().getOrDefault(subject, ""));
    if (now == null) {
      now = new TreeMap<>(before);
      now.replaceAll(planned::getOrDefault);
    }
    Optional<String> change = Manifest.change(before, now);
    if (change.isPresent()) {
      throw changed(change.get());
    }
    cell.subjects().put(subject, Fingerprint.of(before));
    fileSets.put(Fingerprint.of(before), before);
  }

  private Map<String, String> named(List<Object> coordinates) {
    Map<String, String> named = new LinkedHashMap<>();
    for (int a = 0; a < coordinates.size(); a++) {
      named.put(axes.columns().get(a).name(), coordinates.get(a).toString());
    }
    return named;
  }

  private InputException changed(String what) {
    return new InputException(
        what + " since the results in " + folder.root() + " were made." + ADVICE);
  }

  static InputException refuse(
      Study study, ResultFolder folder, List<CellDefinition.Difference> differences) {
    Node.Mapping root = study.file().root();
    String changes = CellDefinition.Difference.tell(differences);
    String key = differences.get(0).key();
    return root.get(key.equals("data") && !study.datasets().isEmpty() ? "datasets" : key)
        .orElse(root)
        .place()
        .refuse(
            "this study differs from the results in "
                + folder.root()
                + ": "
                + changes
                + "."
                + (addsCommonDraws(differences) ? EARLIER_DRAWS : ADVICE));
  }

  /** The shipped jobs have gained this key, so whoever runs one again may have changed nothing. */
  private static boolean addsCommonDraws(List<CellDefinition.Difference> differences) {
    CellDefinition.Difference first = differences.get(0);
    return differences.size() == 1
        && first.key().equals("protocol")
        && first.now().toString().contains("common-draws: true")
        && !first.before().toString().contains("common-draws");
  }
}
