package discern.model.internal.vep;

import discern.linalg.Eigen;
import discern.linalg.Matrix;
import java.util.stream.IntStream;

/**
 * The Gaussian prior of the responses to a code's events. Their SD is a log-normal bump over the
 * time since the event, and they are smooth. Those to rising and falling edges are alike.
 */
final class ResponseShapes {
  private static final double SECONDS = 0.4;
  private static final double PEAK_SECONDS = 0.1;

  /** The bump begins this long before the event, so that it is above 0 there. */
  private static final double LEAD_SECONDS = 0.02;

  private static final double LOG_WIDTH = 0.5;
  private static final double SMOOTH_SECONDS = 0.01;
  private static final double EDGE_CORRELATION = 0.5;

  /** Shapes with less than this share of the first one's variance are left out. */
  private static final double SMALLEST = 1e-3;

  private ResponseShapes() {}

  /**
   * B, for which BBᵀ is the covariance; it has a row for each column of {@link CodeEvents#design}.
   */
  static Matrix at(double rate) {
    int lags = (int) Math.max(1, Math.round(SECONDS * rate));
    Eigen eigen =
        Eigen.of(
            Matrix.of(
                lags,
                lags,
                (i, j) -> sd(i / rate) * sd(j / rate) * bell((i - j) / rate / SMOOTH_SECONDS)));
    double[] variances = eigen.values();
    int[] kept =
        IntStream.range(0, lags)
            .filter(i -> variances[i] > SMALLEST * variances[lags - 1])
            .toArray();
    double[][] kinds = {
      {1, 0, 0},
      {EDGE_CORRELATION, Math.sqrt(1 - EDGE_CORRELATION * EDGE_CORRELATION), 0},
      {0, 0, 1}
    };
    return Matrix.of(
        CodeEvents.KINDS * lags,
        CodeEvents.KINDS * kept.length,
        (row, column) -> {
          int shape = kept[column % kept.length];
          return kinds[row / lags][column / kept.length]
              * Math.sqrt(variances[shape])
              * eigen.vectors().get(shape, row % lags);
        });
  }

  private static double sd(double seconds) {
    return bell(Math.log((seconds + LEAD_SECONDS) / (PEAK_SECONDS + LEAD_SECONDS)) / LOG_WIDTH);
  }

  private static double bell(double z) {
    return Math.exp(-z * z / 2);
  }
}
