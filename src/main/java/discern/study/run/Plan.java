package discern.study.run;

import discern.api.Internal;
import discern.data.internal.Caveat;
import discern.io.internal.files.PythonData;
import discern.study.Cell;
import discern.study.Study;
import discern.study.internal.audit.DuplicateSubjectCheck;
import discern.study.internal.audit.WarningRow;
import discern.study.metric.Measure;
import discern.study.metric.Scale;
import discern.study.protocol.Design;
import discern.study.protocol.PrecisionGoal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;

/**
 * A study with a {@link Survey} of each cell and subject, from which all the rows to compute
 * follow.
 */
@Internal
public record Plan(Study study, List<Survey> surveys) {
  /** Checks that the subjects of each cell have the same classes, and gives them the same sizes. */
  public Plan {
    surveys = ReachableSizes.common(study, surveys);
    Map<Integer, Survey> firstOfCell = new HashMap<>();
    for (Survey survey : surveys) {
      Survey first = firstOfCell.computeIfAbsent(survey.cell(), cell -> survey);
      if (!first.classes().equals(survey.classes())) {
        Cell cell = study.cell(survey.cell());
        throw cell.naming(
            cell.settings()
                .refuse(
                    "subject %s has the classes %s, but subject %s has %s. Name those to use in data.classes."
                        .formatted(
                            first.subject(), first.classes(), survey.subject(), survey.classes())));
      }
      requireJudged(study.cell(survey.cell()), survey);
    }
  }

  private static void requireJudged(Cell cell, Survey survey) {
    PrecisionGoal precision = survey.design().precision();
    if (precision != null
        && cell.measures(survey.classes()).stream().noneMatch(precision::judges)) {
      List<String> columns = cell.measures(survey.classes()).stream().map(Measure::column).toList();
      throw cell.protocolSettings()
          .refuse("repetitions.metric must name the column to judge by: one of " + columns + ".");
    }
  }

  /** Surveys the data in this JVM, one subject at a time. */
  public static Plan of(Study study, SubjectCache cache) {
    return new Plan(
        study,
        Survey.requests(study).stream()
            .flatMap(request -> request.answer(study, cache).stream())
            .toList());
  }

  /** The number of rows in the scores table; where a precision decides, the fewest. */
  public long fits() {
    return fits(Design::repetitions);
  }

  /** The most rows that a run to a precision can come to. */
  public long mostFits() {
    return fits(Design::mostRepetitions);
  }

  private long fits(ToIntFunction<Design> repetitions) {
    return surveys.stream()
        .mapToLong(
            s ->
                (long) s.design().sizes().size()
                    * repetitions.applyAsInt(s.design())
                    * study.cell(s.cell()).pipelines().size())
        .sum();
  }

  /** The metrics' columns in all cells, with which way is better. */
  public Map<String, Measure.Goal> measures() {
    return byColumn(Measure::goal);
  }

  /** What the values in each of the metrics' columns mean. */
  public Map<String, Scale> scales() {
    return byColumn(Measure::scale);
  }

  private <T> Map<String, T> byColumn(Function<Measure, T> property) {
    Map<String, T> found = new LinkedHashMap<>();
    for (Survey survey : surveys) {
      for (Measure measure : study.cell(survey.cell()).measures(survey.classes())) {
        found.putIfAbsent(measure.column(), property.apply(measure));
      }
    }
    return found;
  }

  /** The pipelines' names in all cells, in the order written. */
  public List<String> pipelines() {
    return study.cells().stream()
        .flatMap(cell -> cell.pipelines().keySet().stream())
        .distinct()
        .toList();
  }

  /** What the surveys have to warn of, each thing once. */
  public List<WarningRow> warnings() {
    Set<WarningRow> warnings = new LinkedHashSet<>();
    for (Cell cell : study.cells()) {
      SourceWarnings.of(cell)
          .forEach(caveat -> warnings.add(WarningRow.of(caveat, cell.dataset(), null)));
    }
    Map<Optional<String>, DuplicateSubjectCheck> duplicates = new HashMap<>();
    CrossDatasetDuplicateCheck shared = new CrossDatasetDuplicateCheck();
    for (Survey survey : surveys) {
      Cell cell = study.cell(survey.cell());
      List<Caveat> caveats = new ArrayList<>(survey.audit().caveats());
      duplicates
          .computeIfAbsent(cell.dataset(), name -> new DuplicateSubjectCheck())
          .check(survey.subject(), survey.audit().sketch())
          .ifPresent(caveats::add);
      shared.check(cell, survey).ifPresent(caveats::add);
      caveats.forEach(
          caveat -> warnings.add(WarningRow.of(caveat, cell.dataset(), survey.subject())));
    }
    UnaryOperator<String> reword =
        PythonData.rewording(study.file().dataRoot().toString(), hashes().keySet());
    return warnings.stream()
        .map(
            row ->
                new WarningRow(
                    row.dataset(), row.code(), row.subject(), reword.apply(row.message())))
        .toList();
  }

  /** The codes of the warnings that every cell accepts. */
  public List<String> accepted() {
    List<String> codes = new ArrayList<>(study.cell(0).accepted());
    study.cells().forEach(cell -> codes.retainAll(cell.accepted()));
    return codes;
  }

  /** The SHA-256 of every data file, by path. */
  public Map<String, String> hashes() {
    Map<String, String> hashes = new TreeMap<>();
    surveys.forEach(survey -> hashes.putAll(survey.hashes()));
    return hashes;
  }
}
