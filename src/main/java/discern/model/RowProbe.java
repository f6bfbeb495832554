package discern.model;

import discern.api.Internal;
import discern.data.Epochs;

/**
 * The former way to ask what a pipeline needs.
 *
 * @deprecated Methods declare it; see {@link NeedsOnlyMoments}.
 */
@Deprecated
@Internal
public final class RowProbe {
  private RowProbe() {}

  public static boolean needsAllRows(Pipeline learner, Epochs sample) {
    return !learner.needsOnlyMoments();
  }
}
