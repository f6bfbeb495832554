package discern.model.internal;

import discern.model.Classifier;

/**
 * A classifier that knows what each class was shown, and so may be fitted on rows that lack some
 * classes, or on none. Its fit fails if it needs more.
 */
public interface StimulusClassifier extends Classifier {
  /** Whether it can do without any training trial. */
  boolean needsNoTraining();
}
