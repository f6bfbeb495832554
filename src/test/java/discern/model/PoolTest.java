package discern.model;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Backend;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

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

  @Property(seed = "2", tries = 30)
  void shrinkageIsTheSameInTheDual(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 3) int classes,
      @ForAll @IntRange(min = 30, max = 60) int size,
      @ForAll @IntRange(min = 0, max = 12) int digits) {
    String gamma = digits == 0 ? "auto" : "1e-" + digits;
    assertPoolChangesNothing(
        "[{shrinkage-lda: {gamma: " + gamma + "}}]",
        Fixtures.blobs(64, Layout.flat(32), classes, 1, seed),
        Math.max(size, digits > 3 ? 42 : 0));
  }

  @Property(seed = "3", tries = 20)
  void cspIsTheSameFromStoredScatters(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int classes) {
    Epochs epochs = Fixtures.blobs(30, new Layout(Layout.numbered(5), 20, 10, 0), classes, 1, seed);
    assertThat(new Pool(epochs).training(new int[] {0}).knownEpochScatters()).isPresent();
    assertPoolChangesNothing("[{csp: 2}, lda]", epochs, 23);
  }

  /** The dual is large enough to be solved by refinement, which netlib does not offer. */
  @Test
  void shrinkageIsTheSameByRefinement() {
    Epochs epochs = Fixtures.blobs(420, Layout.flat(430), 2, 0.1, 1);
    Pipeline pipeline = Fixtures.pipeline("[{shrinkage-lda: {gamma: 0.01}}]");
    Matrix refined = pipeline.fit(new Pool(epochs).training(Vectors.range(0, 420))).scores(epochs);
    try {
      Backend.choose(Backend.Choice.NETLIB);
      Fixtures.assertClose(refined, pipeline.fit(Training.of(epochs)).scores(epochs), 1e-11);
    } finally {
      Backend.choose(Backend.Choice.AUTO);
    }
  }

  private static void assertPoolChangesNothing(String steps, Epochs epochs, int size) {
    int[] rows = Vectors.range(epochs.size() - size, epochs.size());
    Pipeline pipeline = Fixtures.pipeline(steps);
    Fixtures.assertClose(
        pipeline.fit(new Pool(epochs).training(rows)).scores(epochs),
        pipeline.fit(Training.of(epochs.select(rows))).scores(epochs),
        1e-9);
  }
}
