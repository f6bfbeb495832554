package discern.spark;

import discern.config.InputException;
import discern.io.Location;
import discern.io.parquet.Column;
import discern.io.parquet.Footer;
import discern.results.ResultFolder;
import discern.results.Tables;
import discern.results.state.Axes;
import discern.results.state.Claim;
import discern.results.state.Ledger;
import discern.results.state.Merge;
import discern.study.protocol.PrecisionGoal;
import discern.study.run.Plan;
import discern.study.run.Survey;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The rows in a claimed folder, as the driver takes stock of them, adds to them and merges them.
 */
final class Store {
  private static final int FILES_PER_TASK = 200;

  private final JavaSparkContext spark;
  private final ResultFolder folder;
  private final Claim claim;
  private final Axes axes;
  private final Set<String> declared = new HashSet<>();

  /** Stored rows, and the columns that each part has them in. */
  record Stock(Ledger ledger, Map<List<Column>, List<String>> partsByColumns)
      implements Serializable {
    static Stock empty() {
      return new Stock(new Ledger(), new HashMap<>());
    }

    Stock absorb(Stock other) {
      ledger.absorb(other.ledger);
      other.partsByColumns.forEach(
          (columns, parts) ->
              partsByColumns.computeIfAbsent(columns, c -> new ArrayList<>()).addAll(parts));
      return this;
    }
  }

  Store(JavaSparkContext spark, ResultFolder folder, Claim claim, Axes axes) {
    this.spark = spark;
    this.folder = folder;
    this.claim = claim;
    this.axes = axes;
  }

  /** Reads which rows there are. An empty folder takes no Spark job. */
  Stock takeStock(Plan plan) {
    List<Location> files = folder.files(Tables.SCORES);
    Stock stock = Stock.empty();
    if (files.isEmpty()) {
      return stock;
    }
    Map<List<Object>, PrecisionGoal> precisions = new HashMap<>();
    for (Survey survey : plan.surveys()) {
      if (survey.design().precision() != null) {
        precisions.put(plan.study().cell(survey.cell()).coordinates(), survey.design().precision());
      }
    }
    Axes columns = axes;
    List<String> measures = List.copyOf(plan.measures().keySet());
    int tasks = Math.max(spark.defaultParallelism(), files.size() / FILES_PER_TASK);
    spark
        .parallelize(files, Math.min(files.size(), tasks))
        .glom()
        .map(some -> Answer.of(() -> read(some, columns, measures, precisions)))
        .collect()
        .forEach(answer -> stock.absorb(answer.get()));
    Optional<String> doubled = stock.ledger().doubled();
    if (doubled.isPresent()) {
      throw new InputException(
          folder.root()
              + ": scores/ holds rows of "
              + doubled.get()
              + " twice. Remove the files that were copied in.");
    }
    return stock;
  }

  private static Stock read(
      List<Location> files,
      Axes axes,
      List<String> measures,
      Map<List<Object>, PrecisionGoal> precisions) {
    Stock stock = Stock.empty();
    for (Location file : files) {
      if (!file.exists()) {
        throw ScoreTask.unshared(file.parent().parent());
      }
      try {
        stock.absorb(
            new Stock(
                Ledger.read(file, axes, measures, precisions),
                Map.of(Footer.columns(file), ResultFolder.partOf(file.name()).stream().toList())));
      } catch (RuntimeException e) {
        throw new InputException(
            "%s: cannot read these scores (%s). If the file is damaged, delete it, and its rows are computed again."
                .formatted(
                    file,
                    String.valueOf(e.getMessage())
                        .lines()
                        .findFirst()
                        .orElse("")
                        .replace(file + ": ", "")),
            e);
      }
    }
    return stock;
  }

  /** Publishes a task's files, if this driver still may. Several threads can at once. */
  void publish(ScoreTask.Done done) {
    claim.requireHeld();
    for (String table : done.tables()) {
      if (!table.equals(Tables.SCORES)) {
        synchronized (declared) {
          if (!declared.contains(table)) {
            folder.declareSideTable(table);
            declared.add(table);
          }
        }
      }
    }
    folder.publish(done.part(), done.tables());
  }

  /**
   * Rewrites the parts whose columns are not these. It is one merge, so that the table has one
   * schema at every moment.
   */
  void conform(Stock stock, List<Column> scores) {
    List<String> outdated =
        stock.partsByColumns().entrySet().stream()
            .filter(entry -> !entry.getKey().equals(scores))
            .flatMap(entry -> entry.getValue().stream())
            .toList();
    if (!outdated.isEmpty()) {
      run(Merge.of(folder, List.of(outdated)), scores);
    }
  }

  /** Merges the small parts, if there are more than {@code tolerated}. */
  void compact(int tolerated, List<Column> scores) {
    run(Merge.ofSmallParts(folder, tolerated), scores);
  }

  /** A wave at a time, so that the copies need little room beside the originals. */
  private void run(List<Merge> merges, List<Column> scores) {
    ResultFolder out = folder;
    Axes columns = axes;
    int wave = 4 * spark.defaultParallelism();
    for (int from = 0; from < merges.size(); from += wave) {
      List<Merge> some = List.copyOf(merges.subList(from, Math.min(merges.size(), from + wave)));
      List<Answer<String>> staged =
          Futures.await(
              spark
                  .parallelize(some, some.size())
                  .map(merge -> Answer.of(() -> merge.stage(out, columns, scores)))
                  .collectAsync());
      for (int m = 0; m < some.size(); m++) {
        some.get(m).commit(folder, claim, staged.get(m).get());
      }
    }
  }
}
