package discern.spark;

import discern.results.Point;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.Filling;
import discern.results.state.Fingerprint;
import discern.results.state.Ledger;
import discern.results.state.Manifest;
import discern.results.state.Pending;
import discern.results.state.Receipt;
import discern.results.state.RowKey;
import discern.study.Cell;
import discern.study.CellDefinition;
import discern.study.metric.Measure;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Computes metrics that were added to a study for the rows that are already stored. Fitted rules
 * are not kept, so those rows are fitted again. The new values are saved in {@code _state/metrics},
 * so that a killed run keeps them, until they are written into the scores.
 */
final class AddedMetrics implements Dispatcher.Sink {
  private final Plan plan;
  private final RowStore store;
  private final ClaimedFolder held;
  private final Filling.Wanted wanted = new Filling.Wanted(new HashMap<>(), new HashMap<>());
  private final Map<Point, Survey> surveys = new LinkedHashMap<>();
  private final List<Source> sources = new ArrayList<>();
  private final Pending pending;
  private final Set<List<Object>> completed = new HashSet<>();
  private long refitted;

  /** Rows that have been fitted again. */
  private record Source(Pending.Part part, Ledger rows) implements Serializable {
    static Source read(Pending pending, Pending.Part part, Axes axes) {
      return new Source(
          part, Ledger.read(pending.file(Tables.SCORES, part.name()), axes, List.of(), Map.of()));
    }
  }

  private record Rewrite(Filling filling, List<Pending.Part> sources) implements Serializable {}

  AddedMetrics(Plan plan, RowStore store, ClaimedFolder held, Manifest manifest) {
    this.plan = plan;
    this.store = store;
    this.held = held;
    Map<List<Object>, Manifest.StoredCell> cells = manifest.cellsBy(held.axes());
    for (Survey survey : plan.surveys()) {
      Cell cell = plan.study().cell(survey.cell());
      Set<String> lacking = Objects.requireNonNull(cells.get(cell.coordinates())).lacking();
      if (!lacking.isEmpty()) {
        want(cell, survey, lacking);
      }
    }
    // What an earlier run has fitted serves only if it has the same metrics in the same cells.
    String name =
        Fingerprint.of(
            Receipt.REVISION
                + " "
                + plan.study().cells().stream()
                    .map(cell -> cell.coordinates() + " " + CellDefinition.metrics(cell).keySet())
                    .toList()
                + held.axes().columns());
    this.pending = new Pending(held.folder(), held.folder().state("metrics").child(name));
  }

  private void want(Cell cell, Survey survey, Set<String> lacking) {
    List<String> columns =
        CellDefinition.metrics(cell).entrySet().stream()
            .filter(metric -> lacking.contains(metric.getKey()))
            .flatMap(metric -> metric.getValue().measures(survey.classes()).stream())
            .map(Measure::column)
            .toList();
    if (columns.isEmpty()) {
      return;
    }
    wanted.columns().put(cell.coordinates(), columns);
    for (int size : survey.design().sizes()) {
      Point point = new Point(cell.coordinates(), survey.subject(), size);
      surveys.put(point, survey);
      for (String pipeline : cell.pipelines().keySet()) {
        wanted
            .repetitions()
            .put(new RowKey.Series(point, pipeline), survey.design().mostRepetitions());
      }
    }
  }

  boolean isNeeded() {
    return !wanted.columns().isEmpty();
  }

  /** Fills the stored rows. The parts must have the columns of {@code scoring}'s tables. */
  void run(JavaSparkContext spark, ScoreTask scoring, Sharing sharing, Progress progress) {
    ResultFolder folder = held.folder();
    Axes axes = held.axes();
    Filling.Wanted columns = wanted;
    Pending kept = pending;
    Tables tables = scoring.tables();
    Tasks tasks = store.tasks();
    List<Filling> fillings =
        tasks.map(store.parts(), part -> Filling.of(folder, part, axes, columns));
    pending.recover();
    sources.addAll(
        tasks.flatMap(
            pending.names(),
            name -> kept.whole(name).map(part -> Source.read(kept, part, axes)).stream()));

    List<RepetitionBlock> missing = missing(fillings);
    sharing.sums(missing);
    new Dispatcher(spark, new ScoreTask(scoring.shared(), pending, scoring.claim(), tables), this)
        .run(missing, progress);

    List<Rewrite> rewrites =
        fillings.stream().filter(filling -> filling.rows().rows() > 0).map(this::rewrite).toList();
    store.rewrite(
        rewrites,
        rewrite -> rewrite.filling().stage(kept, rewrite.sources(), axes, tables, columns));
    pending.home().parent().delete();
    completed.addAll(wanted.columns().keySet());
    fillings.forEach(filling -> completed.removeAll(filling.unplanned()));
  }

  private Rewrite rewrite(Filling filling) {
    return new Rewrite(
        filling,
        sources.stream()
            .filter(source -> filling.rows().overlaps(source.rows()))
            .map(Source::part)
            .toList());
  }

  private List<RepetitionBlock> missing(List<Filling> fillings) {
    Ledger lacking = new Ledger();
    fillings.forEach(filling -> lacking.absorb(filling.rows()));
    Ledger done = new Ledger();
    sources.forEach(source -> done.absorb(source.rows()));
    List<RepetitionBlock> blocks = new ArrayList<>();
    surveys.forEach(
        (point, survey) ->
            lacking
                .beyond(done, point)
                .forEach(gap -> blocks.add(RepetitionBlock.of(survey, point.size(), gap))));
    return blocks;
  }

  @Override
  public void commit(ScoreTask.Done done) {
    held.claim().requireHeld();
    pending.keep(done.part());
  }

  @Override
  public List<RepetitionBlock> advance(ScoreTask.Done done) {
    sources.add(new Source(done.part(), done.ledger()));
    refitted += done.ledger().rows();
    return List.of();
  }

  /** The rows that this run has fitted again. */
  long refitted() {
    return refitted;
  }

  /** The manifest without the notes of metrics that no row lacks any more. */
  Manifest noteIn(Manifest manifest) {
    Map<List<Object>, Set<String>> filled = new HashMap<>();
    plan.study().cells().stream()
        .filter(cell -> completed.contains(cell.coordinates()))
        .forEach(cell -> filled.put(cell.coordinates(), CellDefinition.metrics(cell).keySet()));
    return manifest.withFilled(filled);
  }
}
