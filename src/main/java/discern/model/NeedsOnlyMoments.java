package discern.model;

import discern.api.Supported;

/**
 * Declares that a classifier, or a step whose transform is {@link Affine}, learns from a training
 * set's moments and never asks for {@link Training#epochs}. It can then learn from many subjects
 * whose rows would not fit in memory together, and {@code discern check} counts on that. A lambda
 * declares it by a cast: {@code (Classifier & NeedsOnlyMoments) training -> ...}.
 */
@Supported
public interface NeedsOnlyMoments {}
