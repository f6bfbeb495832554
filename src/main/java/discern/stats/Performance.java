package discern.stats;

import discern.api.Supported;
import discern.data.internal.PredictedClasses;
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
   */
  record Observed(int[] labels, Matrix scores) implements Performance {
    /** The performance of a rule that may predict other classes than those that win. */
    public Observed(int[] labels, Matrix scores, int[] predicted) {
      this(labels, PredictedClasses.with(scores, predicted));
    }

    /** Each epoch's class: the one that wins, unless a Python estimator predicts another. */
    public int[] predicted() {
      return PredictedClasses.of(scores);
    }

    @Override
    public Confusion confusion() {
      return Confusion.of(labels, predicted(), Math.max(2, scores.cols()));
    }

    @Override
    public double auc() {
      return Auc.of(labels, scores);
    }
  }
}
