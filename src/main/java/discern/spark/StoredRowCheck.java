package discern.spark;

import discern.config.internal.Listing;
import discern.data.internal.Caveat;
import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.internal.verify.RowSummary;
import discern.results.state.Axes;
import discern.results.state.Ledger;
import discern.results.state.Manifest;
import discern.results.state.RowKey;
import discern.results.state.Stock;
import discern.results.state.Upkeep;
import discern.results.state.Withdrawal;
import discern.study.protocol.Design;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds stored rows that this release would compute differently, and sets them aside. For each
 * cell, subject and pipeline it recomputes a sample of an earlier revision's rows. If one differs,
 * all of them are set aside. A correction therefore need not list the studies that it affects.
 */
final class StoredRowCheck {
  /** Rows per cell, subject and pipeline, shared among its sizes. */
  private static final int PROBES = 24;

  private static final int FEWEST_PER_SIZE = 2;
  private static final int MOST_NAMED = 5;
  private static final double NO_DEADLINE = 1e9;

  private final Plan plan;
  private final RowStore store;
  private final Stock stock;
  private final Map<List<Object>, Manifest.StoredCell> cells;
  private final Map<Point, Survey> surveys = new HashMap<>();
  private final Set<RowKey.Series> examined = new HashSet<>();
  private final Set<Curve> wrong = new HashSet<>();
  private final List<Caveat> caveats = new ArrayList<>();
  private boolean withdrew;

  /** A pipeline on one cell and subject, at all sizes. */
  private record Curve(List<Object> coordinates, String subject, String pipeline) {
    static Curve of(RowKey.Series series) {
      return new Curve(series.point().coordinates(), series.point().subject(), series.pipeline());
    }

    String name() {
      String cell = coordinates.isEmpty() ? "" : " at " + coordinates;
      return "'" + pipeline + "' for subject " + subject + cell;
    }
  }

  /** Stored rows of one point, and the blocks that compute them again. */
  private record Probe(Map<RowKey, RowSummary> stored, List<RepetitionBlock> blocks)
      implements Serializable {}

  StoredRowCheck(
      Plan plan, RowStore store, Stock stock, Map<List<Object>, Manifest.StoredCell> cells) {
    this.plan = plan;
    this.store = store;
    this.stock = stock;
    this.cells = cells;
    for (Survey survey : plan.surveys()) {
      surveys.put(
          anySize(plan.study().cell(survey.cell()).coordinates(), survey.subject()), survey);
    }
  }

  private static Point anySize(List<Object> coordinates, String subject) {
    return new Point(coordinates, subject, 0);
  }

  void run(ScoreTask task, Sharing sharing, Axes axes) {
    Set<RowKey> wanted = new HashSet<>();
    List<RowKey.Series> unchecked =
        stock.older().series().stream()
            .filter(
                series ->
                    !Objects.requireNonNull(cells.get(series.point().coordinates()))
                        .hasChecked(series))
            .collect(Collectors.toCollection(ArrayList::new));
    unchecked.forEach(series -> choose(series, wanted));
    if (!examined.isEmpty() || !wrong.isEmpty()) {
      ResultFolder folder = task.pending().folder();
      List<String> measures = List.copyOf(plan.measures().keySet());
      Tasks tasks = store.tasks();
      List<RowSummary.OfPart> parts =
          tasks.map(
              stock.olderParts(),
              part ->
                  RowSummary.read(
                      part, table -> folder.part(table, part), axes, measures, wanted::contains));
      List<Probe> probes = probes(parts);
      sharing.sums(probes.stream().flatMap(probe -> probe.blocks().stream()).toList());
      tasks
          .each(probes, probe -> refuted(probe, task, axes, measures))
          .forEach(refuted -> refuted.forEach(series -> wrong.add(Curve.of(series))));
      withdraw(parts);
    }
    unchecked.removeIf(series -> examined.contains(series) || wrong.contains(Curve.of(series)));
    if (!unchecked.isEmpty()) {
      caveats.add(
          Upkeep.RECOMPUTED.of(
              "scores/ keeps rows of an earlier release that were not checked against this one's corrections, because this study does not plan them: "
                  + named(unchecked.stream().map(Curve::of))
                  + ". They are checked once a study plans them."));
    }
  }

  private void choose(RowKey.Series series, Set<RowKey> wanted) {
    Point point = series.point();
    Survey survey = surveys.get(anySize(point.coordinates(), point.subject()));
    if (survey == null) {
      return;
    }
    Design design = survey.design();
    boolean planned = design.sizes().contains(point.size());
    Integer trials =
        Objects.requireNonNull(cells.get(point.coordinates())).trials().get(point.subject());
    // The size of folds is not the study's choice, so another one means other epochs or folds.
    if ((trials != null && trials != survey.trials())
        || (!planned && design.dependence() == Design.Dependence.FOLDS)) {
      wrong.add(Curve.of(series));
    } else if (planned
        && plan.study().cell(survey.cell()).pipelines().containsKey(series.pipeline())) {
      int count = Math.max(FEWEST_PER_SIZE, PROBES / design.sizes().size());
      for (int repetition : stock.older().spread(series, design.mostRepetitions(), count)) {
        wanted.add(new RowKey(point, repetition, series.pipeline()));
        examined.add(series);
      }
    }
  }

  private List<Probe> probes(List<RowSummary.OfPart> parts) {
    Map<Point, Map<RowKey, RowSummary>> byPoint = new HashMap<>();
    for (RowSummary.OfPart part : parts) {
      part.rows()
          .forEach(
              (key, summary) -> {
                if (examined.contains(key.series())
                    && key.repetition() < surveyOf(key.point()).design().mostRepetitions()) {
                  byPoint.computeIfAbsent(key.point(), point -> new HashMap<>()).put(key, summary);
                }
              });
    }
    // In the order of subjects, so that an executor reads each of them once.
    return byPoint.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getKey().subject()))
        .map(
            entry -> new Probe(entry.getValue(), blocks(entry.getKey(), entry.getValue().keySet())))
        .toList();
  }

  private Survey surveyOf(Point point) {
    return Objects.requireNonNull(surveys.get(anySize(point.coordinates(), point.subject())));
  }

  private List<RepetitionBlock> blocks(Point point, Set<RowKey> rows) {
    Map<Integer, List<String>> pipelines = new TreeMap<>();
    for (RowKey row : rows) {
      pipelines.computeIfAbsent(row.repetition(), r -> new ArrayList<>()).add(row.pipeline());
    }
    return pipelines.entrySet().stream()
        .map(at -> new Ledger.Gap(at.getKey(), at.getKey() + 1, at.getValue()))
        .map(gap -> RepetitionBlock.of(surveyOf(point), point.size(), gap))
        .toList();
  }

  /** The rows are written and read back as any others are, and never published. */
  private static List<RowKey.Series> refuted(
      Probe probe, ScoreTask task, Axes axes, List<String> measures) {
    String part =
        task.call(new TaskQueue.Assignment(probe.blocks(), NO_DEADLINE)).get().part().name();
    Map<RowKey, RowSummary> again =
        RowSummary.read(
                part, table -> task.pending().file(table, part), axes, measures, key -> true)
            .rows();
    return probe.stored().entrySet().stream()
        .filter(row -> !row.getValue().isConfirmedBy(again.get(row.getKey())))
        .map(row -> row.getKey().series())
        .distinct()
        .toList();
  }

  private void withdraw(List<RowSummary.OfPart> parts) {
    List<Withdrawal> withdrawals = new ArrayList<>();
    Set<Curve> undefined = new HashSet<>();
    for (RowSummary.OfPart part : parts) {
      Set<RowKey.Series> whole =
          part.series().stream()
              .filter(series -> wrong.contains(Curve.of(series)))
              .collect(Collectors.toSet());
      Set<RowKey.Series> some =
          part.undefined().stream()
              .filter(series -> examined.contains(series) && !whole.contains(series))
              .collect(Collectors.toSet());
      some.forEach(series -> undefined.add(Curve.of(series)));
      if (!whole.isEmpty() || !some.isEmpty()) {
        withdrawals.add(new Withdrawal(part.part(), whole, some));
      }
    }
    store.withdraw(withdrawals);
    withdrew = !withdrawals.isEmpty();
    String kept =
        ". Those that this study plans were computed again, and the old ones are in _state/set-aside/.";
    if (!wrong.isEmpty()) {
      caveats.add(
          Upkeep.RECOMPUTED.of(
              "This release corrects the stored rows of "
                  + named(wrong.stream())
                  + kept
                  + " Replace any numbers that you took from them."));
    }
    if (!undefined.isEmpty()) {
      caveats.add(
          Upkeep.RECOMPUTED.of(
              "An earlier release stored rows as failed where only one metric was undefined: "
                  + named(undefined.stream())
                  + kept));
    }
  }

  private static String named(Stream<Curve> curves) {
    return Listing.withCommas(curves.map(Curve::name).distinct().sorted().toList(), MOST_NAMED);
  }

  /** The series whose remaining rows this revision has confirmed. */
  Set<RowKey.Series> confirmed() {
    return examined.stream()
        .filter(series -> !wrong.contains(Curve.of(series)))
        .collect(Collectors.toSet());
  }

  /** Whether any row has left the tables. */
  boolean withdrew() {
    return withdrew;
  }

  List<Caveat> caveats() {
    return caveats;
  }
}
