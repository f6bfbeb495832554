package discern.model;

import discern.api.Internal;
import discern.linalg.Cholesky;

/**
 * A pooled scatter LLᵀ whose factor was had without forming it.
 *
 * @param floor no eigenvalue of the scatter is lower
 * @deprecated A simulation no longer forms this factor.
 */
@Deprecated
@Internal
public record FactoredScatter(Cholesky factor, double floor) {}
