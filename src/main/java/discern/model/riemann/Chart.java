package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The manifold as seen from one of its points M.
 *
 * @param whitener a matrix W for which WMWᵀ is the identity
 */
record Chart(Matrix whitener) {
  /** An eigenvalue below this share of the largest is rounding error, and so is its logarithm. */
  private static final double SINGULAR = 1e-13;

  private static final int MOST_STEPS = 100;
  private static final double CONVERGED = 1e-8;

  /** Rounding keeps the gradient of ill-conditioned matrices from vanishing; this much will do. */
  private static final double CLOSE_ENOUGH = 1e-4;

  /** The chart at a point, with W = M^(−1/2). */
  static Chart at(Matrix point) {
    return new Chart(definite(point).map(value -> 1 / Math.sqrt(value)));
  }

  /**
   * The chart at the Riemannian mean: the point with the least sum of squared distances, found by
   * gradient descent from the arithmetic mean with Barzilai and Borwein's step length.
   */
  static Chart atMean(List<Matrix> points) {
    Chart chart = at(average(points.stream(), points.size()));
    Matrix descent = chart.meanLogarithm(points);
    double step = 1;
    for (int i = 0; i < MOST_STEPS && descent.squaredNorm() > CONVERGED * CONVERGED; i++) {
      // Moving W like this carries the chart along the geodesic, so the two gradients compare.
      Matrix move = Eigen.of(descent.times(-step / 2)).map(Math::exp);
      chart = new Chart(move.times(chart.whitener));
      Matrix next = chart.meanLogarithm(points);
      Matrix change = descent.plus(-1, next);
      double secant = step * Vectors.dot(descent.data(), change.data()) / change.squaredNorm();
      step = secant > 0 ? Math.min(1, secant) : step / 2;
      descent = next;
    }
    if (!(descent.squaredNorm() <= CLOSE_ENOUGH * CLOSE_ENOUGH)) {
      throw new FitException("the Riemannian mean did not converge; use 'estimator: oas'");
    }
    return new Chart(Eigen.of(chart.whitener.scatter()).map(Math::sqrt));
  }

  /** log(WCWᵀ): the tangent vector that leads to a point C. */
  Matrix logarithm(Matrix point) {
    return whitened(point).map(Math::log);
  }

  double squaredDistance(Matrix point) {
    double[] logarithms = Arrays.stream(whitened(point).values()).map(Math::log).toArray();
    return Vectors.dot(logarithms, logarithms);
  }

  private Eigen whitened(Matrix point) {
    return definite(whitener.times(point).timesTransposed(whitener));
  }

  private Matrix meanLogarithm(List<Matrix> points) {
    return average(points.stream().map(this::logarithm), points.size());
  }

  private static Matrix average(Stream<Matrix> matrices, int count) {
    return matrices.reduce((a, b) -> a.plus(1, b)).orElseThrow().times(1.0 / count);
  }

  private static Eigen definite(Matrix matrix) {
    Eigen eigen = Eigen.of(matrix);
    if (!(eigen.values()[0] > SINGULAR * eigen.values()[matrix.rows() - 1])) {
      throw new FitException(
          "an epoch's covariance matrix is singular; use 'estimator: oas', and drop flat epochs");
    }
    return eigen;
  }
}
