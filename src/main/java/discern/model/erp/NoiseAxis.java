package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;

/**
 * The principal components of the noise over channels or over time.
 *
 * @param variances of the components, near 1 on average
 * @param whitener a row per component, which gives it a variance of about 1
 */
record NoiseAxis(double[] variances, Matrix whitener) {
  /** Added to each variance, so that what a reference or a filter removed is not amplified. */
  private static final double FLOOR = 0.01;

  /** A channel with less than this share of the largest variance holds only rounding error. */
  private static final double FLAT = 1e-20;

  /** From the channels' correlations, so that no channel's gain matters. */
  static NoiseAxis spatial(Matrix samples) {
    Matrix covariance = samples.scatter().times(1.0 / samples.rows());
    double[] scales = scales(covariance);
    NoiseAxis standardized = of(covariance.scaleColumns(scales).transpose().scaleColumns(scales));
    return new NoiseAxis(standardized.variances, standardized.whitener.scaleColumns(scales));
  }

  /** One over each channel's standard deviation, or 0 if it is flat. */
  static double[] scales(Matrix covariance) {
    double flat = FLAT * Arrays.stream(covariance.diagonal()).max().orElseThrow();
    return Arrays.stream(covariance.diagonal()).map(v -> v > flat ? 1 / Math.sqrt(v) : 0).toArray();
  }

  /** From the tapered autocorrelation of time courses, which are taken as stationary. */
  static NoiseAxis temporal(Matrix courses) {
    Matrix scatter = courses.scatter();
    int points = scatter.rows();
    double[] lags = new double[points];
    for (int from = 0; from < points; from++) {
      Vectors.addScaled(1, scatter.data(), from * points + from, lags, 0, points - from);
    }
    return of(Matrix.of(points, points, (s, t) -> lags[Math.abs(s - t)] / lags[0]));
  }

  private static NoiseAxis of(Matrix correlation) {
    Eigen eigen = Eigen.of(correlation.plusDiagonal(FLOOR));
    double[] scales = Arrays.stream(eigen.values()).map(v -> 1 / Math.sqrt(v)).toArray();
    return new NoiseAxis(
        eigen.values(), eigen.vectors().transpose().scaleColumns(scales).transpose());
  }

  /** The diagonal matrix of the variances to a power, scaled to a mean of 1. */
  Matrix spectrum(double exponent) {
    double[] powers = Arrays.stream(variances).map(v -> Math.pow(v, exponent)).toArray();
    return Matrix.identity(powers.length)
        .scaleColumns(powers)
        .times(powers.length / Vectors.sum(powers));
  }
}
