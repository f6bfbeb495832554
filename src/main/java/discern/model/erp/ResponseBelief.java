package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What is known of a class's response before use, and its posterior mean under the noise of the
 * moment. All is computed in the eigenvectors of the spread, where the elements are independent.
 *
 * @param mean the sources', in units of their spectrum
 * @param spread of subjects around that mean
 */
record ResponseBelief(Matrix mean, ResponseSpread spread, Optional<Labelled> own) {
  /** A subject who is unlike the sources has half their mean, and this multiple of their spread. */
  private static final double UNLIKE_SPREAD = 3;

  /** The own trials have no response with this probability. Else like and unlike are even. */
  private static final double NO_RESPONSE = 0.2;

  /** This many own trials can move the response by its own length at most. */
  private static final double TRIALS_PER_LENGTH = 50;

  /**
   * The own trials' class difference, in the {@link CosineBasis} and not aligned.
   *
   * @param noise its variance, where one epoch's is 1
   * @param covariances of those epochs' channels, for each cosine
   */
  record Labelled(Matrix difference, double noise, List<Matrix> covariances, int trials) {
    static Labelled of(RobustEpochs epochs, int label) {
      return new Labelled(
          CosineBasis.basis(epochs.shape().points()).times(epochs.difference(label)),
          epochs.noise(label),
          RunningNoise.scatters(CosineBasis.of(epochs.residuals(), epochs.shape())),
          epochs.residuals().rows());
    }
  }

  /** Independent normal elements: the variances before and after the rule's own answers. */
  private record Case(double[] mean, double[] before, double[] after) {
    static Case of(Matrix start, double[] variances, Matrix guessed, double weight) {
      double[] mean = new double[variances.length];
      Arrays.setAll(
          mean,
          j -> (start.data()[j] + variances[j] * guessed.data()[j]) / (1 + variances[j] * weight));
      return new Case(
          mean, variances, Arrays.stream(variances).map(v -> v / (1 + v * weight)).toArray());
    }

    double logDensity(double[] observed, double[] noise) {
      double[] variances = noise.clone();
      Vectors.addScaled(1, before, variances);
      return ResponseEvidence.logDensity(Vectors.minus(observed, mean), variances);
    }

    double[] updated(double[] observed, double[] noise) {
      double[] updated = new double[mean.length];
      Arrays.setAll(
          updated, j -> mean[j] + after[j] / (after[j] + noise[j]) * (observed[j] - mean[j]));
      return updated;
    }
  }

  /** The aligned response. {@code theirs} is the sources' spectrum. */
  Matrix posterior(SubjectNoise noise, double[] theirs, GuessedResponse guessed) {
    ResponseSpread scaled = spread.forSpectrum(theirs, noise.spectrum());
    ResponsePrior prior =
        new ResponsePrior(Eigen.of(scaled.temporal()), Eigen.of(scaled.spatial()));
    Matrix start = prior.rotate(noise.whiten(CosineBasis.carried(mean, theirs, noise.spectrum())));
    Matrix sum = prior.rotate(noise.whiten(guessed.sum()));
    Case like = Case.of(start, ResponseEvidence.variances(prior, 1, 0), sum, guessed.weight());
    double[] result = like.mean;
    if (own.isPresent()) {
      double[] wide = ResponseEvidence.variances(prior, UNLIKE_SPREAD, 0);
      Case unlike = Case.of(start.times(0.5), wide, sum, guessed.weight());
      result = withLabels(own.get(), prior, noise, like, unlike);
    }
    Matrix left = prior.temporal().vectors().transpose();
    return noise.colour(
        left.times(Matrix.of(mean.rows(), mean.cols(), result)).times(prior.spatial().vectors()));
  }

  private static double[] withLabels(
      Labelled own, ResponsePrior prior, SubjectNoise now, Case like, Case unlike) {
    // A louder start is scaled down, and counts less in the directions where it drifted.
    double[] powers = powers(own, prior, now);
    double loudness = Math.max(1, Median.upper(Arrays.stream(powers)));
    double[] noise =
        Arrays.stream(powers).map(p -> own.noise * Math.max(1, p / loudness)).toArray();
    Matrix aligned = own.difference.times(now.space().whitener());
    double[] observed = prior.rotate(now.whiten(aligned)).times(1 / Math.sqrt(loudness)).data();

    double each = Math.log((1 - NO_RESPONSE) / 2);
    double[] chances =
        ResponseEvidence.probabilities(
            each + like.logDensity(observed, noise),
            each + unlike.logDensity(observed, noise),
            Math.log(NO_RESPONSE) + ResponseEvidence.logDensity(observed, noise));
    double[] move = new double[observed.length];
    Vectors.addScaled(chances[0], Vectors.minus(like.updated(observed, noise), like.mean), move);
    Vectors.addScaled(chances[1], Vectors.minus(unlike.updated(observed, noise), like.mean), move);

    double reach = own.trials / TRIALS_PER_LENGTH * Math.sqrt(Vectors.dot(like.mean, like.mean));
    double length = Math.sqrt(Vectors.dot(move, move));
    double trust = own.trials > AdaptiveErpRule.FEW ? 1 : trust(observed, noise, like.mean);
    double[] result = like.mean.clone();
    Vectors.addScaled(length > reach ? trust * reach / length : trust, move, result);
    return result;
  }

  /** One half if the own difference has the expected sign by one standard error. */
  private static double trust(double[] observed, double[] noise, double[] expected) {
    double[] filter = new double[noise.length];
    Arrays.setAll(filter, j -> expected[j] / noise[j]);
    double error = Math.sqrt(Vectors.dot(filter, expected));
    return ResponseEvidence.updated(
        0.5, error > 0 ? 2 * (Vectors.dot(filter, observed) / error - 1) : 0);
  }

  /** The own epochs' variance in each element, where that of the present noise is 1. */
  private static double[] powers(Labelled own, ResponsePrior prior, SubjectNoise now) {
    Matrix byCosine = Matrix.zeros(own.difference.rows(), own.difference.cols());
    int channels = byCosine.cols();
    for (int f = 0; f < byCosine.rows(); f++) {
      Matrix filters = prior.spatial().vectors().timesTransposed(now.whiteners().get(f));
      double[] outputs = filters.times(own.covariances.get(f)).data();
      for (int c = 0; c < channels; c++) {
        byCosine.set(
            f, c, Vectors.dot(outputs, c * channels, filters.data(), c * channels, channels));
      }
    }
    Matrix courses = prior.temporal().vectors();
    return Matrix.of(courses.rows(), courses.cols(), (t, f) -> Math.pow(courses.get(t, f), 2))
        .times(byCosine)
        .data();
  }
}
