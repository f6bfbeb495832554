package discern.signal.internal.math;

/** The modified Bessel function of Kaiser's window. */
public final class Bessel {
  private Bessel() {}

  /** Σ (x/2)²ᵏ / k!². All terms are positive, so the series loses nothing to cancellation. */
  public static double i0(double x) {
    double sum = 1;
    double term = 1;
    for (double k = 1; term > 1e-17 * sum; k++) {
      term *= x * x / (4 * k * k);
      sum += term;
    }
    return sum;
  }
}
