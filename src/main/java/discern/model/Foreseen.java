package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;

/**
 * A transform whose fit has found, on the way, what it makes of the training rows.
 *
 * @param output those rows' new features, to rounding what the transform gives
 */
@Internal
public record Foreseen(Transform transform, Training input, Matrix output, Layout layout)
    implements Transform {
  @Override
  public Epochs apply(Epochs epochs) {
    return transform.apply(epochs);
  }
}
