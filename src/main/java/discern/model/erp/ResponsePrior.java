package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import java.util.List;

/**
 * A Gaussian prior with the covariance A ⊗ B for whitened responses, each seen once in white noise
 * of variance 1. It starts out as smooth in time and space, then learns from the responses
 * themselves which scalp patterns and which stretches of time carry them.
 *
 * @param temporal A
 * @param spatial B
 */
record ResponsePrior(Eigen temporal, Eigen spatial) {
  /** At the start a component's share of the response grows as its noise variance to this power. */
  private static final double TEMPORAL_EXPONENT = 1;

  static final double SPATIAL_EXPONENT = 0.25;

  /** The start counts as this many observed patterns or time courses. */
  private static final double START_WEIGHT = 5;

  /** Bayes about the response reaches over about this share of the epoch. */
  private static final double REACH = 0.15;

  /** Few, because a prior run to convergence on one observation begins to follow its noise. */
  private static final int ROUNDS = 5;

  /**
   * Rounds of expectation–maximization, for B and A in turn.
   *
   * @param observed the classes' deviations from the grand mean, which have one degree of freedom
   *     fewer than their number
   * @param power the expected squared norm of a response, per degree of freedom
   */
  static ResponsePrior learn(List<Matrix> observed, KroneckerNoise noise, double power) {
    int points = observed.get(0).rows();
    int channels = observed.get(0).cols();
    Matrix startA = noise.temporal().spectrum(TEMPORAL_EXPONENT).times(power / points / channels);
    return learn(observed, startA, noise.spatial().spectrum(SPATIAL_EXPONENT), noise.temporal());
  }

  /** The same from any start, for responses whose time was whitened by {@code time}. */
  static ResponsePrior learn(List<Matrix> observed, Matrix startA, Matrix startB, NoiseAxis time) {
    int points = startA.rows();
    int channels = startB.rows();
    double freedom = observed.size() - 1.0;
    List<Matrix> transposed = observed.stream().map(Matrix::transpose).toList();
    Eigen a = Eigen.of(startA);
    Eigen b = Eigen.of(startB);
    for (int round = 0; round < ROUNDS; round++) {
      Matrix patterns = new ResponsePrior(a, b).expectedColumnCovariance(observed);
      b = Eigen.of(blend(startB, patterns, freedom * points));
      Matrix courses = new ResponsePrior(b, a).expectedColumnCovariance(transposed);
      Matrix local = startA.plus(1, localize(courses.plus(-1, startA), time));
      a = Eigen.of(blend(startA, Eigen.of(local).map(v -> Math.max(0, v)), freedom * channels));
    }
    return new ResponsePrior(a, b);
  }

  /** The posterior mean of a response. */
  Matrix denoise(Matrix observed) {
    return temporal.vectors().transpose().times(coefficients(observed)).times(spatial.vectors());
  }

  /** A response in the prior's eigenvectors. */
  Matrix rotate(Matrix response) {
    return temporal.vectors().times(response).timesTransposed(spatial.vectors());
  }

  /** The posterior mean in the prior's eigenvectors, where it is a Wiener gain per coefficient. */
  private Matrix coefficients(Matrix observed) {
    Matrix rotated = rotate(observed);
    return Matrix.of(rotated.rows(), rotated.cols(), (t, c) -> gain(t, c) * rotated.get(t, c));
  }

  /** Also the coefficient's posterior variance. */
  private double gain(int row, int column) {
    double variance = temporal.values()[row] * spatial.values()[column];
    return variance / (1 + variance);
  }

  /** The posterior mean of DᵀA⁻¹D per row of the responses D: the next B. */
  private Matrix expectedColumnCovariance(List<Matrix> observed) {
    double[] a = temporal.values();
    int columns = spatial.values().length;
    double freedom = observed.size() - 1.0;
    Matrix means = Matrix.stack(observed.stream().map(this::coefficients).toList());
    Matrix sum =
        Matrix.of(means.rows(), columns, (i, c) -> means.get(i, c) / Math.sqrt(a[i % a.length]))
            .scatter();
    for (int c = 0; c < columns; c++) {
      for (int t = 0; t < a.length; t++) {
        sum.set(c, c, sum.get(c, c) + freedom * gain(t, c) / a[t]);
      }
    }
    Matrix basis = spatial.vectors();
    return basis.transpose().times(sum).times(basis).times(1 / (freedom * a.length));
  }

  /** Tapers a whitened temporal covariance, so that it ties only nearby time points together. */
  private static Matrix localize(Matrix covariance, NoiseAxis time) {
    Matrix colouring = time.whitener().transpose().scaleColumns(time.variances());
    Matrix inTime = colouring.times(covariance).timesTransposed(colouring);
    return time.whitener().times(taper(inTime, REACH)).timesTransposed(time.whitener());
  }

  /** A covariance over time, times a Gaussian of the lag whose SD is a share of the epoch. */
  static Matrix taper(Matrix inTime, double reach) {
    int points = inTime.rows();
    return Matrix.of(
        points,
        points,
        (s, t) -> {
          double lag = (s - t) / (reach * points);
          return inTime.get(s, t) * Math.exp(-lag * lag / 2);
        });
  }

  private static Matrix blend(Matrix start, Matrix evidence, double count) {
    double share = count / (count + START_WEIGHT);
    return start.times(1 - share).plus(share, evidence);
  }
}
