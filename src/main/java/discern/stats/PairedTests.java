package discern.stats;

import discern.api.Internal;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.inference.ContinuityCorrection;
import org.apache.commons.statistics.inference.PValueMethod;
import org.apache.commons.statistics.inference.WilcoxonSignedRankTest;

/**
 * Nonparametric tests of paired differences (sign-flip, Wilcoxon's and McNemar's), and Holm's
 * adjustment of p-values.
 */
@Internal
public final class PairedTests {
  /** The most differences that {@link #signFlip} takes. */
  public static final int MOST_FLIPPED = 20;

  private static final int MOST_RANKED_EXACTLY = 50;

  private PairedTests() {}

  /** The share of all 2ⁿ choices of signs whose sum is as far from 0 as the observed one. */
  public static double signFlip(double[] differences) {
    double observed = Math.abs(Vectors.sum(differences)) - slack(differences);
    return Math.min(1, 2 * shareOfSumsFrom(observed, differences));
  }

  /** One-sided: the share of the choices of signs whose sum is at least the observed one. */
  static double signFlipAbove(double[] differences) {
    return shareOfSumsFrom(Vectors.sum(differences) - slack(differences), differences);
  }

  /** Sums that are equal but for rounding must count as equal. */
  private static double slack(double[] differences) {
    return 1e-11 * Arrays.stream(differences).map(Math::abs).sum();
  }

  private static double shareOfSumsFrom(double least, double[] differences) {
    int n = differences.length;
    if (n > MOST_FLIPPED) {
      throw new IllegalArgumentException(n + " differences are too many to enumerate");
    }
    // Each sum is one from the first half plus one from the second, so 2^(n/2) steps count them
    // all.
    double[] first = signedSums(Arrays.copyOfRange(differences, 0, n / 2));
    double[] second = signedSums(Arrays.copyOfRange(differences, n / 2, n));
    long atLeast = 0;
    int from = second.length;
    for (double sum : first) {
      while (from > 0 && sum + second[from - 1] >= least) {
        from--;
      }
      atLeast += second.length - from;
    }
    return Math.scalb((double) atLeast, -n);
  }

  private static double[] signedSums(double[] values) {
    double[] sums = new double[1 << values.length];
    for (int i = 0; i < values.length; i++) {
      for (int known = 0; known < 1 << i; known++) {
        sums[known + (1 << i)] = sums[known] - values[i];
        sums[known] += values[i];
      }
    }
    Arrays.sort(sums);
    return sums;
  }

  /** The differences, with sizes within {@code slack} of each other, or of 0, made equal. */
  public static double[] tied(double[] differences, double slack) {
    List<Integer> ascending =
        IntStream.range(0, differences.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> Math.abs(differences[i])))
            .toList();
    double[] tied = new double[differences.length];
    double size = 0;
    for (int i : ascending) {
      if (!(Math.abs(differences[i]) - size <= slack)) {
        size = Math.abs(differences[i]);
      }
      tied[i] = size == 0 ? 0 : Math.copySign(size, differences[i]);
    }
    return tied;
  }

  /**
   * Wilcoxon's signed-rank test, leaving zeros out. It is exact for up to 50 differences without
   * ties or zeros, and otherwise normal with the correction for ties and none for continuity.
   */
  public static double wilcoxon(double[] differences) {
    double[] nonzero = Arrays.stream(differences).filter(d -> d != 0).toArray();
    if (nonzero.length == 0) {
      return 1;
    }
    boolean exact =
        differences.length <= MOST_RANKED_EXACTLY
            && Arrays.stream(nonzero).map(Math::abs).distinct().count() == differences.length;
    return WilcoxonSignedRankTest.withDefaults()
        .with(exact ? PValueMethod.EXACT : PValueMethod.ASYMPTOTIC)
        .with(ContinuityCorrection.DISABLED)
        .test(nonzero)
        .getPValue();
  }

  /** McNemar's exact test, from the numbers of epochs that only one of two rules gets right. */
  public static double mcNemar(int onlyFirst, int onlySecond) {
    if (onlyFirst == onlySecond) {
      return 1;
    }
    BinomialDistribution fair = BinomialDistribution.of(onlyFirst + onlySecond, 0.5);
    return Math.min(1, 2 * fair.cumulativeProbability(Math.min(onlyFirst, onlySecond)));
  }

  /** Holm's (1979) adjustment of a family of p-values. A NaN stays one, and is no member. */
  public static double[] holm(double[] pValues) {
    List<Integer> ascending =
        IntStream.range(0, pValues.length)
            .filter(i -> !Double.isNaN(pValues[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> pValues[i]))
            .toList();
    double[] adjusted = pValues.clone();
    double highest = 0;
    int left = ascending.size();
    for (int i : ascending) {
      highest = Math.max(highest, Math.min(1, left-- * pValues[i]));
      adjusted[i] = highest;
    }
    return adjusted;
  }
}
