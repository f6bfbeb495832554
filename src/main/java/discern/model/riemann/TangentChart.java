package discern.model.riemann;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Tridiagonal;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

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
    return new TangentChart(
        Tridiagonal.eigen(vector).map(value -> Math.exp(-value / 2)).times(whitener));
  }

  /** log(WCWᵀ): the tangent vector that leads to a point C. */
  Matrix logarithm(Matrix point) {
    return ofSpectra(List.of(point), TangentChart::logarithm).get(0);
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
    Matrix logarithm = root.scatter();
    double least = Math.log(values[0]);
    for (int i = 0; i < values.length; i++) {
      logarithm.set(i, i, logarithm.get(i, i) + least);
    }
    return logarithm;
  }

  double[] squaredDistances(List<Matrix> points) {
    return Tridiagonal.values(whitener.rows(), points.size(), whitened(points)).stream()
        .mapToDouble(
            values -> {
              requireDefinite(values);
              Arrays.setAll(values, i -> Math.log(values[i]));
              return Vectors.dot(values, values);
            })
        .toArray();
  }

  /** What a function makes of each point's eigendecomposition of WCWᵀ. */
  <T> List<T> ofSpectra(List<Matrix> points, Function<Eigen, T> use) {
    return Tridiagonal.eigen(
        whitener.rows(),
        points.size(),
        whitened(points),
        eigen -> {
          requireDefinite(eigen.values());
          return use.apply(eigen);
        });
  }

  private IntFunction<Matrix> whitened(List<Matrix> points) {
    // OpenBLAS takes half as long again for a product with a transpose.
    Matrix transposed = whitener.transpose();
    return i -> whitener.times(points.get(i)).times(transposed);
  }

  /** Fails the fit if a point with these eigenvalues is singular. */
  private static void requireDefinite(double[] values) {
    if (!(values[0] > SINGULAR * values[values.length - 1])) {
      throw new FitException(
          "an epoch's covariance matrix is singular; use 'estimator: oas', and drop flat epochs");
    }
  }
}
