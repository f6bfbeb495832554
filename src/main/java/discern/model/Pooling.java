package discern.model;

import discern.api.Internal;
import discern.data.Epochs;

/** The step that adds the sources' rows to the training set. It changes no row. */
@Internal
public enum Pooling implements Step, Affine {
  STEP;

  @Override
  public Transform fit(Training training) {
    return this;
  }

  @Override
  public Epochs apply(Epochs epochs) {
    return epochs;
  }

  @Override
  public Moments apply(Moments joint) {
    return joint;
  }

  @Override
  public LinearRule pullBack(LinearRule rule) {
    return rule;
  }
}
