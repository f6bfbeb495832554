package discern.stats;

import discern.api.Supported;
import discern.linalg.Matrix;

/** How well a rule does, on test epochs or on a whole population. */
@Supported
public sealed interface Performance {
  Confusion confusion();

  double auc();

  /** Performance computed from a known population. */
  record Exact(Confusion confusion, double auc) implements Performance {}

  /**
   * Performance on labelled epochs.
   *
   * @param scores a row per epoch: one column for two classes, above 0 for the second; otherwise a
   *     column per class, of which the first highest wins
   * @param predicted each epoch's class; the one that wins, unless a Python estimator's {@code
   *     predict} contradicts its scores
   */
  record Observed(int[] labels, Matrix scores, int[] predicted) implements Performance {
    /** The performance of a rule whose scores decide. */
    public Observed(int[] labels, Matrix scores) {
      this(labels, scores, winners(scores));
    }

    private static int[] winners(Matrix scores) {
      int[] predicted = new int[scores.rows()];
      for (int row = 0; row < predicted.length; row++) {
        int best = scores.cols() == 1 && scores.get(row, 0) > 0 ? 1 : 0;
        for (int k = 1; k < scores.cols(); k++) {
          best = scores.get(row, k) > scores.get(row, best) ? k : best;
        }
        predicted[row] = best;
      }
      return predicted;
    }

    @Override
    public Confusion confusion() {
      return Confusion.of(labels, predicted, Math.max(2, scores.cols()));
    }

    @Override
    public double auc() {
      return Auc.of(labels, scores);
    }
  }
}
