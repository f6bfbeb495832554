package discern.model.internal.vep;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The score of the rest class: the level that the best match stays below in four of five training
 * epochs of rest. If four of five epochs with a stimulus lie higher still, it is halfway between
 * the two. Shorter epochs match better by chance, so the level is kept for several lengths.
 *
 * @param lengths in samples, from the longest down; none if training had no epoch of rest, which is
 *     then never chosen
 */
record RestThreshold(int label, int[] lengths, double[] levels) {
  private static final double PERCENTILE = 80;
  private static final double SHORTEST_SECONDS = 0.2;
  private static final int FEWEST_SAMPLES = 16;

  /** Epochs, and a rule that has not learned from them. */
  record Sample(FlickerRule rule, Epochs epochs) {
    double bestMatch(double percentile, int length) {
      Layout whole = epochs.layout();
      Layout kept = new Layout(whole.channelNames(), length, whole.sampleRate(), whole.start());
      Matrix scores =
          rule.matches(epochs.withFeatures(epochs.features().columns(0, kept.features()), kept));
      double[] best = new double[scores.rows()];
      Arrays.setAll(best, row -> StatUtils.max(scores.row(row)));
      return StatUtils.percentile(best, percentile);
    }
  }

  static RestThreshold of(int label, Sample rest, Optional<Sample> flicker) {
    Layout whole = rest.epochs.layout();
    int shortest =
        (int)
            Math.min(
                whole.length(), Math.max(FEWEST_SAMPLES, SHORTEST_SECONDS * whole.sampleRate()));
    int[] lengths =
        IntStream.iterate(
                whole.length(), n -> rest.epochs.size() > 0 && n >= shortest, n -> n * 2 / 3)
            .toArray();
    double[] levels = new double[lengths.length];
    for (int i = 0; i < levels.length; i++) {
      int length = lengths[i];
      double low = rest.bestMatch(PERCENTILE, length);
      double high = flicker.map(own -> own.bestMatch(100 - PERCENTILE, length)).orElse(low);
      levels[i] = Math.max(low, (low + high) / 2);
    }
    return new RestThreshold(label, lengths, levels);
  }

  /** The flickering classes' scores for epochs of a length, with that of rest in its place. */
  Matrix beside(Matrix matches, int length) {
    return Matrix.of(
        matches.rows(),
        matches.cols() + 1,
        (row, k) -> {
          if (k != label) {
            return matches.get(row, k < label ? k : k - 1);
          }
          return lengths.length == 0 ? StatUtils.min(matches.row(row)) - 1 : levelAt(length);
        });
  }

  /** Linear in the logarithm of the length, also below the shortest. */
  private double levelAt(int length) {
    int i = 0;
    while (i + 2 < lengths.length && lengths[i + 1] > length) {
      i++;
    }
    if (lengths.length == 1) {
      return levels[0];
    }
    double share =
        Math.log((double) length / lengths[i]) / Math.log((double) lengths[i + 1] / lengths[i]);
    return levels[i] + share * (levels[i + 1] - levels[i]);
  }
}
