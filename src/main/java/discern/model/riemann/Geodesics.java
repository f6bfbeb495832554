package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.spatial.Subspace;
import java.util.List;

/** Points of the manifold that lie among others. */
final class Geodesics {
  private Geodesics() {}

  /** The Riemannian mean of matrices, within the directions in which they vary. */
  static Matrix mean(List<Matrix> matrices) {
    Matrix basis =
        Subspace.of(matrices.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow()).basis();
    TangentChart chart =
        TangentChart.atMean(
            matrices.stream().map(m -> basis.times(m).timesTransposed(basis)).toList());
    return basis
        .transpose()
        .times(Eigen.of(chart.whitener().scatter()).map(v -> 1 / v))
        .times(basis);
  }

  /** The point that lies a share of the way from A to B: A^½ (A^−½ B A^−½)^share A^½. */
  static Matrix along(Matrix from, Matrix to, double share) {
    Matrix root = Eigen.of(from).map(Math::sqrt);
    Matrix step = Eigen.of(TangentChart.at(from).logarithm(to)).map(v -> Math.exp(share * v));
    return root.times(step).times(root);
  }
}
