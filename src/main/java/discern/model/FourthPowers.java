package discern.model;

import discern.api.Internal;
import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Σ ‖r‖⁴ over a training set's residuals r, which Ledoit and Wolf's shrinkage needs beside the
 * scatter.
 */
@Internal
public final class FourthPowers {
  private FourthPowers() {}

  public static double of(Training training) {
    return training.data.fourthPowers(training.means());
  }

  /** That of rows which are residuals already. */
  public static double of(Matrix residuals) {
    int count = residuals.rows();
    return of(
        residuals,
        Vectors.range(0, count),
        new int[count],
        Matrix.zeros(1, residuals.cols()),
        null);
  }

  /** The same, with each feature times a scale. It holds one subject's rows at a time. */
  public static double scaled(Training training, double[] scales) {
    Matrix means = training.means();
    return training.data.parts().mapToDouble(part -> of(part, means, scales)).sum();
  }

  static double of(Epochs epochs, Matrix means, double @Nullable [] scales) {
    return of(epochs.features(), Vectors.range(0, epochs.size()), epochs.labels(), means, scales);
  }

  /** That of some rows, with a label for each of those. */
  static double of(
      Matrix features, int[] rows, int[] labels, Matrix means, double @Nullable [] scales) {
    double[] residual = new double[means.cols()];
    int width = residual.length;
    double[][] centres = new double[means.rows()][];
    Arrays.setAll(centres, means::row);
    double sum = 0;
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(features.data(), rows[i] * width, residual, 0, width);
      Vectors.addScaled(-1, centres[labels[i]], residual);
      if (scales != null) {
        for (int j = 0; j < width; j++) {
          residual[j] *= scales[j];
        }
      }
      double squaredLength = Vectors.dot(residual, residual);
      sum += squaredLength * squaredLength;
    }
    return sum;
  }
}
