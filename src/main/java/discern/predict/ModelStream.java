package discern.predict;

import discern.api.Supported;
import discern.config.InputException;
import discern.linalg.Matrix;
import discern.predict.internal.LiveScorer;
import discern.predict.internal.ScoredEpochs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * A live signal that a {@link Model} scores. However the signal is cut into chunks, the scores are
 * those of a file with the same samples. It belongs to one thread.
 */
@Supported
public final class ModelStream {
  private final LiveScorer scorer;

  ModelStream(LiveScorer scorer) {
    this.scorer = scorer;
  }

  /**
   * Takes the next samples, and returns the predictions that are now complete.
   *
   * @param samples a row per channel; NaN stands for a lost sample
   * @param events as sample numbers from the stream's start, the first being 0. An event may come
   *     before its samples, or up to a minute after its epoch.
   */
  public List<Prediction> push(double[][] samples, long... events) {
    if (Arrays.stream(samples).anyMatch(channel -> channel.length != samples[0].length)) {
      throw new InputException("the channels of a chunk must have equally many samples.");
    }
    return all(
        scorer.push(samples.length == 0 ? Matrix.zeros(0, 0) : Matrix.ofRows(samples), events));
  }

  /**
   * Ends the signal. A model that resamples reads a little past each epoch, so some may be left.
   */
  public List<Prediction> finish() {
    return all(scorer.finish());
  }

  /** The number of events that have given no prediction, by reason. */
  public Map<String, Integer> dropped() {
    return scorer.dropped();
  }

  /** Such as that of amplitudes far from the training data's. */
  public List<String> warnings() {
    return scorer.warnings();
  }

  private static List<Prediction> all(List<ScoredEpochs> batches) {
    return batches.stream().flatMap(batch -> Prediction.of(batch).stream()).toList();
  }
}
