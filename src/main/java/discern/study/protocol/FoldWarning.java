package discern.study.protocol;

import discern.api.Internal;
import discern.data.internal.Caveat;

/** The codes of the warnings that a protocol can give. */
@Internal
public enum FoldWarning implements Caveat.Kind {
  /** Contiguous folds were made class by class. */
  FOLDS_BY_CLASS
}
