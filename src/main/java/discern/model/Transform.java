package discern.model;

import discern.api.Supported;
import discern.data.Epochs;

/** A fitted step: it turns epochs into other epochs, the same way for training and test rows. */
@FunctionalInterface
@Supported
public interface Transform {
  Epochs apply(Epochs epochs);

  /** The output, of which the transform has seen no label. Each row has that of its trial. */
  static Epochs blindly(Transform transform, Epochs epochs) {
    return LabelBlinding.apply(transform, epochs);
  }
}
