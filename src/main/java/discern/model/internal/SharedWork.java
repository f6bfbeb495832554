package discern.model.internal;

import discern.data.Epochs;
import java.util.List;

/** What one JVM has computed of the subjects that others learn from. */
public final class SharedWork {
  final Memo<Epochs> rows =
      new Memo<>(0.2, epochs -> (long) epochs.features().data().length * Double.BYTES);
  final Memo<List<ClassPowers>> singles = new Memo<>(0.17, ClassPowers::bytes);

  /** Apart from the single subjects' sums, which are cheaper and must not crowd these out. */
  final Memo<List<ClassPowers>> blocks = new Memo<>(0.17, ClassPowers::bytes);

  final Memo<Object> summaries = new Memo<>();
}
