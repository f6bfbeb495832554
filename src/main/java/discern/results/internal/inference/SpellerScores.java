package discern.results.internal.inference;

import discern.data.internal.Caveat;
import discern.data.internal.SpellerSelections;
import discern.io.internal.keys.SpellerKeys;
import discern.results.Point;
import discern.results.SpellerTables;
import discern.results.internal.Groups;
import discern.stats.Estimate;
import discern.study.Cell;
import discern.study.internal.audit.AuditWarning;
import discern.study.internal.audit.WarningRow;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The selection accuracies, bit rates and calibration costs of a study's spellers. */
public final class SpellerScores {
  private final List<List<?>> bySubject = new ArrayList<>();
  private final List<List<?>> acrossSubjects = new ArrayList<>();
  private final List<SpellerCost> costs = new ArrayList<>();
  private final Set<WarningRow> warnings = new LinkedHashSet<>();

  /** {@code digests} are in the order of cells, subjects and sizes. */
  SpellerScores(Plan plan, List<ReducedPoint> digests) {
    Map<List<Object>, List<ReducedPoint>> byCell =
        digests.stream().collect(Collectors.groupingBy(digest -> digest.point().coordinates()));
    for (List<Survey> surveys : Groups.by(plan.surveys(), Survey::cell)) {
      Cell cell = plan.study().cell(surveys.get(0).cell());
      SpellerTables.keysOf(cell)
          .ifPresent(
              keys -> add(cell, keys, surveys, byCell.getOrDefault(cell.coordinates(), List.of())));
    }
  }

  private void add(Cell cell, SpellerKeys keys, List<Survey> surveys, List<ReducedPoint> digests) {
    Map<String, SpellerPace> paces = new LinkedHashMap<>();
    Map<String, List<ReducedPoint>> ofSubject =
        digests.stream().collect(Collectors.groupingBy(digest -> digest.point().subject()));
    for (Survey survey : surveys) {
      SpellerSelections.Census census = Objects.requireNonNull(survey.audit().selections());
      SpellerPace pace = SpellerPace.of(keys, census, survey.trials());
      paces.put(survey.subject(), pace);
      List<ReducedPoint> own = ofSubject.getOrDefault(survey.subject(), List.of());
      own.forEach(
          digest -> digest.selections().forEach(accuracy -> bySubject.add(row(accuracy, pace))));
      untested(census, own)
          .ifPresent(
              caveat -> warnings.add(WarningRow.of(caveat, cell.dataset(), survey.subject())));
    }
    List<List<ReducedPoint>> pools = Point.pools(digests, ReducedPoint::point);
    List<SelectionAccuracy> overall = new ArrayList<>();
    if (pools.isEmpty()) {
      digests.forEach(digest -> overall.addAll(digest.selections()));
    }
    pools.forEach(pool -> overall.addAll(pool(cell, pool, paces)));
    if (!overall.isEmpty()) {
      costs.add(
          SpellerCost.of(
              overall,
              SpellerPace.pooled(List.copyOf(paces.values())),
              cell.protocol().crossesSubjects()));
    }
  }

  /** Adds the rows over some subjects, and returns their accuracies. */
  private List<SelectionAccuracy> pool(
      Cell cell, List<ReducedPoint> pool, Map<String, SpellerPace> paces) {
    Point point = Point.pooled(pool.stream().map(ReducedPoint::point).toList());
    List<SelectionAccuracy> means = new ArrayList<>();
    Set<String> mutual = MutualTraining.pipelinesOf(cell);
    for (String pipeline : cell.pipelines().keySet()) {
      boolean crossed = mutual.contains(pipeline);
      List<SelectionAccuracy> own =
          pool.stream()
              .flatMap(digest -> digest.selections().stream())
              .filter(accuracy -> accuracy.pipeline().equals(pipeline))
              .toList();
      for (List<SelectionAccuracy> subjects : Groups.by(own, SelectionAccuracy::rounds)) {
        SelectionAccuracy mean = SelectionAccuracy.pooled(point, subjects, crossed);
        List<@Nullable Object> row =
            row(
                mean,
                SpellerPace.pooled(
                    subjects.stream()
                        .map(one -> Objects.requireNonNull(paces.get(one.point().subject())))
                        .toList()));
        row.remove(point.coordinates().size());
        row.add(mean.subjects());
        acrossSubjects.add(row);
        means.add(mean);
      }
    }
    return means;
  }

  private static List<@Nullable Object> row(SelectionAccuracy own, SpellerPace pace) {
    Estimate accuracy = own.accuracy();
    return own.point()
        .row(
            own.pipeline(),
            own.rounds(),
            own.selections(),
            accuracy.mean(),
            accuracy.low(),
            accuracy.high(),
            pace.bitsPerMinute(accuracy.mean(), own.rounds()));
  }

  /** A warning if some size has fits that did not fail, and yet no selection. */
  private static Optional<Caveat> untested(
      SpellerSelections.Census census, List<ReducedPoint> digests) {
    if (census.counted() == 0) {
      return Optional.of(
          AuditWarning.NO_SELECTIONS.of(
              "no selection has both a target and a flash of every code, so speller/ has no rows. See speller.selection and data.label."));
    }
    List<String> sizes =
        digests.stream()
            .filter(
                digest ->
                    digest.selections().isEmpty()
                        && digest.summaries().stream().anyMatch(summary -> summary.count() > 0))
            .map(digest -> Integer.toString(digest.point().size()))
            .toList();
    return sizes.isEmpty()
        ? Optional.empty()
        : Optional.of(
            AuditWarning.NO_SELECTIONS.of(
                "with %s training trials, no selection that has a target lies wholly in a test set, so speller/ has no rows there. Write 'split: contiguous' under protocol, train on fewer trials, or leave out one session or subject at a time."
                    .formatted(String.join(" or ", sizes))));
  }

  /** The rows of {@link SpellerTables#speller}. */
  public List<List<?>> bySubject() {
    return bySubject;
  }

  /** The rows of {@link SpellerTables#acrossSubjects}. */
  public List<List<?>> acrossSubjects() {
    return acrossSubjects;
  }

  /** One for each cell in which any selection was tested. */
  public List<SpellerCost> costs() {
    return costs;
  }

  List<WarningRow> warnings() {
    return List.copyOf(warnings);
  }
}
