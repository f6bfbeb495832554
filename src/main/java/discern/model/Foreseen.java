package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;

/**
 * A transform together with its output for the training rows.
 *
 * @deprecated Only the transform is used.
 */
@Deprecated
@Internal
public record Foreseen(Transform transform, Training input, Matrix output, Layout layout)
    implements Transform {
  @Override
  public Epochs apply(Epochs epochs) {
    return transform.apply(epochs);
  }
}
