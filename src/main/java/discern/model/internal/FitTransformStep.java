package discern.model.internal;

import discern.data.Epochs;
import discern.model.Step;
import discern.model.Training;
import discern.model.Transform;
import java.util.function.Supplier;

/**
 * A step whose fit also gives its output for the training rows, like scikit-learn's {@code
 * fit_transform}, so that those rows are not transformed twice.
 */
public interface FitTransformStep extends Step {
  /** The fitted transform, and the training rows after it with their labels. */
  record Result(Transform transform, Supplier<Epochs> trainingRows) {}

  Result fitTransform(Training training);

  @Override
  default Transform fit(Training training) {
    return fitTransform(training).transform();
  }
}
