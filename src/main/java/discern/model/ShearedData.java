package discern.model;

import discern.data.Epochs;
import discern.linalg.Matrix;
import java.util.function.Supplier;

/**
 * Training data after a {@link Shear}. Its statistics follow from the contrasts before it if the
 * data is wide, and else from the scatter.
 */
final class ShearedData extends TrainingData {
  final Training before;
  final Shear shear;

  ShearedData(Training before, Shear shear, Supplier<Epochs> rows) {
    super(shear.apply(before.data.header), before.data.counts, rows);
    this.before = before;
    this.shear = shear;
  }

  @Override
  Centred findCentred() {
    return shear.apply(before.data.centred());
  }

  @Override
  Moments findMoments() {
    return before.isWide() ? super.findMoments() : shear.apply(before.data.moments());
  }

  @Override
  Matrix findMeans() {
    return shear.meansAfter(before.data.means());
  }

  @Override
  double[] findSquares() {
    if (shear.slopes().rows() == 0) {
      return before.data.squares();
    }
    return before.isWide()
        ? super.findSquares()
        : shear.sumsOfSquares(before.data.squares(), before.covariateScatter());
  }
}
