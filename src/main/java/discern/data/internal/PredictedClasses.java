package discern.data.internal;

import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * The class that each row of a matrix of scores predicts. The scores decide, except where a Python
 * estimator's {@code predict} contradicts them. The released records that hold scores cannot gain a
 * component, so those classes are kept here for as long as their matrix lives.
 */
public final class PredictedClasses {
  /** By the identity of the matrix's values. */
  private static final Map<double[], int[]> CONTRADICTING =
      Collections.synchronizedMap(new WeakHashMap<>());

  private PredictedClasses() {}

  public static int[] of(Matrix scores) {
    int[] stated = CONTRADICTING.get(scores.data());
    return stated == null ? winners(scores) : stated.clone();
  }

  /** Equal scores, which predict these classes. A matrix made from them no longer does. */
  public static Matrix with(Matrix scores, int[] predicted) {
    if (Arrays.equals(predicted, of(scores))) {
      return scores;
    }
    Matrix copy = scores.copy();
    CONTRADICTING.put(copy.data(), predicted.clone());
    return copy;
  }

  /** The second class where a single score is above 0, and otherwise the first highest. */
  public static int[] winners(Matrix scores) {
    int[] winners = new int[scores.rows()];
    for (int row = 0; row < winners.length; row++) {
      int best = scores.cols() == 1 && scores.get(row, 0) > 0 ? 1 : 0;
      for (int k = 1; k < scores.cols(); k++) {
        best = scores.get(row, k) > scores.get(row, best) ? k : best;
      }
      winners[row] = best;
    }
    return winners;
  }
}
