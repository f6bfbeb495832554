package discern.study.run;

import discern.io.Loaded;
import discern.study.Cell;
import discern.study.protocol.Design;
import discern.study.protocol.MonteCarlo;

/** The trials of one cell and subject. Closing it lets go of the subject's epochs. */
public interface Trials extends AutoCloseable {
  Design design();

  Trial at(int size, int repetition);

  /** The subject's epochs or, under Monte Carlo, a few drawn ones. */
  Loaded data();

  @Override
  void close();

  static Trials open(Cell cell, String subject, SubjectCache cache) {
    return cell.protocol() instanceof MonteCarlo protocol
        ? new DrawnTrials(cell, protocol)
        : new SplitTrials(cell, subject, cache);
  }
}
