package discern.io.internal.cutting;

import discern.linalg.Matrix;
import java.util.Arrays;

/** Subtracts means from an epoch that has a row per sample, in place. */
final class MeanRemoval {
  private MeanRemoval() {}

  static void subtractReference(Matrix epoch, int[] columns) {
    for (int t = 0; t < epoch.rows(); t++) {
      double mean = 0;
      for (int c : columns) {
        mean += epoch.get(t, c) / columns.length;
      }
      for (int c = 0; c < epoch.cols(); c++) {
        epoch.set(t, c, epoch.get(t, c) - mean);
      }
    }
  }

  static void subtractBaseline(Matrix epoch, int from, int length) {
    for (int c = 0; c < epoch.cols(); c++) {
      double mean = Arrays.stream(epoch.column(c), from, from + length).sum() / length;
      for (int t = 0; t < epoch.rows(); t++) {
        epoch.set(t, c, epoch.get(t, c) - mean);
      }
    }
  }
}
