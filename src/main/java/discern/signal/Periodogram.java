package discern.signal;

import discern.api.Internal;
import discern.signal.internal.math.Fft;
import org.jtransforms.fft.DoubleFFT_1D;

/** The squared magnitudes of a windowed segment's discrete Fourier transform. */
@Internal
public final class Periodogram {

  private final double[] window;
  private final int size;
  private final DoubleFFT_1D fft;

  /** For segments as long as the window, padded with zeros to {@code size} points. */
  public Periodogram(double[] window, int size) {
    if (window.length < 1 || size < window.length) {
      throw new IllegalArgumentException(
          "an FFT of " + size + " points cannot hold a window of " + window.length);
    }
    this.window = window.clone();
    this.size = size;
    this.fft = Fft.ofSize(size);
  }

  /** |Σₜ wₜ xₜ exp(−2πikt / size)|² for k from 0 to size / 2. */
  public double[] of(double[] segment) {
    double[] packed = new double[size];
    for (int t = 0; t < window.length; t++) {
      packed[t] = window[t] * segment[t];
    }
    fft.realForward(packed);
    double[] squares = new double[size / 2 + 1];
    squares[0] = packed[0] * packed[0];
    for (int k = 1; k < squares.length; k++) {
      // What the last bin has no room for at the end is kept at index 1.
      double real = 2 * k < size ? packed[2 * k] : packed[1];
      double imaginary = 2 * k + 1 < size ? packed[2 * k + 1] : 2 * k < size ? packed[1] : 0;
      squares[k] = real * real + imaginary * imaginary;
    }
    return squares;
  }
}
