package discern.study.protocol.internal;

import discern.data.Epochs;

/** A protocol that may leave it to the data whether splits are shuffled or contiguous. */
public interface SplitChoice {
  /** What it does with these epochs, as a clause for a Methods section. */
  String describe(Epochs epochs);
}
