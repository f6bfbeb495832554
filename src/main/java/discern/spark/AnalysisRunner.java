package discern.spark;

import discern.config.Node;
import discern.config.YamlWriter;
import discern.data.RandomKey;
import discern.io.Location;
import discern.io.parquet.TableReader;
import discern.results.AnalysisPart;
import discern.results.AnalysisTables;
import discern.results.ResultFolder;
import discern.results.RunRecord;
import discern.results.internal.PatternColumns;
import discern.results.internal.derived.PatternTables;
import discern.results.state.AnalysisWork;
import discern.results.state.Fingerprint;
import discern.results.state.Receipt;
import discern.results.state.Strays;
import discern.results.state.Upkeep;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyKeys;
import discern.study.analysis.Analysis;
import discern.study.analysis.Replicated;
import discern.study.internal.audit.WarningRow;
import discern.study.protocol.SplitSeries;
import discern.study.run.Plan;
import discern.study.run.ReachableSizes;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * Runs a study's analyses in two rounds. First the replications are divided among tasks; then one
 * task per cell and subject summarizes them and runs the other analyses. Patterns have tasks of
 * their own. Each task's files are kept when it ends, so a later run computes only the missing
 * ones. The tables are copies of those files.
 */
record AnalysisRunner(
    Broadcast<SharedTaskState> shared,
    ResultFolder folder,
    AnalysisTables tables,
    AnalysisWork work)
    implements Serializable {
  private static final int TASKS_PER_CORE = 2;

  /** So many tasks at least, where there are the replications, bound the work that a kill costs. */
  private static final int FEWEST_TASKS = 16;

  private static final Pattern SHARE = Pattern.compile("(\\w+)-\\d+-of-(\\d{1,9})");

  /** One task's share of a cell and subject's replications. */
  private record Share(Survey survey, String inputs, int index, int count) implements Serializable {
    String name() {
      return inputs + "-" + index + "-of-" + count;
    }
  }

  /** A cell and subject, with what its replications have written. */
  private record Rest(Survey survey, String inputs, List<AnalysisWork.Output> replicated)
      implements Serializable {}

  /** A cell and subject's patterns: the piece's name, its files, and what they warn of. */
  private record Found(
      String piece, List<AnalysisWork.Output> outputs, List<PatternTables.Remark> remarks)
      implements Serializable {}

  /** A file of a table, and what it is to be a copy of. */
  private record Copy(AnalysisWork.Output source, String part) implements Serializable {}

  /**
   * Brings the analyses' tables up to the study. If a task fails or refuses its input, none is
   * touched.
   *
   * @return what the patterns warn of
   */
  static List<WarningRow> update(
      JavaSparkContext spark, Broadcast<SharedTaskState> shared, Plan plan, ClaimedFolder held) {
    List<Survey> surveys =
        plan.surveys().stream()
            .filter(survey -> !plan.study().cell(survey.cell()).analyses().isEmpty())
            .toList();
    List<Survey> patterned =
        plan.surveys().stream()
            .filter(survey -> plan.study().cell(survey.cell()).settings().get(StudyKeys.PATTERNS))
            .toList();
    if (surveys.isEmpty() && patterned.isEmpty()) {
      return List.of();
    }
    ResultFolder folder = held.folder();
    AnalysisTables tables = AnalysisTables.of(plan.study());
    for (String table : tables.columns().keySet()) {
      Strays.refuse(folder, table, part -> part.matches("\\d{7}"));
    }
    held.claim().requireHeld();
    return new AnalysisRunner(shared, folder, tables, new AnalysisWork(folder))
        .run(new Tasks(spark), plan.study(), surveys, patterned, held);
  }

  private List<WarningRow> run(
      Tasks tasks, Study study, List<Survey> analysed, List<Survey> patterned, ClaimedFolder held) {
    Map<String, List<AnalysisWork.Output>> pieces =
        analysed.isEmpty() ? new LinkedHashMap<>() : analyse(tasks, study, analysed);
    List<Found> found = tasks.each(patterned, this::findPatterns);
    found.forEach(own -> pieces.put(own.piece(), own.outputs()));
    publish(tasks, pieces.values().stream().flatMap(List::stream).toList(), held);
    work.retain(pieces.keySet());
    if (!patterned.isEmpty()) {
      PatternTables.writePositions(patterned, folder);
    }
    return PatternTables.warnings(
        study, found.stream().flatMap(own -> own.remarks().stream()).toList());
  }

  /** The files of each piece of the analyses, by its name. */
  private Map<String, List<AnalysisWork.Output>> analyse(
      Tasks tasks, Study study, List<Survey> surveys) {
    // A run on other cores keeps the number of shares that the earlier run chose.
    Map<String, Integer> dealt = new HashMap<>();
    work.pieces().stream()
        .map(SHARE::matcher)
        .filter(Matcher::matches)
        .forEach(name -> dealt.put(name.group(1), Integer.valueOf(name.group(2))));
    long wanted =
        1 + (Math.max(FEWEST_TASKS, TASKS_PER_CORE * tasks.cores()) - 1L) / surveys.size();
    List<Share> shares = new ArrayList<>();
    Map<String, Rest> rests = new LinkedHashMap<>();
    for (Survey survey : surveys) {
      String inputs = inputs(study, survey);
      rests.put(inputs, new Rest(survey, inputs, new ArrayList<>()));
      if (!replicated(study.cell(survey.cell())).isEmpty()) {
        int count =
            dealt.getOrDefault(inputs, (int) Math.min(wanted, Replicated.count(survey.design())));
        IntStream.range(0, count)
            .forEach(index -> shares.add(new Share(survey, inputs, index, count)));
      }
    }
    List<List<AnalysisWork.Output>> first =
        tasks.each(shares, share -> work.piece(share.name(), () -> replicate(share)));
    Map<String, List<AnalysisWork.Output>> pieces = new LinkedHashMap<>();
    for (int s = 0; s < shares.size(); s++) {
      pieces.put(shares.get(s).name(), first.get(s));
      Objects.requireNonNull(rests.get(shares.get(s).inputs())).replicated().addAll(first.get(s));
    }
    List<Rest> all = List.copyOf(rests.values());
    List<List<AnalysisWork.Output>> second =
        tasks.each(all, rest -> work.piece(rest.inputs(), () -> finish(rest)));
    for (int r = 0; r < all.size(); r++) {
      pieces.put(all.get(r).inputs(), second.get(r));
    }
    return pieces;
  }

  private Found findPatterns(Survey survey) {
    Study study = shared.value().study();
    Cell cell = study.cell(survey.cell());
    Map<String, String> pipelines = new LinkedHashMap<>();
    cell.pipelines().forEach((name, pipeline) -> pipelines.put(name, pipeline.definition()));
    String piece = fingerprint(study, survey, List.of(pipelines, cell.seed(), cell.sources()));
    List<AnalysisWork.Output> outputs =
        work.piece(
            piece,
            () -> {
              try (AnalysisPart part = new AnalysisPart(folder, tables, cell, survey.subject())) {
                PatternTables.addRows(cell, survey.subject(), shared.value().cache(), part);
                return part.files();
              }
            });
    return new Found(
        piece,
        outputs,
        outputs.stream()
            .filter(own -> own.table().equals(PatternColumns.FITS))
            .flatMap(own -> PatternTables.remarks(cell, survey.subject(), own.file()).stream())
            .toList());
  }

  /** All that one cell and subject's rows depend on, and nothing of the others. */
  private static String inputs(Study study, Survey survey) {
    Cell cell = study.cell(survey.cell());
    Node.Mapping keys = study.file().root();
    for (String other :
        List.of(
            "name",
            "grid",
            "over-time",
            "data",
            "datasets",
            "pipelines",
            "metrics",
            "patterns",
            "calibration",
            "extrapolate")) {
      keys = keys.without(other);
    }
    return fingerprint(
        study,
        survey,
        List.of(
            YamlWriter.write(keys),
            cell.protocol().crossesSubjects() ? cell.subjects() : List.of(),
            survey.design().sizes(),
            survey.design().repetitions()));
  }

  /** Of a cell and subject's data, of the code, and of the settings that a piece depends on. */
  private static String fingerprint(Study study, Survey survey, List<?> settings) {
    Cell cell = study.cell(survey.cell());
    return Fingerprint.of(
        List.of(
                settings,
                study.grid().columns(),
                cell.coordinates(),
                cell.source().definition(),
                survey.subject(),
                new TreeMap<>(survey.hashes()),
                survey.layout().channelNames(),
                new TreeMap<>(cell.settings().catalogue().userCode()),
                RunRecord.productVersion(),
                Receipt.REVISION)
            .toString());
  }

  private List<AnalysisPart.File> replicate(Share share) {
    Cell cell = shared.value().study().cell(share.survey().cell());
    String subject = share.survey().subject();
    try (SplitSeries splits = open(cell, share.survey());
        AnalysisPart part = new AnalysisPart(folder, tables, cell, subject)) {
      for (Replicated analysis : replicated(cell)) {
        analysis.analyseShare(splits, key(cell, subject), share.index(), share.count(), part::add);
      }
      return part.files();
    }
  }

  private List<AnalysisPart.File> finish(Rest rest) {
    Cell cell = shared.value().study().cell(rest.survey().cell());
    String subject = rest.survey().subject();
    Replicated.Stored stored =
        (table, columns, values) ->
            filesOf(rest, table)
                .forEach(file -> TableReader.forEachRow(file, columns, values::accept));
    try (AnalysisPart part = new AnalysisPart(folder, tables, cell, subject)) {
      for (Analysis analysis : cell.analyses()) {
        if (analysis instanceof Replicated replicated) {
          replicated.summarize(stored, part::add);
        } else {
          try (SplitSeries splits = open(cell, rest.survey())) {
            analysis.analyse(splits, key(cell, subject), part::add);
          }
        }
        // A table without rows still needs a file, or it could not be opened.
        analysis.tables().keySet().stream()
            .filter(table -> filesOf(rest, table).findAny().isEmpty())
            .forEach(part::open);
      }
      return part.files();
    }
  }

  private SplitSeries open(Cell cell, Survey survey) {
    return ReachableSizes.within(survey, shared.value().cache().open(cell, survey.subject()));
  }

  private void publish(Tasks tasks, List<AnalysisWork.Output> outputs, ClaimedFolder held) {
    // Names of one length keep the rows in the order of the cells and subjects.
    List<Copy> copies =
        IntStream.range(0, outputs.size())
            .mapToObj(i -> new Copy(outputs.get(i), String.format(Locale.ROOT, "%07d", i)))
            .toList();
    String contents =
        Fingerprint.of(
            outputs.stream().map(own -> own.table() + own.checksum()).toList().toString());
    if (folder.hasAnalysed(contents)) {
      long present =
          tables.columns().keySet().stream().mapToLong(table -> folder.files(table).size()).sum();
      if (present == copies.size() && !tasks.map(copies, this::isInPlace).contains(false)) {
        return;
      }
      held.caveats()
          .add(
              Upkeep.REPAIRED.of(
                  "A file of the analyses' tables "
                      + tables.columns().keySet()
                      + " was lost or damaged. They have been written anew."));
    }
    List<Location> staged =
        tasks.map(
            copies,
            copy -> {
              Location file = folder.staged(copy.source().table(), UUID.randomUUID().toString());
              copy.source().file().copyTo(file);
              return file;
            });
    held.claim().requireHeld();
    folder.analyse(
        contents,
        () -> {
          tables.columns().keySet().forEach(table -> folder.files(table).forEach(Location::delete));
          for (int i = 0; i < copies.size(); i++) {
            staged.get(i).moveTo(folder.part(copies.get(i).source().table(), copies.get(i).part()));
          }
        });
  }

  private boolean isInPlace(Copy copy) {
    Location file = folder.part(copy.source().table(), copy.part());
    return file.exists() && file.checksum().equals(copy.source().checksum());
  }

  private static Stream<Location> filesOf(Rest rest, String table) {
    return rest.replicated().stream()
        .filter(own -> own.table().equals(table))
        .map(AnalysisWork.Output::file);
  }

  private static List<Replicated> replicated(Cell cell) {
    return cell.analyses().stream()
        .filter(Replicated.class::isInstance)
        .map(Replicated.class::cast)
        .toList();
  }

  private static RandomKey key(Cell cell, String subject) {
    return cell.key().and("analysis of " + subject);
  }
}
