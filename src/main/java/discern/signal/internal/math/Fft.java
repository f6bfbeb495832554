package discern.signal.internal.math;

import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** Makes JTransforms' Fourier transforms, set to run on the calling thread alone. */
public final class Fft {
  static {
    // Spark already has a task on every core.
    CommonUtils.setThreadsBeginN_1D_FFT_2Threads(Long.MAX_VALUE);
    CommonUtils.setThreadsBeginN_1D_FFT_4Threads(Long.MAX_VALUE);
  }

  private Fft() {}

  public static DoubleFFT_1D ofSize(int size) {
    return new DoubleFFT_1D(size);
  }
}
