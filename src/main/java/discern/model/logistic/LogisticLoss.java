package discern.model.logistic;

import discern.linalg.Matrix;
import discern.linalg.Vectors;

/**
 * The negative log-likelihood of a linear model, plus ½ Σ λⱼw²ₖⱼ. Two classes have one row of
 * weights, against a first class whose score is 0; more classes have a row each.
 *
 * @param penalties λ for each column of the design
 */
record LogisticLoss(Matrix design, int[] labels, int classes, double[] penalties) {
  /** The weights with the least loss. */
  Matrix minimize() {
    return weights(Lbfgs.minimize(this::evaluate, scoresPerRow() * design.cols()));
  }

  private int scoresPerRow() {
    return classes == 2 ? 1 : classes;
  }

  private Matrix weights(double[] values) {
    return Matrix.of(scoresPerRow(), design.cols(), values);
  }

  private Lbfgs.Evaluation evaluate(double[] point) {
    Matrix weights = weights(point);
    Matrix scores = weights.timesTransposed(design);
    Matrix slopes = Matrix.zeros(scores.rows(), scores.cols());
    int first = classes - scores.rows();
    double[] row = new double[classes];
    double loss = 0;
    for (int i = 0; i < labels.length; i++) {
      for (int k = 0; k < classes; k++) {
        row[k] = k < first ? 0 : scores.get(k - first, i);
      }
      loss += toSlopes(row, labels[i]);
      for (int k = first; k < classes; k++) {
        slopes.set(k - first, i, row[k]);
      }
    }
    Matrix shrinking = weights.scaleColumns(penalties);
    return new Lbfgs.Evaluation(
        loss + Vectors.dot(point, shrinking.data()) / 2,
        slopes.times(design).plus(1, shrinking).data());
  }

  /**
   * Gives one row's loss, and replaces its scores by the loss's derivatives with respect to them.
   */
  private static double toSlopes(double[] scores, int label) {
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    double top = scores[best];
    double shortfall = top - scores[label];
    // Kept apart from the best class's 1, the others' odds stay accurate when they are tiny.
    double others = 0;
    for (int k = 0; k < scores.length; k++) {
      scores[k] = Math.exp(scores[k] - top);
      others += k == best ? 0 : scores[k];
    }
    for (int k = 0; k < scores.length; k++) {
      scores[k] /= 1 + others;
    }
    scores[label] = label == best ? -others / (1 + others) : scores[label] - 1;
    return shortfall + Math.log1p(others);
  }
}
