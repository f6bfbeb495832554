package discern.model.internal.vep;

import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A signal X beside copies of itself that are 1, 2, ... {@code count} samples ahead. That is X̃,
 * which ends {@code count} samples early. Its products cost far less from X than from X̃ itself.
 */
record Delays(int count) {
  /** The times of X̃. */
  Layout layout(Layout signal) {
    if (signal.length() < count + 2) {
      throw new FitException("the epochs are too short for " + count + " delays");
    }
    return new Layout(
        signal.channelNames(), signal.length() - count, signal.sampleRate(), signal.start());
  }

  Matrix of(Matrix signal) {
    return rows(signal, 0, signal.rows() - count);
  }

  /** Rows of X̃, also beyond its ends, where zeros stand for the samples that X lacks. */
  private Matrix rows(Matrix signal, int from, int to) {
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
    Matrix sums = Matrix.zeros(size, length - count);
    for (int part = 0; part < parts.rows(); part++) {
      int from = part * length + part % (count + 1);
      Vectors.addScaled(
          1, parts.data(), from, sums.data(), part / (count + 1) * sums.cols(), sums.cols());
    }
    return sums.transpose();
  }

  /** For rows Q over time, a function from X to QX̃. It delays Q in place of advancing X. */
  UnaryOperator<Matrix> coordinatesIn(Matrix basis) {
    Matrix delayed = shifted(basis.beside(Matrix.zeros(basis.rows(), count)), -1);
    return signal ->
        Matrix.of(basis.rows(), signal.cols() * (count + 1), delayed.times(signal).data());
  }

  /** Each row followed by its copies, which are ahead of it for a step of 1 and behind for −1. */
  private Matrix shifted(Matrix rows, int step) {
    int length = rows.cols();
    Matrix shifted = Matrix.zeros(rows.rows() * (count + 1), length);
    for (int row = 0; row < shifted.rows(); row++) {
      int by = row % (count + 1);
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
   * A sum of X̃ᵀX̃. If X̃ went on beyond both ends, each block of that would depend only on the lag
   * between its two copies. So the lags' products are summed, and the rows beyond are taken off.
   */
  final class Scatter {
    private final int channels;
    private final Matrix lagged;
    private final List<Matrix> beyond = new ArrayList<>();

    Scatter(int channels) {
      this.channels = channels;
      this.lagged = Matrix.zeros(channels, channels * (count + 1));
    }

    void add(Matrix signal) {
      Matrix byChannel = signal.transpose();
      Vectors.addScaled(1, byChannel.timesTransposed(shifted(byChannel, 1)).data(), lagged.data());
      beyond.add(rows(signal, -count, 0));
      beyond.add(rows(signal, signal.rows() - count, signal.rows()));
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
      return count == 0 || beyond.isEmpty()
          ? whole
          : whole.plus(-1, Matrix.stack(beyond).scatter());
    }
  }
}
