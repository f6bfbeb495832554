package discern.study.analysis;

import discern.data.RandomKey;
import discern.study.protocol.SplitSeries;
import discern.study.run.Trials;
import java.util.List;
import java.util.function.BiConsumer;

/** An analysis that implements {@link #analyse}. The deprecated {@code run} forwards to it. */
interface SplitAnalysis extends Analysis {
  @Override
  void analyse(SplitSeries splits, RandomKey key, BiConsumer<String, List<?>> rows);

  @Override
  @Deprecated
  default void run(Trials trials, RandomKey key, BiConsumer<String, List<?>> rows) {
    analyse(trials.splits(), key, rows);
  }
}
