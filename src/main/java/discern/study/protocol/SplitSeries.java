package discern.study.protocol;

import discern.api.Internal;
import discern.io.Loaded;

/** The splits of one cell and subject. Closing it releases the subject's epochs. */
@Internal
public interface SplitSeries extends AutoCloseable {
  Design design();

  SplitData at(int size, int repetition);

  /** The subject's epochs or, under Monte Carlo, a few drawn ones. */
  Loaded data();

  @Override
  void close();
}
