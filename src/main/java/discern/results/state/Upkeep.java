package discern.results.state;

import discern.api.Internal;
import discern.data.internal.Caveat;

/** The codes of the warnings that a run gives when it has repaired or recomputed stored rows. */
@Internal
public enum Upkeep implements Caveat.Kind {
  /** Rows of an earlier release that this one corrects, or could not check. */
  RECOMPUTED,
  /** Files that were lost or damaged. */
  REPAIRED
}
