package discern.study.analysis;

import discern.data.RandomKey;
import discern.io.parquet.Column;
import discern.study.run.Trials;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Something computed from a subject's data or a simulation's draws, other than a pipeline's score.
 */
public interface Analysis {
  /** Each table's name, and its columns after those of the grid and the subject. */
  Map<String, List<Column>> tables();

  /**
   * Passes each row, with its table's name, to {@code rows}. Randomness comes from the key alone.
   */
  void run(Trials trials, RandomKey key, BiConsumer<String, List<?>> rows);
}
