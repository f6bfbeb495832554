package discern.signal.internal;

import discern.linalg.Matrix;

/** Continues a stretch of signal past its ends by odd reflection, which keeps level and slope. */
final class OddReflection {
  private OddReflection() {}

  /** A column's value at any row, going by the rows from {@code from} up to {@code end} alone. */
  static double at(Matrix signal, int column, int from, int end, int row) {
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
}
