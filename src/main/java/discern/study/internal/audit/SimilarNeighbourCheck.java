package discern.study.internal.audit;

import discern.data.Epochs;
import discern.data.Split;
import discern.data.Splits;
import discern.data.internal.Caveat;
import discern.data.internal.LabelRuns;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Warns when neighbouring epochs are so alike that they are probably windows of one trial, and a
 * split separates them.
 */
public final class SimilarNeighbourCheck {
  private static final int MOST_COLUMNS = 256;

  /** The correlation from which neighbours count as far more alike than chance. */
  private static final double ALIKE = 0.3;

  /** The share of test rows whose neighbour may be trained on, as at the edges of a stretch. */
  private static final double EDGES = 0.3;

  private static final double OVERLAPPING = 0.1;

  private SimilarNeighbourCheck() {}

  /**
   * The caveats of one of a subject's splits.
   *
   * @param countsRows whether intervals or tests take single rows as their units
   */
  public static List<Caveat> of(Epochs epochs, Split split, boolean countsRows) {
    return Stream.concat(
            overlap(epochs, split).stream(), neighbours(epochs, split, countsRows).stream())
        .toList();
  }

  /**
   * Testing on the rest shares a few samples at the boundary; many mean that the rows are out of
   * order.
   */
  private static Optional<Caveat> overlap(Epochs epochs, Split split) {
    int[] apart = Splits.apartFrom(epochs, split.train());
    long touching =
        Arrays.stream(split.test()).filter(row -> Arrays.binarySearch(apart, row) < 0).count();
    return touching > OVERLAPPING * split.test().length
        ? Optional.of(
            AuditWarning.OVERLAPPING_TEST.of(
                "%s of %s test epochs share samples or a group with training epochs, so the scores may be too high. Write 'purge: true' under protocol, or use k-fold."
                    .formatted(touching, split.test().length)))
        : Optional.empty();
  }

  private static Optional<Caveat> neighbours(Epochs epochs, Split split, boolean countsRows) {
    int[] followers = LabelRuns.followers(epochs);
    if (!LabelRuns.occurAt(epochs, followers)) {
      return Optional.empty();
    }
    int[] pairs =
        Arrays.stream(followers)
            .filter(row -> epochs.labels()[row] == epochs.labels()[row - 1])
            .toArray();
    boolean parted = parts(split, pairs, epochs.size());
    if (!parted && (!countsRows || Splits.needOrder(epochs))) {
      return Optional.empty();
    }
    double[] correlations = correlations(epochs, pairs);
    double highest = Arrays.stream(correlations).max().orElse(0);
    double mean = Arrays.stream(correlations).average().orElse(0);
    // The highest of many needs more standard errors than their mean does.
    double error = 1 / Math.sqrt(pairs.length);
    return highest > Math.max(ALIKE, 5 * error) || mean > Math.max(ALIKE, 3.5 * error)
        ? Optional.of(
            AuditWarning.ALIKE_NEIGHBOURS.of(
                String.format(
                    Locale.ROOT,
                    "labels come in runs, and neighbouring epochs are far more alike than chance (a correlation of up to %.2f within a class), as pieces of one trial or consecutive samples are. %s Name each epoch's trial or block with data.group, or its subject with data.subject, or write 'split: contiguous' under protocol.",
                    highest,
                    parted
                        ? "The splits put neighbours on both sides, so a classifier can score well by recognizing them."
                        : "Intervals and p-values take them as independent, and so are too sure.")))
        : Optional.empty();
  }

  /** Whether test rows commonly have a neighbour in the training set, given how large that is. */
  private static boolean parts(Split split, int[] pairs, int rows) {
    BitSet train = new BitSet();
    BitSet test = new BitSet();
    Arrays.stream(split.train()).forEach(train::set);
    Arrays.stream(split.test()).forEach(test::set);
    long parted =
        Arrays.stream(pairs)
            .filter(row -> test.get(row) ? train.get(row - 1) : train.get(row) && test.get(row - 1))
            .count();
    double ifShuffled =
        2.0 * pairs.length * split.train().length / rows * split.test().length / rows;
    return parted > EDGES * ifShuffled;
  }

  /**
   * Each level's correlation between neighbours, by ranks within a class, so that neither the
   * classes' difference nor an artefact counts.
   */
  private static double[] correlations(Epochs epochs, int[] pairs) {
    Matrix levels = ChannelLevels.of(epochs);
    int columns = Math.min(MOST_COLUMNS, levels.cols());
    List<int[]> classes =
        IntStream.range(0, epochs.classes().size())
            .mapToObj(label -> epochs.rowsWhere(row -> epochs.labels()[row] == label))
            .filter(rows -> rows.length > 0)
            .toList();
    return IntStream.range(0, columns)
        .mapToDouble(
            j -> {
              double[] scores =
                  ranks(levels.column((int) ((long) j * levels.cols() / columns)), classes);
              double products =
                  Arrays.stream(pairs).mapToDouble(row -> scores[row] * scores[row - 1]).sum();
              return products / pairs.length / (Vectors.dot(scores, scores) / scores.length);
            })
        .filter(Double::isFinite)
        .toArray();
  }

  /**
   * Each value's rank among some of its class, spread over the class, less the class's mean rank.
   */
  private static double[] ranks(double[] values, List<int[]> classes) {
    double[] ranks = new double[values.length];
    for (int[] rows : classes) {
      int count = Math.min(rows.length, 64);
      double[] marks =
          IntStream.range(0, count)
              .mapToDouble(i -> values[rows[(int) ((long) i * rows.length / count)]])
              .sorted()
              .toArray();
      double sum = 0;
      for (int row : rows) {
        ranks[row] = Math.abs(Arrays.binarySearch(marks, values[row]) + 0.5) / count;
        sum += ranks[row];
      }
      for (int row : rows) {
        ranks[row] -= sum / rows.length;
      }
    }
    return ranks;
  }
}
