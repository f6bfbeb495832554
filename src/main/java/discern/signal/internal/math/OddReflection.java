package discern.signal.internal.math;

import discern.linalg.Matrix;
import java.util.stream.IntStream;

/** Continues a stretch of signal past its ends by odd reflection, which keeps level and slope. */
public final class OddReflection {
  private OddReflection() {}

  /** A column's value at any row, going by the rows from {@code from} up to {@code end} alone. */
  public static double at(Matrix signal, int column, int from, int end, int row) {
    if (row >= from && row < end) {
      return signal.get(row, column);
    }
    int span = end - 1 - from;
    double first = signal.get(from, column);
    double last = signal.get(end - 1, column);
    if (span == 0) {
      return first;
    }
    if (row < from && from - row <= span) {
      return 2 * first - signal.get(2 * from - row, column);
    }
    int phase = Math.floorMod(row - from, 2 * span);
    double within =
        phase <= span
            ? signal.get(from + phase, column)
            : 2 * last - signal.get(from + 2 * span - phase, column);
    return within + 2.0 * Math.floorDiv(row - from, 2 * span) * (last - first);
  }

  /** All columns' values at any row. */
  public static double[] row(Matrix signal, int row) {
    return row >= 0 && row < signal.rows()
        ? signal.row(row)
        : IntStream.range(0, signal.cols())
            .mapToDouble(c -> at(signal, c, 0, signal.rows(), row))
            .toArray();
  }
}
