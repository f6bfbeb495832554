package discern.simulate;

import discern.api.Supported;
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
    ZigguratSampler.NormalizedGaussian sampler = ZigguratSampler.NormalizedGaussian.of(random);
    Matrix matrix = Matrix.zeros(rows, cols);
    double[] values = matrix.data();
    for (int i = 0; i < values.length; i++) {
      values[i] = sampler.sample();
    }
    return matrix;
  }

  /**
   * A triangular R such that RᵀR is distributed as the scatter of so many white rows (Bartlett).
   */
  static Matrix wishartRoot(int variables, int rows, UniformRandomProvider random) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    Matrix root = Matrix.zeros(variables, variables);
    for (int i = 0; i < variables; i++) {
      double chiSquared =
          AhrensDieterMarsagliaTsangGammaSampler.of(random, (rows - i) / 2.0, 2).sample();
      root.set(i, i, Math.sqrt(chiSquared));
      for (int j = i + 1; j < variables; j++) {
        root.set(i, j, normal.sample());
      }
    }
    return root;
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
