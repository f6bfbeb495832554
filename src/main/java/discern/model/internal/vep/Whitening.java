package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Cholesky;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.List;

/**
 * Whitens epochs in time, by one autoregression for all channels, and then across the channels. An
 * epoch loses its first samples, which have no past.
 *
 * @param taps the weight of a sample itself, of the one before, and so on
 * @param spatial a row of the channels' weights for each new channel
 */
record Whitening(double[] taps, Matrix spatial) {
  /** This share of white noise is assumed, so that a filter's stop band is not blown up. */
  private static final double FLOOR = 1e-4;

  static Whitening fit(List<Matrix> epochs, int lags) {
    Matrix mixing = across(epochs);
    Matrix products = Matrix.zeros(lags + 1, lags + 1);
    for (Matrix epoch : epochs) {
      double[] z = epoch.timesTransposed(mixing).data();
      int width = mixing.rows();
      int count = z.length - lags * width;
      Matrix shifted = Matrix.zeros(lags + 1, count);
      for (int lag = 0; lag <= lags; lag++) {
        System.arraycopy(z, (lags - lag) * width, shifted.data(), lag * count, count);
      }
      products = products.plus(1, shifted.gram());
    }
    double[] taps = new double[lags + 1];
    taps[0] = 1;
    Matrix ofNow = products.block(0, 1, 1, lags + 1);
    Cholesky.of(products.block(1, lags + 1, 1, lags + 1).plusDiagonal(FLOOR * products.get(0, 0)))
        .ifPresent(past -> Vectors.addScaled(-1, past.solve(ofNow).data(), 0, taps, 1, lags));
    Whitening inTime = new Whitening(taps, mixing);
    return new Whitening(taps, across(epochs.stream().map(inTime::inTime).toList()));
  }

  /** The rows that give some signals together a covariance of I. */
  private static Matrix across(List<Matrix> signals) {
    return Canonical.whitener(Signals.meanScatter(signals).times(1.0 / signals.get(0).rows()));
  }

  /** That of the whitened epochs, but for the channels. */
  static Layout layout(Layout given, int lags) {
    if (given.length() < 2 * lags) {
      throw new FitException("the epochs are too short for auto-vep");
    }
    return new Layout(
        given.channelNames(),
        given.length() - lags,
        given.sampleRate(),
        given.start() + lags / given.sampleRate());
  }

  /** The autoregression alone, on any columns. The result has no mean. */
  Matrix inTime(Matrix signal) {
    int lags = taps.length - 1;
    Matrix rest = Matrix.zeros(signal.rows() - lags, signal.cols());
    for (int lag = 0; lag <= lags; lag++) {
      Vectors.addScaled(
          taps[lag],
          signal.data(),
          (lags - lag) * signal.cols(),
          rest.data(),
          0,
          rest.data().length);
    }
    return Signals.centre(rest);
  }

  Matrix apply(Matrix epoch) {
    return inTime(epoch).timesTransposed(spatial);
  }

  /**
   * A whitened epoch's own covariance, drawn toward I as if by so many samples for each channel. An
   * artefact in some direction raises it there.
   */
  static Eigen ownCovariance(Matrix white, double samplesPerChannel) {
    double prior = samplesPerChannel * white.cols();
    return Eigen.of(white.scatter().plusDiagonal(prior).times(1 / (prior + white.rows())));
  }
}
