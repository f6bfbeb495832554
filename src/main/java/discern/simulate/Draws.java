package discern.simulate;

import discern.api.Supported;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Random matrices and class labels, for use in generators. */
@Supported
public final class Draws {
  private Draws() {}

  /** Independent standard normal values. */
  public static Matrix normal(int rows, int cols, UniformRandomProvider random) {
    Matrix matrix = Matrix.zeros(rows, cols);
    fill(matrix.data(), ZigguratSampler.NormalizedGaussian.of(random));
    return matrix;
  }

  static void fill(double[] values, ZigguratSampler.NormalizedGaussian normal) {
    for (int i = 0; i < values.length; i++) {
      values[i] = normal.sample();
    }
  }

  /**
   * The rows of a lower triangular L, each up to the diagonal, such that LLᵀ is distributed as the
   * scatter of so many white rows (Bartlett).
   */
  static double[][] wishartFactor(int variables, int rows, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[][] lower = new double[variables][];
    for (int i = 0; i < variables; i++) {
      lower[i] = new double[i + 1];
    }
    for (int j = 0; j < variables; j++) {
      double chiSquared =
          AhrensDieterMarsagliaTsangGammaSampler.of(random, (rows - j) / 2.0, 2).sample();
      lower[j][j] = Math.sqrt(chiSquared);
      fillBelowDiagonal(lower, j, normal);
    }
    return lower;
  }

  private static void fillBelowDiagonal(
      double[][] lower, int column, ZigguratSampler.NormalizedGaussian normal) {
    for (int i = column + 1; i < lower.length; i++) {
      lower[i][column] = normal.sample();
    }
  }

  /** Lᵀ for a {@link #wishartFactor}: rows whose scatter is LLᵀ. */
  static Matrix wishartRoot(double[][] factor) {
    return Cholesky.ofRows(factor).lower().transpose();
  }

  /** Labels that take turns so that every beginning has the priors' proportions, to rounding. */
  public static int[] labels(int size, double[] priors) {
    int[] labels = new int[size];
    int[] counts = new int[priors.length];
    for (int i = 0; i < size; i++) {
      int due = 0;
      for (int k = 1; k < priors.length; k++) {
        due =
            (i + 1) * priors[k] - counts[k] > (i + 1) * priors[due] - counts[due] + 1e-9 ? k : due;
      }
      labels[i] = due;
      counts[due]++;
    }
    return labels;
  }
}
