package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;

/**
 * A target's whitened response, from the sources' consensus and its own class difference. The
 * response is the consensus at some latency, sign and size plus a deviation, or it is unrelated to
 * the sources. Each case counts by its marginal likelihood.
 *
 * @param related the probability that the sources bear on the target
 */
record ResponsePosterior(Matrix mean, double related) {
  /** The probability of that before the target's epochs, if the sources have a response. */
  private static final double RELATED = 0.7;

  /** The standard deviation of a subject's latency, as a share of the epoch. */
  private static final double LATENCY = 0.03;

  /** The latencies that are tried, in standard deviations. */
  private static final double[] DELAYS = {-2.1, -1.4, -0.7, 0, 0.7, 1.4, 2.1};

  /** The variance of the factor by which a subject's response is larger than the consensus. */
  private static final double SIZE_VARIANCE = 0.1;

  /**
   * What the sources lead one to expect, in the target's whitened coordinates.
   *
   * @param delayed gives their mean response at a delay
   * @param negative the probability that it has the wrong sign
   * @param useful the probability that they have a response at all
   */
  record Expectation(
      DoubleFunction<Matrix> delayed, ResponseSpread spread, double negative, double useful) {}

  private record Case(Matrix response, double size, double scale, double logWeight) {}

  /** Updates an expectation by a difference whose elements have the variance {@code noise}. */
  static ResponsePosterior of(
      Expectation expected, Matrix observed, double noise, double[] spectrum, Matrix patterns) {
    List<Case> cases = cases(expected, observed, noise);
    double[] logs = cases.stream().mapToDouble(Case::logWeight).toArray();
    double[] weights = ResponseEvidence.probabilities(logs);
    Matrix mean = SourcePool.sum(cases, weights, one -> one.response.times(one.size));
    double scale = Vectors.dot(weights, cases.stream().mapToDouble(Case::scale).toArray());
    ResponseSpread spread = expected.spread;
    Matrix deviation =
        ResponseEvidence.denoise(
            observed.plus(-1, mean),
            noise,
            spread.temporal().times(scale),
            spread.spatial(),
            spectrum);

    Matrix courses = ResponseEvidence.courses(spectrum);
    ResponsePrior start = new ResponsePrior(Eigen.of(courses), Eigen.of(patterns));
    double logFactor =
        ResponseEvidence.logMeanExp(logs)
            + Math.log(logs.length)
            - ResponseEvidence.of(observed, noise, start, ResponseEvidence.SCALES);
    double related = ResponseEvidence.updated(RELATED * expected.useful, logFactor);
    Matrix alone = ResponseEvidence.denoise(observed, noise, courses, patterns, spectrum);
    return new ResponsePosterior(
        mean.plus(1, deviation).times(related).plus(1 - related, alone), related);
  }

  private static List<Case> cases(Expectation expected, Matrix observed, double noise) {
    ResponsePrior prior =
        new ResponsePrior(
            Eigen.of(expected.spread.temporal()), Eigen.of(expected.spread.spatial()));
    double[] seen = prior.rotate(observed).data();
    double[] chances =
        ResponseEvidence.probabilities(Arrays.stream(DELAYS).map(d -> -d * d / 2).toArray());
    List<Case> cases = new ArrayList<>();
    for (int d = 0; d < DELAYS.length; d++) {
      Matrix response = expected.delayed.apply(LATENCY * DELAYS[d]);
      double[] mean = prior.rotate(response).data();
      for (double scale : ResponseEvidence.SCALES) {
        double[] variances = ResponseEvidence.variances(prior, scale, noise);
        double[] filter = new double[mean.length];
        Arrays.setAll(filter, j -> mean[j] / variances[j]);
        double length = Vectors.dot(filter, mean);
        double product = Vectors.dot(filter, seen);
        double atZero = ResponseEvidence.logDensity(seen, variances);
        for (int sign : new int[] {1, -1}) {
          // The size is integrated out by the Sherman–Morrison formula.
          double along = product - sign * length;
          double extra = SIZE_VARIANCE * along / (1 + SIZE_VARIANCE * length);
          double fit =
              atZero
                  + sign * product
                  + (extra * along - length - Math.log1p(SIZE_VARIANCE * length)) / 2;
          double chance =
              chances[d]
                  / ResponseEvidence.SCALES.size()
                  * (sign < 0 ? expected.negative : 1 - expected.negative);
          cases.add(new Case(response, sign + extra, scale, fit + Math.log(chance)));
        }
      }
    }
    return cases;
  }
}
