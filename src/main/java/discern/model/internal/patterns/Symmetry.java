package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.FitException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What a rule does with epochs that are turned upside down. That leaves their power as it is and
 * reverses their waveform, so it tells which of the two a rule goes by, whoever wrote the rule.
 */
enum Symmetry {
  /** The scores are reversed exactly. */
  LINEAR,
  /** The classes' scores change places, or no longer differ. */
  WAVEFORM,
  /** The scores stay as they are, or still tell the classes apart. */
  POWER;

  private static final int MOST_PER_CLASS = 100;

  /** Scores agree if they differ by this share of their spread, as in single precision. */
  private static final double EQUAL = 1e-3;

  /**
   * So much of the classes' difference in score must be left. Of a rule that goes by the waveform,
   * it is between −1 and about 0.
   */
  private static final double LEFT = 0.3;

  static Symmetry of(FittedPipeline fit, Epochs raw) {
    Epochs some = raw.select(someRows(raw));
    Scores given = Scores.of(fit.score(some));
    double tolerance = EQUAL * EQUAL * given.values().squaredNorm();
    boolean signals = raw.layout().length() > 1;
    Matrix negated = some.features().times(-1);
    if (signals
        && scores(fit, some, negated)
            .filter(own -> own.values().plus(-1, given.values()).squaredNorm() < tolerance)
            .isPresent()) {
      return POWER;
    }
    // Turned about their mean, epochs stay within the range that the rule has been fitted on.
    double[] twice = Arrays.stream(Scores.means(raw.features())).map(mean -> -2 * mean).toArray();
    Scores turned = scores(fit, some, negated.minusRow(twice)).orElse(null);
    if (turned == null) {
      return WAVEFORM;
    }
    if (turned.values().plus(1, given.values()).squaredNorm() < tolerance) {
      return LINEAR;
    }
    Matrix between = given.betweenClasses();
    // A rule that recalls its training trials sets them farther apart than any others.
    double spread = Math.min(between.squaredNorm(), turned.values().squaredNorm());
    double left =
        Vectors.dot(between.data(), turned.values().data())
            / Math.sqrt(between.squaredNorm() * spread);
    return signals && left > LEFT ? POWER : WAVEFORM;
  }

  /** Empty if the pipeline takes no such values, as when it needs their logarithms. */
  private static Optional<Scores> scores(FittedPipeline fit, Epochs epochs, Matrix features) {
    try {
      return Optional.of(Scores.of(fit.score(epochs.withFeatures(features, epochs.layout()))));
    } catch (FitException outOfRange) {
      return Optional.empty();
    }
  }

  /** Rows of each class from all over the recording, in their order. */
  private static int[] someRows(Epochs epochs) {
    return IntStream.range(0, epochs.classes().size())
        .flatMap(
            label -> {
              int[] own = epochs.rowsWhere(row -> epochs.labels()[row] == label);
              int count = Math.min(own.length, MOST_PER_CLASS);
              return IntStream.range(0, count).map(i -> own[(int) ((long) i * own.length / count)]);
            })
        .sorted()
        .toArray();
  }
}
