package discern.stats.internal;

import java.util.Arrays;
import java.util.List;

/**
 * Continues a learning curve of separations d by the form 1/d² = a + b / (n + n₀), with a, b ≥ 0.
 * That is exact for LDA in the limit of many features, where n₀ is 0 for a known covariance and
 * minus the number of features for an estimated one. Shrinkage and sources make n₀ positive.
 *
 * <p>A few noisy points leave the three values open, so the forecast is a posterior mean over a
 * grid. At the largest measured size N, the share of 1/d² that more trials can remove lies between
 * 0 and 1, and the level d(N) is integrated out. The grid is made anew for each forecast, since a
 * study may hold many thousand curves.
 *
 * @param curve at ascending sizes above 0, whose last separation is above 0
 * @param sharedError the standard deviation of the error that all sizes share
 */
public record CurveForecast(List<Measured> curve, double sharedError) {
  private static final int SHARES = 40;

  /** The values of log(1 + n₀ / smallest size) are this many steps each way from 0. */
  private static final int SHIFTS = 12;

  private static final double SHIFT_STEP = 0.25;

  /** The scale of their Cauchy prior. */
  private static final double SHIFT_SCALE = 0.15;

  /** A limit d(∞) has the prior weight of a normal distribution with this SD: few are perfect. */
  private static final double LIMIT_SCALE = 3;

  /** A point may be off the form by this share of d(N) for each factor e from N, and one more. */
  private static final double MISFIT = 0.002;

  /** Beyond N the form itself may err by this share of the gain that it predicts. */
  private static final double GAIN_ERROR = 0.25;

  /** And by this share of d(N) for each factor e. */
  private static final double REACH_ERROR = 0.015;

  /**
   * A measured separation.
   *
   * @param error the standard deviation of that part of its error which other sizes do not share
   */
  public record Measured(int size, double separation, double error) {}

  /** A predicted separation, with its standard deviation. */
  public record Predicted(double separation, double error) {}

  /** One curve of the grid, with the mean and the variance of its level. */
  private record Candidate(
      double share, double shift, double level, double variance, double logWeight) {}

  private Measured last() {
    return curve.get(curve.size() - 1);
  }

  private Candidate[] grid() {
    double[] precisions =
        curve.stream()
            .mapToDouble(
                p ->
                    Math.hypot(
                        p.error,
                        MISFIT * last().separation * (1 + Math.log((double) last().size / p.size))))
            .map(error -> 1 / (error * error))
            .toArray();
    Candidate[] grid = new Candidate[SHARES * (2 * SHIFTS + 1)];
    Arrays.setAll(
        grid,
        i -> {
          int steps = i / SHARES - SHIFTS;
          return candidate(precisions, (i % SHARES + 0.5) / SHARES, steps * SHIFT_STEP);
        });
    return grid;
  }

  private static double[] weights(Candidate[] grid) {
    double most = Arrays.stream(grid).mapToDouble(Candidate::logWeight).max().orElseThrow();
    double[] odds = Arrays.stream(grid).mapToDouble(c -> Math.exp(c.logWeight - most)).toArray();
    double total = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(own -> own / total).toArray();
  }

  /** Weighted least squares for the level. */
  private Candidate candidate(double[] precisions, double share, double logShift) {
    double shift = curve.get(0).size * Math.expm1(logShift);
    double squares = 0;
    double products = 0;
    for (int i = 0; i < precisions.length; i++) {
      double shape = shape(share, shift, curve.get(i).size);
      squares += precisions[i] * shape * shape;
      products += precisions[i] * shape * curve.get(i).separation;
    }
    double limit = last().separation / Math.sqrt(1 - share);
    double logPrior =
        -Math.log1p(Math.pow(logShift / SHIFT_SCALE, 2)) - Math.pow(limit / LIMIT_SCALE, 2) / 2;
    double logFit = (products * products / squares - Math.log(squares)) / 2;
    return new Candidate(share, shift, products / squares, 1 / squares, logPrior + logFit);
  }

  /** d(n) / d(N). */
  private double shape(double share, double shift, double size) {
    return size + shift > 0
        ? 1 / Math.sqrt(1 - share + share * (last().size + shift) / (size + shift))
        : 0;
  }

  public Predicted at(int size) {
    Candidate[] candidates = grid();
    double[] weights = weights(candidates);
    double level = 0;
    double mean = 0;
    double square = 0;
    for (int i = 0; i < weights.length; i++) {
      Candidate own = candidates[i];
      double shape = shape(own.share, own.shift, size);
      level += weights[i] * own.level;
      mean += weights[i] * own.level * shape;
      square += weights[i] * (own.level * own.level + own.variance) * shape * shape;
    }
    double ofForm =
        Math.hypot(
            GAIN_ERROR * (mean - level),
            REACH_ERROR * level * Math.log((double) size / last().size));
    double ofLevel = sharedError * mean / level;
    return new Predicted(
        mean, Math.sqrt(square - mean * mean + ofForm * ofForm + ofLevel * ofLevel));
  }
}
