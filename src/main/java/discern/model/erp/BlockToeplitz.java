package discern.model.erp;

import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of a stationary signal of several channels.
 *
 * @param lags block d is the covariance of the channels at one time (rows) with those d points
 *     later (columns)
 */
record BlockToeplitz(List<Matrix> lags) {
  /** The rows' covariance, with the blocks at each lag added up and divided by the time points. */
  static BlockToeplitz tapered(Matrix residuals, EpochShape shape) {
    int channels = shape.channels();
    int width = residuals.cols();
    Matrix sums = Matrix.zeros(width, channels);
    Matrix features = residuals.transpose();
    for (int from = 0; from < width; from += channels) {
      Matrix now = features.block(from, from + channels, 0, features.cols());
      Matrix later = features.block(from, width, 0, features.cols());
      Vectors.addScaled(
          1.0 / residuals.rows() / shape.points(), later.timesTransposed(now).data(), sums.data());
    }
    return new BlockToeplitz(
        IntStream.range(0, shape.points())
            .mapToObj(d -> sums.block(d * channels, (d + 1) * channels, 0, channels).transpose())
            .toList());
  }

  /** The same from the rows' covariance. */
  static BlockToeplitz ofCovariance(Matrix covariance, EpochShape shape) {
    int channels = shape.channels();
    List<Matrix> lags = new ArrayList<>();
    for (int lag = 0; lag < covariance.cols(); lag += channels) {
      Matrix sum = Matrix.zeros(channels, channels);
      for (int now = 0; now + lag < covariance.cols(); now += channels) {
        Matrix block = covariance.block(now, now + channels, now + lag, now + lag + channels);
        Vectors.addScaled(1.0 / shape.points(), block.data(), sum.data());
      }
      lags.add(sum);
    }
    return new BlockToeplitz(lags);
  }

  /** This covariance times a factor, plus independent noise with a variance per channel. */
  BlockToeplitz blend(double factor, double[] noise) {
    List<Matrix> blended = lags.stream().map(lag -> lag.times(factor)).toList();
    Matrix first = blended.get(0);
    for (int c = 0; c < noise.length; c++) {
      first.set(c, c, first.get(c, c) + noise[c]);
    }
    return new BlockToeplitz(blended);
  }

  /**
   * Σ⁻¹v for each row v, by the Levinson–Whittle recursion, which never forms Σ. The errors of
   * predicting each time point from all earlier ones are uncorrelated, so Σ⁻¹ is a sum over them.
   */
  Matrix solve(Matrix rows) {
    int channels = lags.get(0).rows();
    Matrix zero = Matrix.zeros(channels, channels);
    // Filters over the points so far, which give the error of predicting the first and the last.
    Matrix first = Matrix.identity(channels);
    Matrix last = first;
    Matrix firstError = lags.get(0);
    Matrix lastError = firstError;
    Matrix withNext = Matrix.zeros(0, channels);
    Matrix solution = Matrix.zeros(rows.rows(), 0);
    for (int points = 1; ; points++) {
      Cholesky lastFactor = factor(lastError);
      Matrix innovations = rows.columns(0, points * channels).timesTransposed(last);
      solution =
          solution
              .beside(Matrix.zeros(rows.rows(), channels))
              .plus(1, lastFactor.solve(innovations).times(last));
      if (points == lags.size()) {
        return solution;
      }
      withNext = Matrix.stack(List.of(lags.get(points), withNext));
      Matrix cross = first.times(withNext);
      Matrix firstGain = lastFactor.solve(cross);
      Matrix lastGain = factor(firstError).solve(cross.transpose());
      Matrix padded = first.beside(zero);
      Matrix shifted = zero.beside(last);
      first = padded.plus(-1, firstGain.times(shifted));
      last = shifted.plus(-1, lastGain.times(padded));
      firstError = firstError.plus(-1, firstGain.timesTransposed(cross));
      lastError = lastError.plus(-1, lastGain.times(cross));
    }
  }

  private static Cholesky factor(Matrix covariance) {
    return Cholesky.of(covariance)
        .orElseThrow(
            () ->
                new FitException(
                    "the block-Toeplitz covariance is singular; it needs more epochs"));
  }
}
