package discern.model.erp;

import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Features as a matrix with a row per time point and a column per channel. */
record EpochShape(int points, int channels) {
  static final Parameter<Optional<Integer>> CHANNELS =
      Parameter.optional(
          "channels",
          Type.integer(1),
          "For a feature table: the number of channels, with all channels of one time point in"
              + " adjacent columns. Default: as in the epochs.");

  static final String PHRASE = "{channels|, taking the features as {channels} channel(s)}";

  /** The shape of a classifier's input, or a refusal if it has no time points. */
  static EpochShape of(Layout layout, Settings classifier) {
    Optional<Integer> given = classifier.get(CHANNELS);
    if (layout.length() > 1) {
      if (given.isPresent() && given.get() != layout.channels()) {
        throw classifier.refuse(
            CHANNELS,
            "the epochs have %d channels, not %d.".formatted(layout.channels(), given.get()));
      }
      return new EpochShape(layout.length(), layout.channels());
    }
    int channels =
        given.orElseThrow(
            () ->
                classifier.refuse(
                    "these features have no time points, so this classifier needs 'channels'."));
    if (layout.features() % channels != 0) {
      throw classifier.refuse(
          CHANNELS,
          "%d features do not divide among %d channels.".formatted(layout.features(), channels));
    }
    return new EpochShape(layout.features() / channels, channels);
  }

  /** From a row per epoch, a row per epoch and time point. The two share their values. */
  Matrix samples(Matrix epochs) {
    return Matrix.of(epochs.rows() * points, channels, epochs.data());
  }

  /** From a row per epoch, a row per epoch and channel. */
  Matrix courses(Matrix epochs) {
    return Matrix.of(
        epochs.rows() * channels,
        points,
        (row, point) -> epochs.get(row / channels, point * channels + row % channels));
  }

  /** Replaces each row by a function of it as a matrix of this shape. */
  Matrix map(Matrix epochs, UnaryOperator<Matrix> function) {
    return join(split(epochs).stream().map(function).toList());
  }

  /** Each row as a matrix of this shape. */
  List<Matrix> split(Matrix epochs) {
    return IntStream.range(0, epochs.rows())
        .mapToObj(row -> Matrix.of(points, channels, epochs.row(row)))
        .toList();
  }

  /** Matrices of this shape as a row each. */
  Matrix join(List<Matrix> epochs) {
    return Matrix.of(epochs.size(), points * channels, Matrix.stack(epochs).data());
  }

  /** Each channel's mean over the time points of one value per feature. */
  double[] channelMeans(double[] values) {
    double[] means = new double[channels];
    for (int point = 0; point < points; point++) {
      Vectors.addScaled(1.0 / points, values, point * channels, means, 0, channels);
    }
    return means;
  }
}
