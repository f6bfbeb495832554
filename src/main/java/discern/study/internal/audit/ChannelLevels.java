package discern.study.internal.audit;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;

/**
 * Reduces each epoch to the mean and log variance of each channel, for the checks for leaks. A
 * table of features keeps its columns.
 */
final class ChannelLevels {
  private ChannelLevels() {}

  /** A row per epoch. Of signals, the channels' means come first. */
  static Matrix of(Epochs epochs) {
    Layout layout = epochs.layout();
    if (layout.length() == 1) {
      return epochs.features();
    }
    int channels = layout.channels();
    double[] values = epochs.features().data();
    Matrix levels = Matrix.zeros(epochs.size(), 2 * channels);
    for (int row = 0; row < epochs.size(); row++) {
      int first = row * layout.features();
      double[] sums = new double[channels];
      double[] squares = new double[channels];
      for (int at = first; at < first + layout.features(); at += channels) {
        for (int c = 0; c < channels; c++) {
          double deviation = values[at + c] - values[first + c];
          sums[c] += deviation;
          squares[c] += deviation * deviation;
        }
      }
      for (int c = 0; c < channels; c++) {
        double mean = sums[c] / layout.length();
        levels.set(row, c, values[first + c] + mean);
        levels.set(
            row,
            channels + c,
            Math.log(Math.max(Double.MIN_NORMAL, squares[c] / layout.length() - mean * mean)));
      }
    }
    return levels;
  }
}
