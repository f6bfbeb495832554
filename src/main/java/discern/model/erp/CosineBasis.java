package discern.model.erp;

import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * The orthonormal cosine transform over time. It nearly decorrelates any stationary noise, so all
 * subjects can share it. A response in this basis has a row per cosine and a column per channel.
 */
final class CosineBasis {
  private CosineBasis() {}

  /** A row per cosine, a column per time point. */
  static Matrix basis(int points) {
    return basis(points, 0);
  }

  private static Matrix basis(int points, double delay) {
    return Matrix.of(
        points,
        points,
        (f, t) ->
            Math.sqrt((f == 0 ? 1.0 : 2.0) / points)
                * Math.cos(Math.PI * f * ((t + 0.5) / points - delay)));
  }

  /** Each row of features in this basis. */
  static List<Matrix> of(Matrix epochs, EpochShape shape) {
    return shape.split(epochs).stream().map(basis(shape.points())::times).toList();
  }

  /** The sources' response, which is in units of their spectrum, as a subject's aligned one. */
  static Matrix carried(Matrix response, double[] theirs, double[] own) {
    return scaled(scaled(response, theirs, 0.25), own, 0.25);
  }

  /** The response when it comes later by a share of the epoch. */
  static Matrix delayed(Matrix response, double delay) {
    int points = response.rows();
    return basis(points).times(basis(points, delay).transpose().times(response));
  }

  /** Each row times its cosine's variance to a power. */
  static Matrix scaled(Matrix response, double[] spectrum, double exponent) {
    double[] factors = Arrays.stream(spectrum).map(v -> Math.pow(v, exponent)).toArray();
    return Matrix.of(response.rows(), response.cols(), (f, c) -> factors[f] * response.get(f, c));
  }

  /** The cosines as the components of noise with these variances. */
  static NoiseAxis axis(double[] spectrum) {
    return new NoiseAxis(spectrum, scaled(basis(spectrum.length), spectrum, -0.5));
  }
}
