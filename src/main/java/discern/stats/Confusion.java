package discern.stats;

import discern.api.Supported;
import discern.linalg.Matrix;
import discern.linalg.Vectors;

/**
 * A confusion matrix, and the metrics computed from it. Those that need a class that does not occur
 * are NaN.
 *
 * @param weights counts or probabilities, the true class by row and the predicted one by column
 */
@Supported
public record Confusion(Matrix weights) {
  public static Confusion of(int[] labels, int[] predicted, int classes) {
    Matrix counts = Matrix.zeros(classes, classes);
    for (int i = 0; i < labels.length; i++) {
      counts.data()[labels[i] * classes + predicted[i]]++;
    }
    return new Confusion(counts);
  }

  public double accuracy() {
    return Vectors.sum(weights.diagonal()) / Vectors.sum(weights.data());
  }

  /** The share of a class that is taken for another. */
  public double error(int label) {
    double[] row = weights.row(label);
    double total = Vectors.sum(row);
    row[label] = 0;
    return Vectors.sum(row) / total;
  }

  /** The mean of the classes' accuracies. */
  public double balancedAccuracy() {
    double errors = 0;
    for (int label = 0; label < weights.rows(); label++) {
      errors += error(label);
    }
    return 1 - errors / weights.rows();
  }

  /** Cohen's κ: the accuracy beyond that of independent guesses with the same margins. */
  public double kappa() {
    double total = Vectors.sum(weights.data());
    double chance = 0;
    for (int k = 0; k < weights.rows(); k++) {
      chance += Vectors.sum(weights.row(k)) / total * Vectors.sum(weights.column(k)) / total;
    }
    return (accuracy() - chance) / (1 - chance);
  }
}
