package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The covariance A ⊗ B of subjects' responses around their mean, over cosines and channels. */
record ResponseSpread(Matrix temporal, Matrix spatial) {
  /** The start counts as this many sources. */
  private static final double START_WEIGHT = 2;

  /** At the start a subject's deviation is shaped like the mean, with this share of its power. */
  private static final double START_POWER = 0.7;

  /** Added to the expected squared Mahalanobis length of a deviation. */
  private static final double LEAST_POWER = 0.3;

  /** The weight of auto-erp's smooth prior, which leaves room for what no source has shown. */
  private static final double SMOOTH = 0.25;

  /** Deviations are correlated over about this share of the epoch. */
  private static final double REACH = 0.25;

  /**
   * By the moments of the sources' deviations, in units of the spectrum.
   *
   * @param noise the variance of each source's elements
   * @param weights of the sources, which add up to 1
   */
  static ResponseSpread of(
      List<Matrix> deviations,
      double[] noise,
      double[] weights,
      Matrix mean,
      double[] spectrum,
      Matrix patterns) {
    double sources = 1 / Vectors.dot(weights, weights);
    List<Matrix> parts = new ArrayList<>();
    double between = 0;
    for (int i = 0; i < weights.length; i++) {
      parts.add(deviations.get(i).times(Math.sqrt(sources * weights[i])));
      between +=
          parts.get(i).squaredNorm()
              - sources * weights[i] * (1 - weights[i]) * noise[i] * mean.data().length;
    }
    parts.add(mean.times(Math.sqrt(START_WEIGHT * START_POWER)));
    double power =
        (Math.max(0, between) + parts.get(weights.length).squaredNorm())
                / (sources - 1 + START_WEIGHT)
            + LEAST_POWER;

    // The shapes are taken before whitening, where the slow waves outweigh the noise.
    Matrix basis = CosineBasis.basis(spectrum.length);
    Matrix colouring = CosineBasis.scaled(basis, spectrum, 0.5).transpose();
    List<Matrix> waves = parts.stream().map(colouring::times).toList();
    Matrix spatial = Matrix.stack(waves).scatter();
    Matrix overTime = Matrix.stack(waves.stream().map(Matrix::transpose).toList()).scatter();
    double total = Vectors.sum(spatial.diagonal());
    double seen = total > 0 ? (1 - SMOOTH) / total : 0;
    Matrix whitener = CosineBasis.axis(spectrum).whitener();
    Matrix temporal =
        whitener
            .times(ResponsePrior.taper(overTime, REACH))
            .timesTransposed(whitener)
            .times(seen)
            .plus(
                SMOOTH / Vectors.dot(spectrum, spectrum),
                Matrix.identity(spectrum.length).scaleColumns(spectrum));
    return new ResponseSpread(
        temporal.times(power / Vectors.sum(temporal.diagonal())),
        spatial.times(seen).plus(SMOOTH, patterns));
  }

  /** The spread in units of a subject's own spectrum; see {@link CosineBasis#carried}. */
  ResponseSpread forSpectrum(double[] theirs, double[] own) {
    double[] gains = new double[own.length];
    Arrays.setAll(gains, f -> Math.pow(theirs[f] / own[f], 0.25));
    return new ResponseSpread(
        temporal.scaleColumns(gains).transpose().scaleColumns(gains), spatial);
  }
}
