package discern.model.internal.patterns;

import discern.linalg.Matrix;
import discern.model.internal.patterns.ActivationPattern.Kind;
import discern.model.internal.patterns.ActivationPattern.Point;
import java.util.Arrays;
import java.util.List;

/**
 * What a rule sees of each trial, at the recording's channels.
 *
 * @param values a row per trial, in which all channels of one point are adjacent
 */
record Measured(Kind kind, List<String> channels, List<Point> points, Matrix values) {
  static Measured ofPowers(List<String> channels, List<String> bands, Matrix powers) {
    return new Measured(Kind.POWER, channels, bands.stream().map(Point::ofBand).toList(), powers);
  }

  /** The logarithms of powers. Where a channel is flat, it counts as in its quietest trial. */
  Measured logarithms() {
    double[] floors = new double[values.cols()];
    Arrays.setAll(floors, j -> Arrays.stream(values.column(j)).filter(v -> v > 0).min().orElse(1));
    Matrix logs =
        Matrix.of(
            values.rows(),
            values.cols(),
            (i, j) -> Math.log(Math.max(values.get(i, j), floors[j])));
    return new Measured(Kind.LOG_POWER, channels, points, logs);
  }

  /** The columns of some points and channels, point by point. */
  Measured select(int[] somePoints, int[] someChannels) {
    int[] columns =
        Arrays.stream(somePoints)
            .flatMap(point -> Arrays.stream(someChannels).map(c -> point * channels.size() + c))
            .toArray();
    return new Measured(
        kind,
        Arrays.stream(someChannels).mapToObj(channels::get).toList(),
        Arrays.stream(somePoints).mapToObj(points::get).toList(),
        values.selectColumns(columns));
  }
}
