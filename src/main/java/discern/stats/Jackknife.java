package discern.stats;

import discern.api.Internal;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A rule's performance on a test set with each block of its rows left out in turn. */
@Internal
public final class Jackknife {
  private final Performance.Observed test;
  private final int[] blockOfRow;
  private final int[] sizes;

  /** Blocks are numbered from 0 up to {@code blocks}. */
  public Jackknife(Performance.Observed test, int[] blockOfRow, int blocks) {
    this.test = test;
    this.blockOfRow = blockOfRow.clone();
    this.sizes = new int[blocks];
    for (int block : blockOfRow) {
      sizes[block]++;
    }
  }

  /**
   * Each block's part in a score θ: (1 − m/n)(θ − θ₋), for a block of m rows out of n without which
   * the score is θ₋. Of B such values u, the jackknife's variance is B/(B − 1) Σ(u − ū)². They
   * subtract between rules and add up between blocks.
   */
  public double[] influence(double score, IntToDoubleFunction without) {
    double[] influence = new double[sizes.length];
    for (int b = 0; b < influence.length; b++) {
      influence[b] =
          (1 - (double) sizes[b] / blockOfRow.length) * (score - without.applyAsDouble(b));
    }
    return influence;
  }

  /** The rows outside a block. */
  public Performance.Observed without(int block) {
    int[] rows =
        IntStream.range(0, blockOfRow.length).filter(r -> blockOfRow[r] != block).toArray();
    return new Performance.Observed(
        Arrays.stream(rows).map(row -> test.labels()[row]).toArray(),
        test.scores().selectRows(rows),
        Arrays.stream(rows).map(row -> test.predicted()[row]).toArray());
  }

  /** The confusion without each block, in one pass over the rows. */
  public List<Confusion> confusions() {
    int[] predicted = test.predicted();
    int classes = Math.max(2, test.scores().cols());
    Matrix whole = Confusion.of(test.labels(), predicted, classes).weights();
    List<Confusion> confusions = new ArrayList<>();
    for (int b = 0; b < sizes.length; b++) {
      confusions.add(new Confusion(whole.copy()));
    }
    for (int row = 0; row < predicted.length; row++) {
      confusions
          .get(blockOfRow[row])
          .weights()
          .data()[test.labels()[row] * classes + predicted[row]]--;
    }
    return confusions;
  }

  /** The {@link Auc} without each block, from one ranking per pair of classes. */
  public double[] aucs() {
    Matrix scores = test.scores();
    if (scores.cols() == 1) {
      return aucs(0, 1, scores.column(0));
    }
    double[] mean = new double[sizes.length];
    double pairs = scores.cols() * (scores.cols() - 1) / 2.0;
    for (int b = 1; b < scores.cols(); b++) {
      for (int a = 0; a < b; a++) {
        Vectors.addScaled(
            1 / pairs, aucs(a, b, Vectors.minus(scores.column(b), scores.column(a))), mean);
      }
    }
    return mean;
  }

  private double[] aucs(int negative, int positive, double[] scores) {
    int[] labels = test.labels();
    int[] order = ascending(scores);
    int[] negatives = new int[sizes.length];
    int[] positives = new int[sizes.length];
    long[] lost = new long[sizes.length];
    int allPositives = (int) Arrays.stream(labels).filter(label -> label == positive).count();
    int negativesSeen = 0;
    int positivesSeen = 0;
    long wins = 0;
    // Ties count half: wins are counted once with tied negatives ranked first, and once with them
    // last.
    for (int first : new int[] {negative, positive}) {
      Arrays.fill(negatives, 0);
      Arrays.fill(positives, 0);
      negativesSeen = 0;
      positivesSeen = 0;
      for (int row : withTiesLedBy(first, order, scores)) {
        int block = blockOfRow[row];
        if (labels[row] == negative) {
          lost[block] += allPositives - positivesSeen;
          negatives[block]++;
          negativesSeen++;
        } else if (labels[row] == positive) {
          wins += negativesSeen;
          lost[block] += negativesSeen - negatives[block];
          positives[block]++;
          positivesSeen++;
        }
      }
    }
    double[] aucs = new double[sizes.length];
    for (int b = 0; b < aucs.length; b++) {
      aucs[b] =
          (wins - lost[b])
              / (2.0 * (negativesSeen - negatives[b]) * (positivesSeen - positives[b]));
    }
    return aucs;
  }

  private int[] withTiesLedBy(int label, int[] order, double[] scores) {
    int[] result = new int[order.length];
    int from = 0;
    while (from < order.length) {
      int to = from + 1;
      while (to < order.length && scores[order[to]] == scores[order[from]]) {
        to++;
      }
      int front = from;
      int back = to;
      for (int i = from; i < to; i++) {
        result[test.labels()[order[i]] == label ? front++ : --back] = order[i];
      }
      from = to;
    }
    return result;
  }

  private static int[] ascending(double[] scores) {
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    long[] keys = new long[scores.length];
    Arrays.setAll(
        keys, row -> (long) Arrays.binarySearch(sorted, scores[row]) << Integer.SIZE | row);
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) keys[i]);
    return order;
  }
}
