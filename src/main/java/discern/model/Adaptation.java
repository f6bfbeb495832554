package discern.model;

import discern.api.Internal;

/** A step that adapts to a subject without labels, and can do without any of the subject's rows. */
@Internal
public interface Adaptation extends Step {
  /** Whether its transform learns from all the test rows that it is applied to, later ones too. */
  boolean readsTestRows();
}
