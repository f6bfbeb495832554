package discern.model.riemann;

import discern.data.Epochs;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.model.Transform;
import discern.model.internal.online.Adaptive;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Aligns each epoch by a running mean R of the covariances up to its own. R starts as the training
 * rows' mean, scaled to the first epoch's power. Epoch t = 1, 2, … moves it toward its covariance
 * by the share 2 / (t + 4), or 1/500 if that is more: along a straight line, or along the geodesic.
 *
 * @param bySubject the start for the subjects of the training set
 * @param unknown that for any other
 */
record RunningAlignment(
    Map<String, Matrix> bySubject, Optional<Matrix> unknown, boolean ofMatrices, boolean riemannian)
    implements Transform, Adaptive<Transform> {

  /** The start counts as this many epochs. */
  private static final int START_WEIGHT = 3;

  /** The mean rests on about this many epochs at most. */
  private static final double MEMORY = 500;

  /** An artefact counts as if it had at most this multiple of the mean's power. */
  private static final double LOUDEST = 10;

  /** An epoch with less than this share of the mean's variance in a direction has none there. */
  private static final double EMPTY = 1e-10;

  @Override
  public Epochs apply(Epochs epochs) {
    return start().apply(epochs);
  }

  @Override
  public Transform start() {
    return new Session();
  }

  private final class Session implements Transform {
    private @Nullable Matrix mean;
    private Matrix whitener = Matrix.zeros(0, 0);
    private long seen;

    @Override
    public Epochs apply(Epochs epochs) {
      Matrix aligned = Matrix.zeros(epochs.size(), epochs.layout().features());
      for (int row = 0; row < epochs.size(); row++) {
        if (mean == null) {
          mean = Align.forSubject(bySubject, unknown, epochs.origin(row).subject());
          whitener = Align.inverseRoot(mean);
        }
        Matrix own = epochs.epoch(row);
        Matrix covariance = Align.covariance(own, ofMatrices);
        // A flat or broken epoch must not spoil the later ones.
        if (covariance.isFinite() && trace(whitener.times(covariance)) > 0) {
          mean = following(mean, covariance);
          whitener = Align.inverseRoot(mean);
        }
        aligned.setRow(row, Align.aligned(own, whitener, ofMatrices));
      }
      return epochs.withFeatures(aligned, epochs.layout());
    }

    private Matrix following(Matrix before, Matrix covariance) {
      Matrix root = before.times(whitener);
      Matrix relative = whitener.times(covariance).times(whitener);
      double power = trace(relative) / trace(whitener.times(root));
      double scale = seen == 0 ? power : 1;
      double damping = Math.min(1, LOUDEST * scale / power);
      seen++;
      double share = Math.max(2.0 / (seen + START_WEIGHT + 1), 1 / MEMORY);
      if (!riemannian) {
        return before.times(scale * (1 - share)).plus(share * damping, covariance);
      }
      Matrix step =
          Eigen.of(relative.times(damping / scale)).map(v -> v > EMPTY ? Math.pow(v, share) : 1);
      return root.times(step).timesTransposed(root).times(scale);
    }
  }

  private static double trace(Matrix matrix) {
    return Vectors.sum(matrix.diagonal());
  }
}
