package discern.results.internal.derived;

import discern.config.InputException;
import discern.config.Interval;
import discern.config.Node;
import discern.config.Type;
import discern.config.internal.Listing;
import discern.data.internal.Caveat;
import discern.data.internal.Electrodes;
import discern.io.DataKeys;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.TableReader;
import discern.model.FitException;
import discern.model.Pipeline;
import discern.model.internal.patterns.ActivationPattern;
import discern.model.internal.patterns.ArtefactShare;
import discern.model.internal.patterns.Patterns;
import discern.model.internal.patterns.SubjectTrials;
import discern.results.AnalysisPart;
import discern.results.ResultFolder;
import discern.results.internal.Groups;
import discern.results.internal.PatternColumns;
import discern.signal.Band;
import discern.study.Cell;
import discern.study.Study;
import discern.study.StudyKeys;
import discern.study.internal.WholeTraining;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.WarningRow;
import discern.study.run.SubjectCache;
import discern.study.run.Survey;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes what each pipeline relies on, and makes the warnings that follow from it. */
public final class PatternTables {
  private PatternTables() {}

  /** A warning about one pipeline's pattern. */
  public record Remark(int cell, String subject, String pipeline, Caveat caveat)
      implements Serializable {}

  /** Fits each of a cell's pipelines on all of a subject's trials, and adds the rows. */
  public static void addRows(Cell cell, String subject, SubjectCache cache, AnalysisPart part) {
    part.open(PatternColumns.PATTERNS);
    for (String name : cell.pipelines().keySet()) {
      WholeTraining whole;
      Patterns found;
      try {
        whole = cache.whole(cell, Optional.of(subject), cell.pipeline(name));
        found = fit(cell, cell.pipeline(name), whole);
      } catch (InputException | UncheckedIOException notTheFitsFault) {
        throw notTheFitsFault;
      } catch (RuntimeException e) {
        String reason = e instanceof FitException ? e.getMessage() : e.toString();
        part.add(
            PatternColumns.FITS, Arrays.asList(name, "failed", reason, null, null, null, null));
        continue;
      }
      found.patterns().forEach(pattern -> addRows(name, pattern, part));
      Optional<ArtefactShare> artefact = found.artefact();
      part.add(
          PatternColumns.FITS,
          Arrays.asList(
              name,
              "ok",
              null,
              found.heldOut(),
              artefact.map(ArtefactShare::share).orElse(null),
              artefact
                  .filter(ArtefactShare::isMost)
                  .map(own -> Listing.withAnd(own.channels(), own.channels().size()))
                  .orElse(null),
              whole.microvolts() ? "µV" : null));
    }
  }

  private static Patterns fit(Cell cell, Pipeline pipeline, WholeTraining whole) {
    Optional<Interval> passBand =
        cell.settings()
            .get(StudyKeys.DATA)
            .get(DataKeys.FILTER.name())
            .flatMap(
                filter ->
                    filter instanceof Node.Mapping keys
                        ? keys.get(Band.BAND.name())
                        : Optional.of(filter))
            .flatMap(Band.BAND.type().parser());
    return Patterns.of(
        pipeline.learningPart(),
        new SubjectTrials(
            whole.sample(), passBand, whole.preparation(), whole.training(), whole.key()));
  }

  private static void addRows(String pipeline, ActivationPattern pattern, AnalysisPart part) {
    String kind = Type.word(pattern.kind());
    Map<String, Integer> uses = new HashMap<>();
    for (int c = 0; c < pattern.channels().size(); c++) {
      // A file may give two channels one name.
      String name = pattern.channels().get(c);
      int use = uses.merge(name, 1, Integer::sum);
      String channel = use == 1 ? name : name + " (" + use + ")";
      for (int p = 0; p < pattern.points().size(); p++) {
        ActivationPattern.Point point = pattern.points().get(p);
        part.add(
            PatternColumns.PATTERNS,
            Arrays.asList(
                pipeline,
                kind,
                pattern.label(),
                channel,
                point.sample(),
                point.time(),
                point.band(),
                point.component(),
                pattern.values().get(p, c)));
      }
    }
  }

  /** What there is to warn of in one cell and subject's file of fits. */
  public static List<Remark> remarks(Cell cell, String subject, Location fits) {
    List<String> columns = TableReader.columns(fits);
    List<Remark> remarks = new ArrayList<>();
    TableReader.forEachRow(
        fits,
        columns.subList(cell.coordinates().size() + 1, columns.size()),
        row -> {
          String pipeline = String.valueOf(row.get(0));
          caveat(pipeline, row.get(2), row.get(5))
              .ifPresent(own -> remarks.add(new Remark(cell.index(), subject, pipeline, own)));
        });
    return remarks;
  }

  /** A warning for each subject, pipeline and code, which names the first setting that has it. */
  public static List<WarningRow> warnings(Study study, List<Remark> remarks) {
    List<WarningRow> warnings = new ArrayList<>();
    List<Column> axes = study.grid().columns();
    for (List<Remark> alike :
        Groups.by(
            remarks,
            own ->
                List.of(
                    study.cell(own.cell).dataset(),
                    own.subject,
                    own.pipeline,
                    own.caveat.code()))) {
      Remark first = alike.get(0);
      Cell cell = study.cell(first.cell);
      String setting =
          IntStream.range(cell.dataset().isPresent() ? 1 : 0, axes.size())
              .mapToObj(axis -> axes.get(axis).name() + " = " + cell.coordinates().get(axis))
              .collect(Collectors.joining(", "));
      String others =
          alike.size() > 1 ? " and " + (alike.size() - 1) + " more in pattern_fits/" : "";
      String place = setting.isEmpty() ? "" : "at " + setting + others + ", ";
      warnings.add(
          new WarningRow(
              cell.dataset().orElse(null),
              first.caveat.code(),
              first.subject,
              place + first.caveat.message()));
    }
    return warnings;
  }

  /** Writes where the channels of some surveys lie on the scalp, if any has a standard name. */
  public static void writePositions(List<Survey> surveys, ResultFolder folder) {
    Map<String, List<?>> rows = new LinkedHashMap<>();
    surveys.stream()
        .map(survey -> survey.layout().channelNames())
        .distinct()
        .flatMap(channels -> Electrodes.positions(channels).entrySet().stream())
        .forEach(
            own ->
                rows.put(
                    own.getKey(), List.of(own.getKey(), own.getValue().x(), own.getValue().y())));
    if (rows.isEmpty()) {
      folder.removeTable(PatternColumns.POSITIONS);
    } else {
      folder.replaceTable(
          PatternColumns.POSITIONS, PatternColumns.OF_POSITIONS, List.copyOf(rows.values()));
    }
  }

  private static Optional<Caveat> caveat(
      String pipeline, @Nullable Object failure, @Nullable Object channels) {
    if (failure != null) {
      return Optional.of(
          AuditWarning.NO_PATTERN.of("'%s' has no pattern: %s.".formatted(pipeline, failure)));
    }
    return Optional.ofNullable(channels)
        .map(
            names ->
                AuditWarning.EYES_OR_TEMPLES.of(
                    "the pattern of '%s' lies mostly at the eyes or temples (%s), so it may rely on blinks, eye movements or muscles and not on the brain. Look at the pattern, and see whether the score holds without those channels or after data.reject."
                        .formatted(pipeline, names)));
  }
}
