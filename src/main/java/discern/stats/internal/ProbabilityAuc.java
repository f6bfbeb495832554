package discern.stats.internal;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.stats.Auc;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The AUCs of three or more classes that scikit-learn's {@code roc_auc_score} gives. They rank the
 * epochs by one class's probability, which here is the softmax of an epoch's scores. Both are NaN
 * if a class is absent.
 */
public final class ProbabilityAuc {
  /**
   * Logarithms of probabilities add up to 1 but for rounding. Scaling them again would part their
   * ties, of which nearest neighbours and forests have many.
   */
  private static final double ROUNDING = 1e-6;

  private ProbabilityAuc() {}

  /** Hand and Till's (2001): the mean over ordered pairs of one class's AUC against the other. */
  public static double oneVsOne(int[] labels, Matrix scores) {
    Matrix logs = logProbabilities(scores);
    int classes = scores.cols();
    double sum = 0;
    for (int own : Vectors.range(0, classes)) {
      for (int other : Vectors.range(0, classes)) {
        sum += own == other ? 0 : auc(labels, logs, own, label -> label == other);
      }
    }
    return sum / (classes * (classes - 1));
  }

  /** The mean over the classes of each one's AUC against all the rest. */
  public static double oneVsRest(int[] labels, Matrix scores) {
    Matrix logs = logProbabilities(scores);
    return IntStream.range(0, scores.cols())
            .mapToDouble(own -> auc(labels, logs, own, label -> label != own))
            .sum()
        / scores.cols();
  }

  private static double auc(int[] labels, Matrix logs, int own, IntPredicate isOther) {
    return Auc.of(
        column(labels, logs, own, isOther), column(labels, logs, own, label -> label == own));
  }

  private static double[] column(int[] labels, Matrix logs, int column, IntPredicate hasLabel) {
    return IntStream.range(0, labels.length)
        .filter(row -> hasLabel.test(labels[row]))
        .mapToDouble(row -> logs.get(row, column))
        .toArray();
  }

  static Matrix logProbabilities(Matrix scores) {
    double[][] rows = new double[scores.rows()][];
    Arrays.setAll(rows, row -> logSoftmax(scores.row(row)));
    boolean given =
        IntStream.range(0, rows.length)
            .allMatch(row -> Math.abs(rows[row][0] - scores.get(row, 0)) < ROUNDING);
    return given ? scores : Matrix.of(scores.rows(), scores.cols(), (row, k) -> rows[row][k]);
  }

  /** The terms are added in order of size, so that equal sets of scores give equal results. */
  private static double[] logSoftmax(double[] scores) {
    double[] sorted = Arrays.stream(scores).sorted().toArray();
    double top = sorted[sorted.length - 1];
    double rest = Arrays.stream(sorted, 0, sorted.length - 1).map(x -> Math.exp(x - top)).sum();
    return Arrays.stream(scores).map(x -> (x - top) - Math.log1p(rest)).toArray();
  }
}
