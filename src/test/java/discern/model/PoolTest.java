package discern.model;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.testing.Fixtures;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PoolTest {
  @Property(seed = "1")
  void looksUpWhatATrainingSetWouldCompute(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 4) int classes,
      @ForAll @IntRange(min = -2, max = 7) int offsetDigits) {
    Epochs plain = Fixtures.blobs(40, Layout.flat(30), classes, 1, seed);
    Matrix offsets = Matrix.of(40, 30, (row, col) -> row == 0 ? 1e12 : Math.pow(10, offsetDigits));
    Epochs epochs = plain.withFeatures(plain.features().plus(1, offsets), plain.layout());
    int[] rows = epochs.rowsWhere(row -> row % 5 != 0 && row < 33);

    Fixtures.assertClose(
        new Pool(epochs).training(rows).gram(),
        Training.of(epochs.select(rows)).contrasts().gram(),
        1e-12);
  }
}
