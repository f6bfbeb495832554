package discern.model.internal.vep;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A signal X beside copies of itself that are 1, 2, ... {@code count} samples ahead, and end in
 * zeros. That is X̃, whose products cost far less from X than from X̃ itself.
 */
record Delays(int count) {
  /** The rows of X̃ from one sample up to another. They may begin before the signal does. */
  Matrix rows(Matrix signal, int from, int to) {
    int channels = signal.cols();
    Matrix rows = Matrix.zeros(to - from, channels * (count + 1));
    for (int t = from; t < to; t++) {
      int first = Math.max(t, 0);
      int end = Math.min(t + count + 1, signal.rows());
      if (end > first) {
        System.arraycopy(
            signal.data(),
            first * channels,
            rows.data(),
            (t - from) * rows.cols() + (first - t) * channels,
            (end - first) * channels);
      }
    }
    return rows;
  }

  /**
   * X̃Wᵀ for the rows W. Each copy's weights are applied to X, and the results shifted and added.
   */
  Matrix filtered(Matrix signal, Matrix filters) {
    int size = filters.rows();
    int length = signal.rows();
    Matrix parts =
        Matrix.of(size * (count + 1), signal.cols(), filters.data()).timesTransposed(signal);
    Matrix sums = Matrix.zeros(size, length);
    for (int part = 0; part < parts.rows(); part++) {
      int ahead = Math.min(length, part % (count + 1));
      Vectors.addScaled(
          1,
          parts.data(),
          part * length + ahead,
          sums.data(),
          part / (count + 1) * length,
          length - ahead);
    }
    return sums.transpose();
  }

  /** For rows Q over time, a function from X to QX̃. It delays Q in place of advancing X. */
  UnaryOperator<Matrix> coordinatesIn(Matrix basis) {
    Matrix delayed = shifted(basis, -1);
    return signal ->
        Matrix.of(basis.rows(), signal.cols() * (count + 1), delayed.times(signal).data());
  }

  /** Each row followed by its copies, which are ahead of it for a step of 1 and behind for −1. */
  private Matrix shifted(Matrix rows, int step) {
    int length = rows.cols();
    Matrix shifted = Matrix.zeros(rows.rows() * (count + 1), length);
    for (int row = 0; row < shifted.rows(); row++) {
      int by = Math.min(length, row % (count + 1));
      System.arraycopy(
          rows.data(),
          row / (count + 1) * length + (step > 0 ? by : 0),
          shifted.data(),
          row * length + (step > 0 ? 0 : by),
          length - by);
    }
    return shifted;
  }

  /**
   * A sum of X̃ᵀX̃. If X̃ began {@code count} samples early, each block of that would depend only
   * on the lag between its two copies. So the lags' products are summed, and the early rows taken
   * off.
   */
  final class Scatter {
    private final int channels;
    private final Matrix lagged;
    private final List<Matrix> early = new ArrayList<>();

    Scatter(int channels) {
      this.channels = channels;
      this.lagged = Matrix.zeros(channels, channels * (count + 1));
    }

    void add(Matrix signal) {
      Matrix byChannel = signal.transpose();
      Vectors.addScaled(1, byChannel.timesTransposed(shifted(byChannel, 1)).data(), lagged.data());
      early.add(rows(signal, -count, 0));
    }

    Matrix sum() {
      Matrix whole =
          Matrix.of(
              lagged.cols(),
              lagged.cols(),
              (i, j) -> {
                int first = Math.min(i, j);
                int last = Math.max(i, j);
                int lag = last / channels - first / channels;
                return lagged.get(first % channels, last % channels * (count + 1) + lag);
              });
      return count == 0 || early.isEmpty() ? whole : whole.plus(-1, Matrix.stack(early).scatter());
    }
  }
}
