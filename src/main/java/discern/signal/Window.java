package discern.signal;

import discern.api.Internal;
import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.signal.internal.math.Bessel;
import java.util.Arrays;
import java.util.List;

/**
 * A taper for spectral analysis, equal to SciPy's {@code get_window}.
 *
 * @param beta Kaiser's β; other shapes ignore it
 * @param alpha the share of Tukey's window that is tapered; other shapes ignore it
 * @param symmetric whether the last weight equals the first. If not, the window is periodic: the
 *     symmetric one that is a sample longer, without its last weight.
 */
@Internal
public record Window(Shape shape, double beta, double alpha, boolean symmetric) {
  /** The seven windows that Martínez Pérez and Barrientos Cruz compare. */
  public enum Shape {
    RECTANGULAR,
    TRIANGULAR,
    BLACKMAN,
    HAMMING,
    HANN,
    KAISER,
    TUKEY
  }

  private static final Parameter<Double> BETA =
      Parameter.withDefault(
          "beta",
          Type.number().where("a number from 0 to 700", beta -> beta >= 0 && beta <= 700),
          "0.5",
          "β of the `kaiser` window; 0 is rectangular.");
  private static final Parameter<Double> ALPHA =
      Parameter.withDefault(
          "alpha",
          Type.fraction(),
          "0.5",
          "The tapered share of the `tukey` window; 0 is rectangular, 1 is `hann`.");
  private static final Parameter<Boolean> SYMMETRIC =
      Parameter.withDefault(
          "symmetric",
          Type.flag(),
          "false",
          "Whether the window is symmetric, as in MATLAB, and not periodic, as in SciPy's `get_window`.");

  /** The keys that go with a window's name. */
  public static final List<Parameter<?>> OPTIONS = List.of(BETA, ALPHA, SYMMETRIC);

  /** How a method's phrase says the key {@code window} and its options. */
  public static final String PHRASE =
      "{window|rectangular:rectangular|{symmetric|true:symmetric|periodic} {window|hann:Hann|hamming:Hamming|blackman:Blackman|kaiser:Kaiser|tukey:Tukey|{window}}} window{window|kaiser: with β = {beta}|tukey: with α = {alpha}}";

  /** A shape with the {@link #OPTIONS} that the settings give. */
  public static Window of(Shape shape, Settings settings) {
    return new Window(shape, settings.get(BETA), settings.get(ALPHA), settings.get(SYMMETRIC));
  }

  public double[] weights(int length) {
    if (length == 1) {
      return new double[] {1};
    }
    int full = symmetric ? length : length + 1;
    double[] weights = new double[length];
    Arrays.setAll(weights, i -> at(Math.abs(2.0 * i - (full - 1)) / (full - 1), full));
    return weights;
  }

  /** The weight at a distance x from the middle, where the ends are at 1. */
  private double at(double x, int full) {
    return switch (shape) {
      case RECTANGULAR -> 1;
      case TRIANGULAR -> 1 - x * (full - 1) / (full + full % 2);
      case BLACKMAN -> 0.42 + 0.5 * cosPi(x) + 0.08 * cosPi(2 * x);
      case HAMMING -> 0.54 + 0.46 * cosPi(x);
      case HANN -> 0.5 + 0.5 * cosPi(x);
      case KAISER -> Bessel.i0(beta * Math.sqrt(1 - x * x)) / Bessel.i0(beta);
      case TUKEY -> x <= 1 - alpha ? 1 : 0.5 - 0.5 * cosPi((1 - x) / alpha);
    };
  }

  private static double cosPi(double x) {
    return StrictMath.cos(Math.PI * x);
  }
}
