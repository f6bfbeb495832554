package discern.study.analysis;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.io.parquet.Column;
import discern.study.protocol.Design;
import discern.study.protocol.SplitSeries;
import discern.study.run.Trials;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * An analysis that treats each training size and repetition separately, so that one subject's work
 * can be divided among tasks.
 */
@Internal
public interface Replicated extends Analysis {
  /** The rows that all replications of one cell and subject gave, in no particular order. */
  @FunctionalInterface
  interface Stored {
    /** Passes on each row's values of some of a table's columns. */
    void forEach(String table, List<String> columns, Consumer<List<?>> values);
  }

  /** Passes each of one replication's rows, with its table's name, to {@code rows}. */
  void replicate(Replication replication, BiConsumer<String, List<?>> rows);

  /** Adds the rows that need all replications. */
  default void summarize(Stored stored, BiConsumer<String, List<?>> rows) {}

  /** The number of replications in a design. */
  static long count(Design design) {
    return (long) design.sizes().size() * design.repetitions();
  }

  /** Analyses every {@code shares}-th replication, starting at number {@code share} (from 0). */
  default void analyseShare(
      SplitSeries splits, RandomKey key, int share, int shares, BiConsumer<String, List<?>> rows) {
    Design design = splits.design();
    Epochs data = splits.data().epochs();
    for (long index = share; index < count(design); index += shares) {
      int size = design.sizes().get((int) (index / design.repetitions()));
      int repetition = (int) (index % design.repetitions());
      RandomKey own = key.and(size).and(repetition);
      replicate(new Replication(size, repetition, splits.at(size, repetition), data, own), rows);
    }
  }

  /** All replications and then their summary, in this thread. */
  @Override
  @Deprecated
  default void run(Trials trials, RandomKey key, BiConsumer<String, List<?>> rows) {
    Map<String, List<List<?>>> kept = new HashMap<>();
    runShare(
        trials,
        key,
        0,
        1,
        rows.andThen((table, row) -> kept.computeIfAbsent(table, t -> new ArrayList<>()).add(row)));
    summarize(
        (table, columns, values) -> {
          List<String> names =
              Objects.requireNonNull(tables().get(table), table).stream()
                  .map(Column::name)
                  .toList();
          for (List<?> row : kept.getOrDefault(table, List.of())) {
            values.accept(columns.stream().map(name -> row.get(names.indexOf(name))).toList());
          }
        },
        rows);
  }

  /**
   * The released form of {@link #analyseShare}.
   *
   * @deprecated A trial is an epoch, not a split.
   */
  @Deprecated
  default void runShare(
      Trials trials, RandomKey key, int share, int shares, BiConsumer<String, List<?>> rows) {
    analyseShare(trials.splits(), key, share, shares, rows);
  }
}
