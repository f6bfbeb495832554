package discern.model.erp;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.stats.internal.Median;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The mean and the covariances of a subject's recent epochs, whatever their classes. Epochs are
 * given in the {@link CosineBasis}, and are not aligned.
 *
 * @param count the epochs so far
 * @param covariances of the channels, for each cosine
 * @param lastLevel the last block's power, as a multiple of this estimate's
 */
record RunningNoise(long count, Matrix centre, List<Matrix> covariances, double lastLevel) {
  /** The estimate rests on about this many epochs at most. */
  private static final int MEMORY = 600;

  /** The channels' scatter matrix at each cosine. */
  static List<Matrix> scatters(List<Matrix> epochs) {
    return IntStream.range(0, epochs.get(0).rows())
        .mapToObj(f -> epochs.stream().map(epoch -> epoch.row(f)).toArray(double[][]::new))
        .map(rows -> Matrix.ofRows(rows).scatter())
        .toList();
  }

  /**
   * The estimate from one block, in which an epoch with k &gt; 1 times the median power has the
   * weight 1/k. Nothing, if most epochs are equal.
   *
   * @param count the epochs that the block counts as
   * @param space any alignment, by which power is measured
   */
  static Optional<RunningNoise> of(List<Matrix> epochs, long count, ChannelWhitening space) {
    double[] values = new double[epochs.size()];
    Matrix median =
        Matrix.of(
            epochs.get(0).rows(),
            epochs.get(0).cols(),
            (f, c) -> {
              Arrays.setAll(values, i -> epochs.get(i).get(f, c));
              return Median.of(values);
            });
    double[] powers = epochs.stream().mapToDouble(e -> power(e.plus(-1, median), space)).toArray();
    double usual = Median.of(powers);
    if (!(usual > 0)) {
      return Optional.empty();
    }
    double[] huber = Arrays.stream(powers).map(power -> Math.min(1, usual / power)).toArray();
    double total = Vectors.sum(huber);
    double[] weights = Arrays.stream(huber).map(weight -> weight / total).toArray();
    Matrix centre = SourcePool.sum(epochs, weights, epoch -> epoch);
    double freedom = 1 - Vectors.dot(weights, weights);
    List<Matrix> rests =
        IntStream.range(0, weights.length)
            .mapToObj(i -> epochs.get(i).plus(-1, centre).times(Math.sqrt(weights[i] / freedom)))
            .toList();
    return Optional.of(new RunningNoise(count, centre, scatters(rests), 1));
  }

  /** The mean square after alignment, where that of the noise is 1. */
  private static double power(Matrix epoch, ChannelWhitening space) {
    return epoch.times(space.whitener()).squaredNorm() / epoch.data().length / space.power();
  }

  /**
   * After another block. Epochs count in proportion to their position, so that a poor start fades
   * fast. A single loud block counts less, but a change of level is followed at once if two blocks
   * agree on it. So is a shift of the mean that is larger than an epoch's noise.
   *
   * @param space the alignment by this estimate
   */
  RunningNoise after(RunningNoise block, ChannelWhitening space) {
    Matrix aligned = space.whitener().transpose().times(block.covariance()).times(space.whitener());
    double level = Vectors.sum(aligned.diagonal()) / aligned.rows() / space.power();
    double step = Median.of(new double[] {1, lastLevel, level});
    double size = (double) block.count;
    double rate =
        Math.max(2 * size / (count + 2 * size), size / MEMORY) / Math.max(1, level / step);
    Matrix shift = block.centre.plus(-1, centre);
    return new RunningNoise(
        count + block.count,
        centre.plus(Math.max(rate, 1 - level / power(shift, space)), shift),
        IntStream.range(0, covariances.size())
            .mapToObj(
                f ->
                    covariances
                        .get(f)
                        .times((1 - rate) * step)
                        .plus(rate, block.covariances.get(f)))
            .toList(),
        level / step);
  }

  /** Of the channels, over all cosines. */
  private Matrix covariance() {
    double[] equal = new double[covariances.size()];
    Arrays.fill(equal, 1.0 / equal.length);
    return SourcePool.sum(covariances, equal, covariance -> covariance);
  }

  ChannelWhitening alignment(SourcePool sources) {
    return ChannelWhitening.of(covariance(), epochs(), sources);
  }

  BackgroundNoise background(SourcePool sources, ChannelWhitening space) {
    Matrix left = space.whitener().transpose();
    List<Matrix> aligned =
        covariances.stream().map(c -> left.times(c).timesTransposed(left)).toList();
    return sources.background().updated(aligned, epochs(), epochs(), space);
  }

  private int epochs() {
    return (int) Math.min(count, MEMORY);
  }
}
