package discern.model.gaussian;

import discern.api.Internal;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.Rule;
import java.io.Serializable;
import java.util.List;

/**
 * A rule on each class's own Mahalanobis distance dₖ. The discriminant of class k is its offset
 * less dₖ²/2 if {@code squared}, and less dₖ if not.
 *
 * @param means a row per class
 */
@Internal
public record QuadraticRule(
    Matrix means, List<Precision> precisions, double[] offsets, boolean squared)
    implements Rule, Serializable {
  @Override
  public Matrix scores(Epochs epochs) {
    return Rule.fromDiscriminants(discriminants(epochs.features()));
  }

  /** A column per class for each row of features. */
  public Matrix discriminants(Matrix features) {
    Matrix discriminants = Matrix.zeros(features.rows(), offsets.length);
    for (int k = 0; k < offsets.length; k++) {
      Matrix deviations = features.minusRow(means.row(k));
      double[] squares = precisions.get(k).squaredLengths(deviations);
      for (int row = 0; row < squares.length; row++) {
        double distance = squared ? squares[row] / 2 : Math.sqrt(squares[row]);
        discriminants.set(row, k, offsets[k] - distance);
      }
    }
    return discriminants;
  }
}
