package discern.stats.internal;

import discern.data.RandomKey;
import discern.linalg.Vectors;
import discern.stats.Normal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Westfall and Young's (1993) step-down adjustment of two-sided t tests on the same n units.
 *
 * <p>A test is a vector x with a value for each unit. Its |t| grows with |g · x| / ‖g‖‖x‖ for g =
 * (1, …, 1). Under the null hypothesis, other vectors g are as likely. All tests get the same g, so
 * their correlation is kept. The draws are seeded, and the result depends on the tests alone.
 */
public final class MaxT {
  /** Enough for every choice of signs of 14 units, since g and −g give the same |t|. */
  private static final int MOST_DRAWS = 1 << 13;

  private static final int FEWEST_DRAWS = 1 << 10;

  /** Families that would take more multiplications than these get fewer draws. */
  private static final long MOST_PRODUCTS = 1L << 28;

  private static final double ROUNDING = 1e-11;

  private MaxT() {}

  /** How the other vectors g are drawn. */
  public enum Draws {
    /** Each unit's sign is flipped or not. This needs only that the values are symmetric. */
    SIGNS,
    /** The units are rotated. This needs normal values, as Student's test does. */
    ROTATIONS
  }

  /**
   * For each test, the share of draws in which it or a weaker test has as large a |t| as it has in
   * the data. No test gets a smaller value than a stronger one.
   */
  public static double[] adjusted(List<double[]> tests, Draws kind) {
    List<double[]> scaled = tests.stream().map(MaxT::ofLengthOne).toList();
    int units = scaled.get(0).length;
    double[][] draws = draw(kind, units, drawCount(tests.size(), units));
    double[] observed =
        scaled.stream().mapToDouble(x -> Math.abs(Vectors.sum(x)) / Math.sqrt(units)).toArray();
    List<Integer> weakestFirst =
        IntStream.range(0, observed.length)
            .boxed()
            .sorted(Comparator.comparingDouble(test -> observed[test]))
            .toList();
    double[] maxima = new double[draws[0].length];
    double[] adjusted = new double[observed.length];
    for (int test : weakestFirst) {
      raise(maxima, scaled.get(test), draws);
      int asLarge = 0;
      for (double maximum : maxima) {
        asLarge += maximum >= observed[test] - ROUNDING ? 1 : 0;
      }
      adjusted[test] = (double) asLarge / maxima.length;
    }
    double highest = 0;
    for (int rank = adjusted.length - 1; rank >= 0; rank--) {
      highest = Math.max(highest, adjusted[weakestFirst.get(rank)]);
      adjusted[weakestFirst.get(rank)] = highest;
    }
    return adjusted;
  }

  /**
   * The values, all moved by the same amount so that Student's test gives them a certain two-sided
   * p-value. This lets a test with a corrected standard error take part. NaN marks a missing unit.
   */
  public static double[] withPValue(double[] values, double pValue, double sign) {
    int n = values.length;
    double[] moved = ofLengthOne(centred(values));
    if (Vectors.dot(moved, moved) == 0 && pValue < 1) {
      // Equal values have no t, so they get an arbitrary spread.
      moved[0] = Math.sqrt(0.5);
      moved[1] = -Math.sqrt(0.5);
    }
    double t = TDistribution.of(n - 1).inverseSurvivalProbability(Math.max(1e-15, pValue) / 2);
    double mean = Math.copySign(t, sign) / Math.sqrt(n * (n - 1.0));
    return Arrays.stream(moved).map(value -> value + mean).toArray();
  }

  /**
   * The p-value below which the strongest of these tests falls with the probability {@code level},
   * if they were made on many units with the correlations seen here. NaN marks a missing unit.
   */
  public static double levelOfEach(List<double[]> tests, double level) {
    double[][] draws = normal(tests.get(0).length, 2 * FEWEST_DRAWS);
    double[] maxima = new double[draws[0].length];
    tests.forEach(test -> raise(maxima, ofLengthOne(centred(test)), draws));
    Arrays.sort(maxima);
    double each = 2 * Normal.cdf(-maxima[(int) ((1 - level) * maxima.length)]);
    return Math.min(level, Math.max(level / tests.size(), each));
  }

  /** Raises each draw's maximum to this test's |g · x|, where that is larger. */
  private static void raise(double[] maxima, double[] test, double[][] draws) {
    double[] products = new double[maxima.length];
    for (int unit = 0; unit < test.length; unit++) {
      Vectors.addScaled(test[unit], draws[unit], products);
    }
    for (int draw = 0; draw < maxima.length; draw++) {
      double size = Math.abs(products[draw]);
      maxima[draw] = size > maxima[draw] ? size : maxima[draw];
    }
  }

  private static int drawCount(int tests, int units) {
    long affordable = MOST_PRODUCTS / ((long) Math.max(tests, 64) * units);
    return (int) Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, affordable));
  }

  /** Vectors g of length 1, by unit and then by draw. The first stands for the data. */
  private static double[][] draw(Draws kind, int units, int count) {
    double[][] draws = kind == Draws.SIGNS ? signs(units, count) : normal(units, count);
    double[] squares = new double[draws[0].length];
    for (double[] unit : draws) {
      unit[0] = 1;
      Arrays.setAll(squares, draw -> squares[draw] + unit[draw] * unit[draw]);
    }
    Arrays.setAll(squares, draw -> Math.sqrt(squares[draw]));
    for (double[] unit : draws) {
      Arrays.setAll(unit, draw -> unit[draw] / squares[draw]);
    }
    return draws;
  }

  /** Every choice in which the last unit keeps its sign; random ones if those are too many. */
  private static double[][] signs(int units, int most) {
    boolean all = units < Integer.SIZE && 1 << (units - 1) <= most;
    UniformRandomProvider random = RandomKey.of(0).and("signs").stream();
    double[][] draws = new double[units][all ? 1 << (units - 1) : most];
    for (int unit = 0; unit < units; unit++) {
      for (int draw = 0; draw < draws[unit].length; draw++) {
        boolean flipped = all ? ((draw >> unit) & 1) == 1 : random.nextBoolean();
        draws[unit][draw] = flipped ? -1 : 1;
      }
    }
    return draws;
  }

  private static double[][] normal(int units, int count) {
    ZigguratSampler.NormalizedGaussian gaussian =
        ZigguratSampler.NormalizedGaussian.of(RandomKey.of(0).and("rotations").stream());
    double[][] draws = new double[units][count];
    for (double[] unit : draws) {
      Arrays.setAll(unit, draw -> gaussian.sample());
    }
    return draws;
  }

  private static double[] centred(double[] values) {
    double mean = Arrays.stream(values).filter(Double::isFinite).average().orElse(0);
    return Arrays.stream(values)
        .map(value -> Math.abs(value - mean) > ROUNDING * Math.abs(mean) ? value - mean : 0)
        .toArray();
  }

  /** A missing unit counts as 0, and a vector of zeros stays one. */
  private static double[] ofLengthOne(double[] values) {
    double[] known = Arrays.stream(values).map(x -> Double.isFinite(x) ? x : 0).toArray();
    double length = Math.sqrt(Vectors.dot(known, known));
    return length > 0 ? Arrays.stream(known).map(x -> x / length).toArray() : known;
  }
}
