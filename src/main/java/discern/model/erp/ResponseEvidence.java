package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/** Weighs hypotheses about a whitened response that is seen once, in white noise. */
final class ResponseEvidence {
  /** A prior's covariance is tried at these multiples, which are equally likely. */
  static final List<Double> SCALES = List.of(1 / 3.0, 1.0, 3.0);

  /** So that chance does not pass for a response, the noise is taken as this much larger. */
  private static final double CAUTION = 1.2;

  /** The multiples of auto-erp's starting prior at which a source may have a response. */
  private static final List<Double> STRENGTHS = List.of(1 / 9.0, 1 / 3.0, 1.0, 3.0);

  private ResponseEvidence() {}

  /** The log Bayes factor for any response against none. */
  static double ofAnyResponse(Matrix observed, double noise, double[] spectrum, Matrix patterns) {
    ResponsePrior start = new ResponsePrior(Eigen.of(courses(spectrum)), Eigen.of(patterns));
    return of(observed, CAUTION * noise, start, STRENGTHS)
        - of(observed, CAUTION * noise, start, List.of(0.0));
  }

  /**
   * The temporal covariance that auto-erp starts from, beside {@link ChannelWhitening#patterns}.
   */
  static Matrix courses(double[] spectrum) {
    return Matrix.identity(spectrum.length)
        .scaleColumns(spectrum)
        .times(AutoErp.EXPECTED_SEPARATION / Vectors.sum(spectrum));
  }

  /** The log of the mean density of a response over some multiples of a prior's covariance. */
  static double of(Matrix observed, double noise, ResponsePrior prior, List<Double> scales) {
    double[] rotated = prior.rotate(observed).data();
    return logMeanExp(
        scales.stream()
            .map(scale -> variances(prior, scale, noise))
            .mapToDouble(variances -> logDensity(rotated, variances))
            .toArray());
  }

  /** Of an observation's coefficients in the prior's eigenvectors. */
  static double[] variances(ResponsePrior prior, double scale, double noise) {
    double[] a = prior.temporal().values();
    double[] b = prior.spatial().values();
    return Matrix.of(a.length, b.length, (t, c) -> scale * a[t] * b[c] + noise).data();
  }

  /** Of independent normal values around 0, without the constant. */
  static double logDensity(double[] values, double[] variances) {
    double sum = 0;
    for (int j = 0; j < values.length; j++) {
      sum += values[j] * values[j] / variances[j] + Math.log(variances[j]);
    }
    return -sum / 2;
  }

  /** The posterior mean, after auto-erp's rounds have adapted the prior A ⊗ B. */
  static Matrix denoise(Matrix observed, double noise, Matrix a, Matrix b, double[] spectrum) {
    // Two classes of one size deviate from their grand mean by opposite amounts.
    Matrix half = observed.times(1 / Math.sqrt(2 * noise));
    return ResponsePrior.learn(
            List.of(half, half.times(-1)), a.times(1 / noise), b, CosineBasis.axis(spectrum))
        .denoise(observed);
  }

  /**
   * How far to move an estimate toward a guess, after James and Stein: the share of their squared
   * difference that the estimate's expected squared error explains.
   */
  static double stein(double error, Matrix difference) {
    return error / Math.max(error, difference.squaredNorm());
  }

  static double logMeanExp(double... logs) {
    double most = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      most = Math.max(most, log);
    }
    double sum = 0;
    for (double log : logs) {
      sum += Math.exp(log - most);
    }
    return most + Math.log(sum / logs.length);
  }

  /** Probabilities in proportion to the exponentials. */
  static double[] probabilities(double... logs) {
    double mean = logMeanExp(logs);
    return Arrays.stream(logs).map(log -> Math.exp(log - mean) / logs.length).toArray();
  }

  /** The probability of a hypothesis, from that before and the log of its Bayes factor. */
  static double updated(double before, double logFactor) {
    return 1 / (1 + Math.exp(-logFactor - Math.log(before / (1 - before))));
  }
}
