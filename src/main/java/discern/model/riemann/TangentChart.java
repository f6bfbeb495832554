package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Tridiagonal;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.Arrays;
import java.util.List;

/**
 * The tangent space of the manifold at a point M.
 *
 * @param whitener a matrix W for which WMWᵀ is the identity
 */
record TangentChart(Matrix whitener) {
  /** An eigenvalue below this share of the largest is rounding error, and so is its logarithm. */
  private static final double SINGULAR = 1e-13;

  /** The chart at a point, with W = M^(−1/2). */
  static TangentChart at(Matrix point) {
    Eigen eigen = Eigen.of(point);
    requireDefinite(eigen.values());
    return new TangentChart(eigen.map(value -> 1 / Math.sqrt(value)));
  }

  /** The chart at the Riemannian mean, with W = M^(−1/2). */
  static TangentChart atMean(List<Matrix> points) {
    return KarcherMean.of(points).chart();
  }

  /**
   * The chart at the end of a tangent vector. It is carried along the geodesic, so that the vectors
   * of the two charts compare.
   */
  TangentChart moved(Matrix vector) {
    return new TangentChart(Eigen.of(vector).map(value -> Math.exp(-value / 2)).times(whitener));
  }

  /** log(WCWᵀ): the tangent vector that leads to a point C. */
  Matrix logarithm(Matrix point) {
    return logarithm(spectrum(point));
  }

  /** Above the least eigenvalue's, the logarithm is a scatter, which takes half the products. */
  static Matrix logarithm(Eigen spectrum) {
    double[] values = spectrum.values();
    Matrix root = Matrix.zeros(values.length, values.length);
    for (int i = 1; i < values.length; i++) {
      int at = i * values.length;
      Vectors.addScaled(
          Math.sqrt(Math.log(values[i] / values[0])),
          spectrum.vectors().data(),
          at,
          root.data(),
          at,
          values.length);
    }
    return root.scatter().plusDiagonal(Math.log(values[0]));
  }

  double squaredDistance(Matrix point) {
    double[] values = Eigen.valuesOf(whitened(point));
    requireDefinite(values);
    Arrays.setAll(values, i -> Math.log(values[i]));
    return Vectors.dot(values, values);
  }

  /** The eigendecomposition of WCWᵀ. */
  Eigen spectrum(Matrix point) {
    Eigen eigen = Tridiagonal.eigen(whitened(point));
    requireDefinite(eigen.values());
    return eigen;
  }

  private Matrix whitened(Matrix point) {
    return whitener.times(point).timesTransposed(whitener);
  }

  /** Fails the fit if a point with these eigenvalues is singular. */
  private static void requireDefinite(double[] values) {
    if (!(values[0] > SINGULAR * values[values.length - 1])) {
      throw new FitException(
          "an epoch's covariance matrix is singular; use 'estimator: oas', and drop flat epochs");
    }
  }
}
