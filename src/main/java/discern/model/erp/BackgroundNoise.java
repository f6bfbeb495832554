package discern.model.erp;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The noise of aligned epochs. The {@link CosineBasis} are taken as uncorrelated, and each has a
 * spatial covariance of its own: its variance times the identity plus a departure.
 */
record BackgroundNoise(double[] spectrum, List<Matrix> departures) implements Serializable {
  /** This share of the mean variance is added to each, so that a stop band is not amplified. */
  private static final double FLOOR = 0.01;

  /**
   * Before any own epoch, a subject is expected to have this multiple of the sources' departures.
   */
  private static final double LIKENESS = 0.8;

  /** One over the variance of that multiple. */
  private static final double LIKENESS_PRECISION = 100;

  /** The plain estimate, from the aligned channels' covariance at each cosine. */
  static BackgroundNoise of(List<Matrix> covariances, ChannelWhitening space) {
    int channels = space.span().rows();
    double[] plain =
        covariances.stream()
            .mapToDouble(c -> Vectors.sum(c.diagonal()) / channels / space.power())
            .toArray();
    double floor = FLOOR * Vectors.sum(plain) / plain.length;
    double[] spectrum = Arrays.stream(plain).map(v -> v + floor).toArray();
    Matrix expected = Matrix.identity(channels).plus(-1, space.missing());
    return new BackgroundNoise(
        spectrum,
        IntStream.range(0, plain.length)
            .mapToObj(f -> covariances.get(f).plus(-plain[f], expected).times(1 / spectrum[f]))
            .toList());
  }

  /** As an estimate from so many epochs, shrunk toward no departures. */
  BackgroundNoise shrunk(long epochs) {
    double share = KroneckerNoise.ownShare(epochs, departures.get(0).rows());
    return new BackgroundNoise(spectrum, departures.stream().map(d -> d.times(share)).toList());
  }

  /** What these sources say about a subject without epochs. */
  BackgroundNoise assumed(ChannelWhitening space) {
    return new BackgroundNoise(
        spectrum, within(space).stream().map(d -> d.times(LIKENESS)).toList());
  }

  /** A subject's noise, which borrows from these sources as far as its own epochs bear them out. */
  BackgroundNoise updated(
      List<Matrix> covariances, int epochs, int freedom, ChannelWhitening space) {
    int channels = space.span().rows();
    BackgroundNoise own = of(covariances, space);
    Matrix ratios =
        Matrix.of(1, spectrum.length, (row, f) -> Math.log(spectrum[f] / own.spectrum[f]));
    double borrowed = ResponseEvidence.stein(2.0 * spectrum.length / freedom / channels, ratios);
    double[] blended = new double[spectrum.length];
    Arrays.setAll(blended, f -> own.spectrum[f] * Math.exp(borrowed * ratios.get(0, f)));

    // The regression of the own departures on the sources'.
    List<Matrix> theirs = within(space);
    double product = LIKENESS * LIKENESS_PRECISION;
    double square = LIKENESS_PRECISION;
    for (int f = 0; f < spectrum.length; f++) {
      product += freedom / 2.0 * Vectors.dot(own.departures.get(f).data(), theirs.get(f).data());
      square += freedom / 2.0 * theirs.get(f).squaredNorm();
    }
    double likeness = Math.max(0, Math.min(1, product / square));
    double share = KroneckerNoise.ownShare(epochs, channels);
    return new BackgroundNoise(
        blended,
        IntStream.range(0, spectrum.length)
            .mapToObj(
                f -> theirs.get(f).times((1 - share) * likeness).plus(share, own.departures.get(f)))
            .toList());
  }

  private List<Matrix> within(ChannelWhitening space) {
    return departures.stream().map(d -> space.span().times(d).times(space.span())).toList();
  }

  /** How many uncorrelated time points an epoch is worth for a spatial covariance. */
  double independentPoints() {
    return Math.pow(Vectors.sum(spectrum), 2) / Vectors.dot(spectrum, spectrum);
  }

  /** The whitened cosines' mean variance, which the floor keeps under 1. */
  double power() {
    double floor = FLOOR / (1 + FLOOR) * Vectors.sum(spectrum) / spectrum.length;
    return Arrays.stream(spectrum).map(v -> 1 - floor / v).average().orElseThrow();
  }

  Whitening whitening() {
    List<Matrix> inverses = new ArrayList<>();
    List<Matrix> roots = new ArrayList<>();
    for (int f = 0; f < spectrum.length; f++) {
      Eigen eigen = Eigen.of(departures.get(f).plusDiagonal(1).times(spectrum[f]));
      inverses.add(eigen.map(v -> 1 / Math.sqrt(v)));
      roots.add(eigen.map(Math::sqrt));
    }
    return new Whitening(inverses, roots);
  }

  /** The symmetric roots of each cosine's covariance, and their inverses. */
  record Whitening(List<Matrix> inverses, List<Matrix> roots) {
    Matrix whiten(Matrix response) {
      return rowByRow(response, inverses);
    }

    Matrix colour(Matrix white) {
      return rowByRow(white, roots);
    }
  }

  /** Each row times a matrix of its own. */
  static Matrix rowByRow(Matrix rows, List<Matrix> factors) {
    Matrix product = Matrix.zeros(rows.rows(), rows.cols());
    for (int f = 0; f < rows.rows(); f++) {
      product.setRow(f, Matrix.ofRows(rows.row(f)).times(factors.get(f)).data());
    }
    return product;
  }
}
