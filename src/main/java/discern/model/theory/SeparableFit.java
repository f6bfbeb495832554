package discern.model.theory;

import discern.api.Internal;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import discern.model.PseudoInverse;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;

/**
 * The maximum-likelihood U ⊗ V for a sample covariance S, and the likelihood-ratio test of that
 * form against any covariance.
 *
 * @param estimate scaled so that U's diagonal has the mean 1, which leaves the data's unit to V
 * @param logDeterminant that of U ⊗ V
 */
@Internal
public record SeparableFit(
    Matrix sample, Covariance.Separable estimate, double logDeterminant, int iterations) {
  private static final int MOST_ITERATIONS = 1000;

  /** The squared change of U, measured in U's own metric, at which the iteration stops. */
  private static final double CONVERGED = 1e-16;

  /**
   * The flip-flop algorithm: V for the current U and U for that V, in turns, each of which raises
   * the likelihood. The fit fails if U or V is singular.
   */
  public static SeparableFit of(Matrix sample, int channels) {
    int times = sample.rows() / channels;
    Matrix temporal = Matrix.identity(times);
    Cholesky before = factor(temporal, "time points");
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      Matrix spatial = spatialGiven(sample, before.solve(Matrix.identity(times)));
      Cholesky inSpace = factor(spatial, "channels");
      Matrix next = temporalGiven(sample, inSpace.solve(Matrix.identity(channels)));
      Matrix change = before.whiten(before.whiten(next.plus(-1, temporal)).transpose());
      temporal = next;
      before = factor(temporal, "time points");
      if (change.squaredNorm() < CONVERGED * times) {
        double scale = Vectors.sum(temporal.diagonal()) / times;
        return new SeparableFit(
            sample,
            new Covariance.Separable(temporal.times(1 / scale), spatial.times(scale)),
            channels * before.logDeterminant() + times * inSpace.logDeterminant(),
            iteration);
      }
    }
    throw new FitException("the flip-flop estimate did not converge; it needs more epochs");
  }

  /** V = Σₛₜ (U⁻¹)ₛₜ Sₛₜ / T, where Sₛₜ is the block of two time points. */
  private static Matrix spatialGiven(Matrix sample, Matrix inverse) {
    int times = inverse.rows();
    int channels = sample.rows() / times;
    Matrix spatial = Matrix.zeros(channels, channels);
    for (int row = 0; row < sample.rows(); row++) {
      for (int t = 0; t < times; t++) {
        Vectors.addScaled(
            inverse.get(row / channels, t) / times,
            sample.data(),
            row * sample.cols() + t * channels,
            spatial.data(),
            row % channels * channels,
            channels);
      }
    }
    return symmetric(spatial);
  }

  /** Uₛₜ = tr(V⁻¹Sₛₜ) / C. */
  private static Matrix temporalGiven(Matrix sample, Matrix inverse) {
    int channels = inverse.rows();
    int times = sample.rows() / channels;
    Matrix temporal = Matrix.zeros(times, times);
    for (int row = 0; row < sample.rows(); row++) {
      for (int t = 0; t < times; t++) {
        int at = row * sample.cols() + t * channels;
        temporal.data()[row / channels * times + t] +=
            Vectors.dot(sample.data(), at, inverse.data(), row % channels * channels, channels)
                / channels;
      }
    }
    return symmetric(temporal);
  }

  private static Matrix symmetric(Matrix matrix) {
    return matrix.plus(1, matrix.transpose()).times(0.5);
  }

  private static Cholesky factor(Matrix covariance, String of) {
    if (!isRegular(covariance)) {
      throw new FitException(
          "the covariance of the %1$s is singular: there are too few epochs, or some %1$s are constant or follow from the others"
              .formatted(of));
    }
    return Cholesky.of(covariance).orElseThrow();
  }

  /** Whether all eigenvalues of the correlation matrix are above the tolerance that LDA has. */
  private static boolean isRegular(Matrix covariance) {
    double[] margins =
        Arrays.stream(covariance.diagonal()).map(v -> v * PseudoInverse.TOLERANCE).toArray();
    return Cholesky.ofShifted(covariance, margins).isPresent();
  }

  /** −2 log Λ = n(log det U ⊗ V − log det S) for n rows; absent if S is singular. */
  public OptionalDouble statistic(long rows) {
    if (!isRegular(sample)) {
      return OptionalDouble.empty();
    }
    double full = Cholesky.of(sample).orElseThrow().logDeterminant();
    return OptionalDouble.of(Math.max(0, (double) rows * (logDeterminant - full)));
  }

  /** The parameters that any covariance has beyond those of U ⊗ V. */
  public long degreesOfFreedom() {
    return entries(sample) - entries(estimate.temporal()) - entries(estimate.spatial()) + 1;
  }

  private static long entries(Matrix symmetric) {
    return symmetric.rows() * (symmetric.rows() + 1L) / 2;
  }

  /** The χ² tail of a statistic, which is far too small unless rows far outnumber features. */
  public double asymptoticP(double statistic) {
    return ChiSquaredDistribution.of((double) degreesOfFreedom()).survivalProbability(statistic);
  }

  /** ‖S − U ⊗ V‖ / ‖S‖ in the Frobenius norm. */
  public double misfit() {
    Matrix fitted = Matrix.of(sample.rows(), sample.cols(), estimate::get);
    return Math.sqrt(sample.plus(-1, fitted).squaredNorm() / sample.squaredNorm());
  }
}
