package discern.model.internal.vep;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.internal.Bands;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One band of some epochs. Each epoch is a matrix with a row per sample, and is given without its
 * channels' means.
 *
 * @param rows those of {@code source} that belong to it
 * @param labels their classes, counted among those that flicker
 */
record Signals(Epochs source, int band, int[] rows, int[] labels, int classes) {
  private static final int BATCH = 64;

  /** A loop over one row of a few channels is too short to be vectorized. */
  private static final int ROWS_AT_ONCE = 16;

  int size() {
    return rows.length;
  }

  /** That of a single band. */
  Layout layout() {
    return source.layout().withBands(1);
  }

  Matrix epoch(int index) {
    return centre(Bands.of(source, rows[index], band));
  }

  List<Matrix> ofClass(int label) {
    return IntStream.range(0, size())
        .filter(i -> labels[i] == label)
        .mapToObj(this::epoch)
        .toList();
  }

  static Matrix mean(List<Matrix> matrices) {
    Matrix mean = Matrix.zeros(matrices.get(0).rows(), matrices.get(0).cols());
    matrices.forEach(own -> Vectors.addScaled(1.0 / matrices.size(), own.data(), mean.data()));
    return mean;
  }

  /** The mean of XᵀX over some signals X. */
  static Matrix meanScatter(List<Matrix> signals) {
    return mean(signals.stream().map(Matrix::scatter).toList());
  }

  /** The rows that a function gives for some indices at a time, which bounds its memory. */
  Matrix inBatches(int width, Function<int[], Matrix> rowsOf) {
    List<Matrix> parts = new ArrayList<>(List.of(Matrix.zeros(0, width)));
    for (int from = 0; from < size(); from += BATCH) {
      parts.add(rowsOf.apply(Vectors.range(from, Math.min(size(), from + BATCH))));
    }
    return Matrix.stack(parts);
  }

  /** The first samples of a signal, without their means. */
  static Matrix first(Matrix signal, int samples) {
    return centre(signal.block(0, samples, 0, signal.cols()).copy());
  }

  /** Subtracts each column's mean in place. A flat column becomes exactly zero. */
  static Matrix centre(Matrix signal) {
    int width = signal.cols();
    subtract(signal.row(0), signal.data());
    double[] values = signal.data();
    double[] sums = new double[ROWS_AT_ONCE * width];
    for (int at = 0; at < values.length; at += sums.length) {
      Vectors.addScaled(1, values, at, sums, 0, Math.min(sums.length, values.length - at));
    }
    double[] means = new double[width];
    for (int at = 0; at < sums.length; at += width) {
      Vectors.addScaled(1.0 / signal.rows(), sums, at, means, 0, width);
    }
    subtract(means, values);
    return signal;
  }

  private static void subtract(double[] row, double[] rows) {
    double[] repeated = new double[ROWS_AT_ONCE * row.length];
    for (int at = 0; at < repeated.length; at += row.length) {
      System.arraycopy(row, 0, repeated, at, row.length);
    }
    for (int at = 0; at < rows.length; at += repeated.length) {
      Vectors.addScaled(-1, repeated, 0, rows, at, Math.min(repeated.length, rows.length - at));
    }
  }
}
