package discern.model.riemann;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.model.Rule;
import java.util.List;

/** A class's discriminant is minus the squared Riemannian distance to its mean. */
record NearestMeanRule(SpdManifold manifold, List<TangentChart> means) implements Rule {
  @Override
  public Matrix scores(Epochs epochs) {
    List<Matrix> points = manifold.points(epochs);
    List<double[]> distances = means.stream().map(mean -> mean.squaredDistances(points)).toList();
    return Rule.fromDiscriminants(
        Matrix.of(points.size(), means.size(), (row, label) -> -distances.get(label)[row]));
  }
}
