package discern.study.internal.audit;

import discern.data.internal.SampleHashes;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds rows with equal values, where that is too rare to be chance. */
final class DuplicateRowCheck {
  private static final int SKETCH = 64;

  private final long[] firstHalves;
  private final long[] secondHalves;
  private final int[] originals;

  /**
   * The copies of each row that is the first with its values; −1 for the others, and for flat rows.
   */
  private final int[] copies;

  /**
   * The pairs of distinct rows that would be expected to agree throughout, were the halves
   * independent.
   */
  private final double expected;

  DuplicateRowCheck(Matrix rows) {
    int half = rows.cols() / 2;
    firstHalves = new long[rows.rows()];
    secondHalves = new long[rows.rows()];
    originals = Vectors.range(0, rows.rows());
    copies = new int[rows.rows()];
    Map<Long, Integer> firsts = new HashMap<>();
    for (int row = 0; row < rows.rows(); row++) {
      int from = row * rows.cols();
      firstHalves[row] = SampleHashes.of(rows.data(), from, from + half);
      secondHalves[row] = SampleHashes.of(rows.data(), from + half, from + rows.cols());
      copies[row] = -1;
      if (!isFlat(rows.data(), from, from + rows.cols())) {
        originals[row] = firsts.merge(hashOf(row), row, Math::min);
        copies[originals[row]]++;
      }
    }
    double pairs = firsts.size() * (firsts.size() - 1) / 2.0;
    expected = (1 + agreeing(firstHalves)) * (1 + agreeing(secondHalves)) / pairs;
  }

  private long hashOf(int row) {
    return SampleHashes.mixed(SampleHashes.mixed(1, firstHalves[row]), secondHalves[row]);
  }

  /** A dropout leaves equal rows that are no copies. */
  private static boolean isFlat(double[] values, int from, int to) {
    int next = from;
    while (next < to && values[next] == values[from]) {
      next++;
    }
    return next == to;
  }

  private double agreeing(long[] halves) {
    long[] sorted = distinct().mapToLong(row -> halves[row]).sorted().toArray();
    double pairs = 0;
    int equalBefore = 0;
    for (int i = 1; i < sorted.length; i++) {
      equalBefore = sorted[i] == sorted[i - 1] ? equalBefore + 1 : 0;
      pairs += equalBefore;
    }
    return pairs;
  }

  private IntStream distinct() {
    return IntStream.range(0, copies.length).filter(row -> copies[row] >= 0);
  }

  /**
   * For each row, the first that it is a copy of, or itself. Coarse values repeat by chance, and
   * are no copies.
   */
  int[] originals() {
    long repeated = distinct().filter(row -> copies[row] > 0).count();
    return repeated >= (repeated < 10 ? 100 : 10) * expected
        ? originals
        : Vectors.range(0, originals.length);
  }

  /** The smallest hashes of the rows: two data sets with many rows in common share some. */
  long[] sketch() {
    return telling().sorted().limit(SKETCH).toArray();
  }

  /** The distinct rows' hashes, unless rows repeat by chance. */
  LongStream telling() {
    return expected < 0.01 * distinct().count()
        ? distinct().mapToLong(this::hashOf)
        : LongStream.empty();
  }
}
