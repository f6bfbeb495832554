package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;
import java.util.Optional;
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

  /** Data whose scatter's factor is known too, so that the scatter itself may never be needed. */
  static MomentData ofFactored(
      Epochs header,
      long[] counts,
      Matrix means,
      FactoredScatter factored,
      Supplier<Matrix> scatter,
      Supplier<Epochs> rows) {
    return new MomentData(header, counts, () -> new Moments(counts, means, scatter.get()), rows) {
      @Override
      Matrix findMeans() {
        return means;
      }

      @Override
      double[] findSquares() {
        return factored.diagonal();
      }

      @Override
      Optional<FactoredScatter> factored() {
        return Optional.of(factored);
      }
    };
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
