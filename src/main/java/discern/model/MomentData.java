package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Training data whose moments can be had without its rows. */
class MomentData extends TrainingData {
  private final Supplier<Moments> known;

  MomentData(
      Epochs header, long[] counts, Supplier<Moments> known, @Nullable Supplier<Epochs> rows) {
    super(header, counts, rows);
    this.known = known;
  }

  @Override
  final Moments findMoments() {
    return known.get();
  }

  @Override
  Matrix findMeans() {
    return moments().means();
  }

  @Override
  double[] findSquares() {
    return moments().scatter().diagonal();
  }
}
