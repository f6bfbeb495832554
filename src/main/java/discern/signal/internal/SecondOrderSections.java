package discern.signal.internal;

import discern.config.Interval;
import discern.linalg.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Second-order sections run forward and backward as SciPy's {@code sosfiltfilt} does: the ends are
 * extended by odd reflection, and each pass starts in the steady state of its first sample.
 */
public final class SecondOrderSections {
  /** (b₀ + b₁z⁻¹ + b₂z⁻²) / (1 + a₁z⁻¹ + a₂z⁻²). */
  private record Biquad(double b0, double b1, double b2, double a1, double a2) {}

  private final List<Biquad> biquads;
  private final int order;
  private final boolean passesConstant;

  private SecondOrderSections(List<Biquad> biquads, int order, boolean passesConstant) {
    this.biquads = biquads;
    this.order = order;
    this.passesConstant = passesConstant;
  }

  public static SecondOrderSections highPass(double hertz, int order, double sampleRate) {
    return butterworth(hertz, order, sampleRate, false);
  }

  public static SecondOrderSections lowPass(double hertz, int order, double sampleRate) {
    return butterworth(hertz, order, sampleRate, true);
  }

  private static SecondOrderSections butterworth(
      double hertz, int order, double sampleRate, boolean low) {
    requireBelowNyquist(low ? "low-pass" : "high-pass", hertz, sampleRate);
    double w = Math.tan(Math.PI * hertz / sampleRate);
    double sign = low ? 1 : -1;
    List<Biquad> biquads = new ArrayList<>();
    for (int k = 0; 2 * k + 1 < order; k++) {
      double damping = 2 * w * Math.sin(Math.PI * (2 * k + 1) / (2 * order));
      double a0 = 1 + damping + w * w;
      double gain = (low ? w * w : 1) / a0;
      biquads.add(
          new Biquad(
              gain, 2 * sign * gain, gain, 2 * (w * w - 1) / a0, (1 - damping + w * w) / a0));
    }
    if (order % 2 == 1) {
      double gain = (low ? w : 1) / (1 + w);
      biquads.add(new Biquad(gain, sign * gain, 0, (w - 1) / (w + 1), 0));
    }
    return new SecondOrderSections(biquads, order, low);
  }

  /** SciPy's {@code iirnotch}; one pass halves the power at {@code width} / 2 to either side. */
  public static SecondOrderSections notch(double hertz, double width, double sampleRate) {
    requireBelowNyquist("notch", hertz, sampleRate);
    requireBelowNyquist("notch-width", width, sampleRate);
    double gain = 1 / (1 + Math.tan(Math.PI * width / sampleRate));
    double middle = -2 * gain * Math.cos(2 * Math.PI * hertz / sampleRate);
    return new SecondOrderSections(
        List.of(new Biquad(gain, middle, gain, middle, 2 * gain - 1)), 2, true);
  }

  private static void requireBelowNyquist(String what, double hertz, double sampleRate) {
    if (!(hertz < sampleRate / 2)) {
      throw new IllegalArgumentException(
          "the %s of %s Hz must lie below half the sample rate, %s Hz."
              .formatted(what, Interval.plain(hertz), Interval.plain(sampleRate / 2)));
    }
  }

  /** The samples added at each end. */
  int padding() {
    return 3 * (order + 1);
  }

  /** Filters each column of a signal that has a row per sample. */
  public Matrix filter(Matrix signal) {
    int pad = padding();
    Matrix filtered = Matrix.zeros(signal.rows(), signal.cols());
    double[] samples = new double[signal.rows() + 2 * pad];
    for (int c = 0; c < signal.cols(); c++) {
      for (int t = 0; t < samples.length; t++) {
        samples[t] = OddReflection.at(signal, c, 0, signal.rows(), t - pad);
      }
      pass(samples, 0, 1);
      pass(samples, samples.length - 1, -1);
      for (int t = 0; t < signal.rows(); t++) {
        filtered.set(t, c, samples[pad + t]);
      }
    }
    return filtered;
  }

  /** Starting in a steady state is the same as filtering the distance from it, starting at rest. */
  private void pass(double[] samples, int start, int step) {
    double level = samples[start];
    Arrays.setAll(samples, t -> samples[t] - level);
    for (Biquad q : biquads) {
      double z1 = 0;
      double z2 = 0;
      for (int t = start; t >= 0 && t < samples.length; t += step) {
        double in = samples[t];
        double out = q.b0() * in + z1;
        z1 = q.b1() * in - q.a1() * out + z2;
        z2 = q.b2() * in - q.a2() * out;
        samples[t] = out;
      }
    }
    if (passesConstant) {
      Arrays.setAll(samples, t -> samples[t] + level);
    }
  }
}
