package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Whitens one subject's channels by the symmetric inverse root of their correlations. Each output
 * stays nearest to its own channel, so different subjects' outputs can be compared, whatever their
 * units. Directions without variance, as of an average reference or a flat channel, become zero.
 *
 * @param whitener multiplies an epoch from the right
 * @param span projects aligned epochs onto the directions that have variance
 * @param onto does the same for epochs before alignment
 * @param missing the identity less the aligned covariance: what the floor stands in for
 * @param patterns the covariance of scalp patterns that auto-erp starts from, with a trace of 1
 */
record ChannelWhitening(
    Matrix whitener, Matrix span, Matrix onto, Matrix missing, Matrix patterns) {
  /** Added to the correlations' eigenvalues, so that the weakest directions are not amplified. */
  private static final double FLOOR = 0.003;

  /** A smaller eigenvalue of the correlations is rounding error. */
  private static final double EMPTY = 1e-8;

  static ChannelWhitening of(Matrix covariance) {
    double[] scales = NoiseAxis.scales(covariance);
    double[] deviations = Arrays.stream(covariance.diagonal()).map(Math::sqrt).toArray();
    Eigen eigen = Eigen.of(covariance.scaleColumns(scales).transpose().scaleColumns(scales));
    Matrix root = eigen.map(v -> v > EMPTY ? 1 / Math.sqrt(v + FLOOR) : 0);
    Matrix span = eigen.map(v -> v > EMPTY ? 1 : 0);
    Matrix patterns =
        eigen.map(v -> Math.pow(Math.max(0, v) + FLOOR, ResponsePrior.SPATIAL_EXPONENT));
    return new ChannelWhitening(
        root.scaleColumns(scales).transpose(),
        span,
        span.scaleColumns(scales).transpose().scaleColumns(deviations),
        eigen.map(v -> FLOOR / (Math.max(0, v) + FLOOR)),
        patterns.times(1 / Vectors.sum(patterns.diagonal())));
  }

  /** From few epochs, whose covariance is shrunk toward a multiple of the sources'. */
  static ChannelWhitening of(Matrix covariance, int freedom, SourcePool sources) {
    ChannelWhitening own = of(covariance);
    int channels = covariance.rows();
    // Only with enough samples does an empty direction say something about the recording.
    Matrix theirs =
        (long) freedom * sources.centre().rows() >= channels
            ? own.onto.transpose().times(sources.covariance()).times(own.onto)
            : sources.covariance();
    Matrix seen = own.whitener.transpose().times(theirs).times(own.whitener);
    double scale = Vectors.sum(own.span.diagonal()) / Vectors.sum(seen.diagonal());
    if (!Double.isFinite(scale)) {
      return own;
    }
    double samples = freedom * sources.background().independentPoints();
    double share =
        ResponseEvidence.stein(
            channels * (channels + 1) / samples, seen.times(scale).plus(-1, own.span));
    return of(covariance.times(1 - share).plus(share * scale, theirs));
  }

  /** An epoch's aligned {@link CosineBasis}. */
  Matrix apply(Matrix epoch) {
    return CosineBasis.basis(epoch.rows()).times(epoch).times(whitener);
  }

  /** The same for a row per epoch. The result has, for each cosine, a row per epoch. */
  List<Matrix> components(Matrix epochs, EpochShape shape) {
    Matrix aligned = shape.samples(epochs).times(whitener);
    Matrix courses = shape.courses(Matrix.of(epochs.rows(), epochs.cols(), aligned.data()));
    return new EpochShape(epochs.rows(), shape.channels())
        .split(CosineBasis.basis(shape.points()).timesTransposed(courses));
  }

  /** The aligned channels' mean variance, which is a little under 1. */
  double power() {
    return 1 - Vectors.sum(missing.diagonal()) / missing.rows();
  }
}
