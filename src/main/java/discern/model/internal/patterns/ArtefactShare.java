package discern.model.internal.patterns;

import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Splits;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * How much of a pattern lies at the channels that blinks, eye movements and jaw muscles reach most.
 *
 * @param share their share if each channel counts with the fourth power of its root mean square.
 *     The strongest channels then decide, and not the noise and spread at all the others.
 * @param isMost whether that is most of it, more than their number explains, and more than noise
 * @param channels the strongest of those channels
 */
public record ArtefactShare(double share, boolean isMost, List<String> channels) {
  /** These channels must on average count so many times as much as the others do. */
  private static final double EXCESS = 2;

  private static final int SHUFFLES = 399;

  /** At most so many shuffles may do as well as the labels, which makes p ≤ 0.005. */
  private static final int MOST_AS_LARGE = 1;

  /** So much of the classes' difference at these channels must be beyond chance. */
  private static final double RELIABLE = 0.25;

  private static final int MOST_NAMED = 4;

  /**
   * Empty if the pattern has no such channel.
   *
   * @param exposed the channels at the eyes and temples
   * @param rows the labels and origins of what was measured
   * @param label the class that the pattern sets against the others
   */
  static Optional<ArtefactShare> of(
      ActivationPattern pattern,
      Set<String> exposed,
      Measured measured,
      Epochs rows,
      int label,
      RandomKey key) {
    List<String> names = pattern.channels();
    int[] suspects =
        IntStream.range(0, names.size()).filter(c -> exposed.contains(names.get(c))).toArray();
    double[] squares = new double[names.size()];
    Arrays.setAll(squares, c -> pattern.values().columns(c, c + 1).squaredNorm());
    double[] theirs = Vectors.select(squares, suspects);
    double share = Vectors.dot(theirs, theirs) / Vectors.dot(squares, squares);
    if (suspects.length == 0 || Double.isNaN(share)) {
      return Optional.empty();
    }
    double largest = Arrays.stream(theirs).max().orElseThrow();
    int others = names.size() - suspects.length;
    boolean most =
        share > 0.5
            && Arrays.stream(squares).allMatch(own -> own <= largest)
            && (others == 0 || share / suspects.length > EXCESS * (1 - share) / others)
            && isBeyondChance(
                measured.select(Vectors.range(0, measured.points().size()), suspects),
                members(rows, label, key.and("artefact").stream()));
    List<String> strongest =
        Arrays.stream(suspects)
            .filter(c -> squares[c] >= largest / 4)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -squares[c]))
            .limit(MOST_NAMED)
            .map(names::get)
            .toList();
    return Optional.of(new ArtefactShare(Math.min(1, share), most, strongest));
  }

  /**
   * A row that marks a class's epochs with 1, and one more for each shuffle of the trials' labels.
   */
  private static Matrix members(Epochs rows, int label, UniformRandomProvider random) {
    List<int[]> trials = Splits.trials(rows);
    int[] labels = trials.stream().mapToInt(trial -> rows.labels()[trial[0]]).toArray();
    Matrix members = Matrix.zeros(1 + SHUFFLES, rows.size());
    for (int shuffle = 0; shuffle <= SHUFFLES; shuffle++) {
      for (int t = 0; t < labels.length; t++) {
        for (int row : trials.get(t)) {
          members.set(shuffle, row, labels[t] == label ? 1 : 0);
        }
      }
      ArraySampler.shuffle(random, labels);
    }
    return members;
  }

  /**
   * Whether a class differs from the others at some channels. Blinks are so large that they
   * dominate the pattern of a rule that has learned nothing, too. They would also hide a sideways
   * glance, so each principal component of the channels is tested by itself.
   */
  private static boolean isBeyondChance(Measured measured, Matrix members) {
    int channels = measured.channels().size();
    int points = measured.points().size();
    Matrix centred = measured.values().minusRow(Scores.means(measured.values()));
    Matrix axes =
        Eigen.of(Matrix.of(centred.rows() * points, channels, centred.data()).scatter()).vectors();
    Matrix differences =
        Matrix.of(members.rows() * points, channels, members.times(centred).data())
            .timesTransposed(axes);
    double all = 0;
    double reliable = 0;
    for (int axis = 0; axis < channels; axis++) {
      double[] along = differences.column(axis);
      double[] distances = new double[members.rows()];
      Arrays.setAll(distances, s -> Vectors.dot(along, s * points, along, s * points, points));
      long asLarge = Arrays.stream(distances).skip(1).filter(own -> own >= distances[0]).count();
      all += distances[0];
      reliable += asLarge <= MOST_AS_LARGE ? distances[0] : 0;
    }
    return reliable > RELIABLE * all;
  }
}
