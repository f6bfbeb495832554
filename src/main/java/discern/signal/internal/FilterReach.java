package discern.signal.internal;

import discern.data.internal.Memo;
import discern.linalg.Matrix;
import discern.signal.internal.math.Fft;
import java.util.Arrays;
import java.util.Optional;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * How many samples apart two samples of white noise can be and still be correlated after filtering
 * and resampling.
 */
public record FilterReach(Optional<FilterChain> filter, double fromRate, double toRate) {
  /** A correlation below this is taken for none. */
  static final double NEGLIGIBLE = 0.02;

  private static final int LONGEST = 1 << 19;
  private static final Memo<Integer> KNOWN = new Memo<>();

  /** The last lag at which the correlation is not negligible, in samples at the new rate. */
  public int samples() {
    return filter.isEmpty() && fromRate == toRate ? 0 : KNOWN.get(this, this::measure);
  }

  /** The noise's autocorrelation is that of the response to one impulse. */
  private int measure() {
    double seconds =
        64 / Math.min(fromRate, toRate)
            + filter.map(f -> (4.0 + 2 * f.order()) / f.finest()).orElse(0.0);
    int length = (int) Math.min(LONGEST / Math.max(1, toRate / fromRate), seconds * fromRate) + 256;
    Matrix response = Matrix.zeros(length, 1);
    response.set(length / 2, 0, 1);
    if (filter.isPresent()) {
      response = filter.get().at(fromRate, true).apply(response);
    }
    if (fromRate != toRate) {
      int count = (int) Math.min(LONGEST, Math.ceil(length * toRate / fromRate));
      double start = Math.floor(length / 2.0) - Math.floor(count / 2.0) * fromRate / toRate;
      // A quarter of a sample off the impulse stands for all the phases at which noise falls.
      response =
          new Resampler(fromRate, toRate)
              .read(response, 0, length, start + 0.25 * fromRate / toRate, count);
    }
    double[] covariance = autocovariance(response.data());
    int lag = response.rows() - 1;
    while (lag > 0 && !(Math.abs(covariance[lag]) >= NEGLIGIBLE * covariance[0])) {
      lag--;
    }
    return lag;
  }

  private static double[] autocovariance(double[] values) {
    int size = 4 * Integer.highestOneBit(values.length);
    DoubleFFT_1D fft = Fft.ofSize(size);
    double[] packed = Arrays.copyOf(values, size);
    fft.realForward(packed);
    // The first and the last bin are real, and stand at 0 and 1.
    packed[0] *= packed[0];
    packed[1] *= packed[1];
    for (int k = 2; k < size; k += 2) {
      packed[k] = packed[k] * packed[k] + packed[k + 1] * packed[k + 1];
      packed[k + 1] = 0;
    }
    fft.realInverse(packed, true);
    return packed;
  }
}
