package discern.signal.internal.math;

import discern.config.Interval;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.complex.Complex;

/** A filter of second-order sections. Each pass starts in the steady state of its first sample. */
public final class SecondOrderSections {
  /** (b₀ + b₁z⁻¹ + b₂z⁻²) / (1 + a₁z⁻¹ + a₂z⁻²). */
  private record Biquad(double b0, double b1, double b2, double a1, double a2) {
    void advance(double[] sample, double[] z1, double[] z2) {
      for (int c = 0; c < sample.length; c++) {
        double in = sample[c];
        double out = b0 * in + z1[c];
        z1[c] = b1 * in - a1 * out + z2[c];
        z2[c] = b2 * in - a2 * out;
        sample[c] = out;
      }
    }
  }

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

  /** A band-pass between two frequencies that lie strictly between 0 and half the sample rate. */
  public static SecondOrderSections bandPass(Interval band, int order, double sampleRate) {
    if (!(band.from() > 0 && band.to() < sampleRate / 2)) {
      throw new IllegalArgumentException(
          "the band %s must lie above 0 and below half the sample rate, %s Hz."
              .formatted(band, Interval.plain(sampleRate / 2)));
    }
    double low = Math.tan(Math.PI * band.from() / sampleRate);
    double high = Math.tan(Math.PI * band.to() / sampleRate);
    double width = high - low;
    List<Biquad> biquads = new ArrayList<>();
    for (int k = 0; 2 * k < order; k++) {
      double angle = Math.PI * (2 * k + 1) / (2 * order);
      Complex half = new Complex(-Math.sin(angle), Math.cos(angle)).multiply(width / 2);
      Complex root = half.multiply(half).subtract(low * high).sqrt();
      Complex first = half.add(root);
      Complex second = half.subtract(root);
      if (2 * k + 1 == order) {
        biquads.add(bilinear(first, second, width));
      } else {
        biquads.add(bilinear(first, first.conjugate(), width));
        biquads.add(bilinear(second, second.conjugate(), width));
      }
    }
    return new SecondOrderSections(biquads, 2 * order, false);
  }

  /** The digital form of width · s / ((s − p)(s − q)), with s = (z − 1) / (z + 1). */
  private static Biquad bilinear(Complex p, Complex q, double width) {
    double sum = p.add(q).getReal();
    double product = p.multiply(q).getReal();
    double a0 = 1 - sum + product;
    return new Biquad(width / a0, 0, -width / a0, 2 * (product - 1) / a0, (1 + sum + product) / a0);
  }

  private static void requireBelowNyquist(String what, double hertz, double sampleRate) {
    if (!(hertz < sampleRate / 2)) {
      throw new IllegalArgumentException(
          "the %s of %s Hz must lie below half the sample rate, %s Hz."
              .formatted(what, Interval.plain(hertz), Interval.plain(sampleRate / 2)));
    }
  }

  /** The samples added at each end. */
  public int padding() {
    return 3 * (order + 1);
  }

  /**
   * Runs forward through successive chunks that have a row per sample, as SciPy's {@code sosfilt}
   * does from {@code sosfilt_zi} times the first sample. A missing value stays missing, and its
   * channel starts anew after it.
   */
  public UnaryOperator<Matrix> forward(int channels) {
    Pass pass = new Pass(DoubleStream.generate(() -> Double.NaN).limit(channels).toArray());
    return chunk -> {
      Matrix filtered = Matrix.zeros(chunk.rows(), channels);
      for (int t = 0; t < chunk.rows(); t++) {
        double[] sample = chunk.row(t);
        pass.restartWhereMissing(sample);
        pass.advance(sample);
        filtered.setRow(t, sample);
      }
      return filtered;
    };
  }

  /**
   * Filters each column forward and backward, as SciPy's {@code sosfiltfilt} does: the ends are
   * extended by odd reflection.
   */
  public Matrix filter(Matrix signal) {
    int pad = padding();
    double[][] samples = new double[signal.rows() + 2 * pad][];
    Arrays.setAll(samples, t -> OddReflection.row(signal, t - pad));
    for (int pass = 0; pass < 2; pass++) {
      Arrays.stream(samples).forEach(new Pass(samples[0])::advance);
      Collections.reverse(Arrays.asList(samples));
    }
    return Matrix.ofRows(Arrays.copyOfRange(samples, pad, pad + signal.rows()));
  }

  /**
   * The filter on its way through some channels. Starting in a steady state is the same as
   * filtering the distance from it, starting at rest. So a flat channel stays exactly flat.
   */
  private final class Pass {
    private final double[] level;
    private final double[][] states;

    Pass(double[] first) {
      this.level = first.clone();
      this.states = new double[2 * biquads.size()][first.length];
    }

    void restartWhereMissing(double[] sample) {
      for (int c = 0; c < level.length; c++) {
        if (!Double.isFinite(level[c]) || !Double.isFinite(sample[c])) {
          level[c] = sample[c];
          for (double[] state : states) {
            state[c] = 0;
          }
        }
      }
    }

    /** Filters the next sample of all channels, in place. */
    void advance(double[] sample) {
      Vectors.addScaled(-1, level, sample);
      for (int s = 0; s < biquads.size(); s++) {
        biquads.get(s).advance(sample, states[2 * s], states[2 * s + 1]);
      }
      if (passesConstant) {
        Vectors.addScaled(1, level, sample);
      }
    }
  }
}
