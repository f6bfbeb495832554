package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.signal.internal.math.Fft;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The covariance of the channels' noise near any frequency, from the Fourier coefficients of
 * whitened epochs. One autoregression cannot follow a rhythm that only some channels have.
 */
final class NoiseSpectrum {
  /** A bin this near a line, in bins, holds some of the response. */
  private static final double NEAR = 0.9;

  /** Beyond so many SDs a weight is lost in rounding, and would only slow the sums down. */
  private static final double FARTHEST = 9;

  /** The covariance is drawn toward a multiple of I as if by so many bins for each channel. */
  private static final double BINS_PER_CHANNEL = 3;

  /** That multiple is drawn toward 1 as if by so many bins. */
  private static final double BINS_FOR_LEVEL = 2;

  private final double hertzPerBin;
  private final int channels;

  /** For each bin from 1 on, the sum of Re(xx*) as a row, and the number of epochs in it. */
  private final Matrix scatters;

  private final double[] counts;

  NoiseSpectrum(Layout white, int channels) {
    this.hertzPerBin = white.sampleRate() / white.length();
    this.channels = channels;
    this.counts = new double[white.length() / 2 - 1];
    this.scatters = Matrix.zeros(counts.length, channels * channels);
  }

  /** Adds an epoch, but for the bins at which it is known to have a response. */
  void add(Matrix epoch, double... responses) {
    int length = epoch.rows();
    double[][] spectra = new double[channels][];
    Arrays.setAll(spectra, epoch::column);
    Arrays.stream(spectra).forEach(Fft.ofSize(length)::realForward);
    double[] part = new double[channels];
    for (int row = 0; row < counts.length; row++) {
      int bin = row + 1;
      if (Arrays.stream(responses).anyMatch(hertz -> isNear(bin, hertz))) {
        continue;
      }
      counts[row]++;
      for (int at = 2 * bin; at < 2 * bin + 2; at++) {
        for (int c = 0; c < channels; c++) {
          part[c] = spectra[c][at];
        }
        for (int c = 0; c < channels; c++) {
          Vectors.addScaled(
              part[c] / length,
              part,
              0,
              scatters.data(),
              row * scatters.cols() + c * channels,
              channels);
        }
      }
    }
  }

  private boolean isNear(int bin, double hertz) {
    return Math.abs(bin - hertz / hertzPerBin) < NEAR;
  }

  /**
   * The covariance at each frequency, as a mean over the bins with Gaussian weights.
   *
   * @param width the weights' SD in hertz
   * @param apart whether to leave out the bins at the frequency itself
   */
  List<Matrix> at(double[] hertz, double width, boolean apart) {
    Matrix weights =
        Matrix.of(
            hertz.length,
            counts.length,
            (f, row) -> {
              double distance = ((row + 1) * hertzPerBin - hertz[f]) / width;
              boolean out = Math.abs(distance) > FARTHEST || (apart && isNear(row + 1, hertz[f]));
              return out ? 0 : Math.exp(-distance * distance / 2);
            });
    Matrix sums = weights.times(scatters);
    double[] bins = weights.times(counts);
    double prior = BINS_PER_CHANNEL * channels;
    return IntStream.range(0, hertz.length)
        .mapToObj(
            f -> {
              Matrix sum = Matrix.of(channels, channels, sums.row(f));
              double level =
                  (Vectors.sum(sum.diagonal()) / channels + BINS_FOR_LEVEL)
                      / (bins[f] + BINS_FOR_LEVEL);
              return sum.plusDiagonal(prior * level).times(1 / (bins[f] + prior));
            })
        .toList();
  }
}
