package discern.model.erp;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import java.util.List;

/**
 * The background EEG: a temporal times a spatial covariance, and what the epochs show beyond that.
 *
 * @param components the whitened residuals: for each temporal component, a row per epoch
 */
record KroneckerNoise(NoiseAxis temporal, NoiseAxis spatial, List<Matrix> components) {
  /** With this many epochs per channel, a component's own covariance gets half the weight. */
  private static final double EPOCHS_PER_CHANNEL = 30;

  static KroneckerNoise of(Matrix residuals, EpochShape shape) {
    NoiseAxis spatial = NoiseAxis.spatial(shape.samples(residuals));
    Matrix white = shape.samples(residuals).timesTransposed(spatial.whitener());
    Matrix courses = shape.courses(Matrix.of(residuals.rows(), residuals.cols(), white.data()));
    NoiseAxis temporal = NoiseAxis.temporal(courses);
    Matrix byComponent = temporal.whitener().timesTransposed(courses);
    return new KroneckerNoise(
        temporal, spatial, new EpochShape(residuals.rows(), shape.channels()).split(byComponent));
  }

  /** The weight of a component's own spatial covariance against the common one. */
  static double ownShare(long epochs, int channels) {
    return epochs / (epochs + EPOCHS_PER_CHANNEL * channels);
  }

  /** An epoch in the coordinates where separable noise is white. */
  Matrix whiten(Matrix epoch) {
    return temporal.whitener().times(epoch).timesTransposed(spatial.whitener());
  }

  /**
   * The filter Σ⁻¹δ on whitened epochs for each whitened response δ, up to a common factor. Slow
   * drifts, alpha and muscle come from different places, so each temporal component has a spatial
   * covariance of its own, shrunk toward the common one.
   */
  List<Matrix> matchedFilters(List<Matrix> responses) {
    int epochs = components.get(0).rows();
    int channels = spatial.variances().length;
    double own = ownShare(epochs, channels);
    double meanSquares =
        components.stream().mapToDouble(Matrix::squaredNorm).average().orElseThrow() / channels;
    List<Matrix> filters = responses.stream().map(Matrix::copy).toList();
    for (int t = 0; t < components.size(); t++) {
      Matrix covariance =
          components.get(t).scatter().times(own / meanSquares).plusDiagonal(1 - own);
      Cholesky factor = Cholesky.of(covariance).orElseThrow();
      for (Matrix filter : filters) {
        filter.setRow(t, factor.solve(Matrix.ofRows(filter.row(t))).data());
      }
    }
    return filters;
  }

  /** The weights on the features that equal a filter on whitened epochs. */
  Matrix pullBack(Matrix filter) {
    return temporal.whitener().transpose().times(filter).times(spatial.whitener());
  }
}
