package discern.model;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MomentsTest {
  @Property(seed = "1")
  void partsMergeToTheWholeFarFromTheOrigin(@ForAll @IntRange(min = 0, max = 40) int cut) {
    Epochs near = Fixtures.blobs(40, Layout.flat(4), 3, 1, 1);
    Epochs far =
        near.withFeatures(near.features().plus(1e7, Matrix.of(40, 4, (i, j) -> 1)), near.layout());
    Moments merged =
        moments(far.select(Vectors.range(0, cut)))
            .merge(moments(far.select(Vectors.range(cut, 40))));
    assertThat(merged.counts()).containsExactly(14, 13, 13);
    assertClose(merged.scatter(), Training.of(near).residuals().scatter(), 1e-7);
  }

  @Property(seed = "2")
  void contrastsGiveBackTheirRows(@ForAll @IntRange(min = 3, max = 30) int size) {
    Epochs epochs = Fixtures.blobs(size, Layout.flat(5), 3, 2, size);
    assertClose(
        Centred.of(epochs.features(), epochs.labels(), 3).rows(epochs.labels()),
        epochs.features(),
        1e-13);
  }

  /** The smallest eigenvalue passes the tolerance, where the solver changes its method twice. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-1, 1e-5, 3e-7, 3e-8, 1.05e-8, 0.95e-8, 1e-12, 0})
  void everyWayOfSolvingEqualsTheDefinition(double smallest) {
    int n = 40;
    Matrix correlation = Matrix.identity(n);
    correlation.set(3, 7, 1 - smallest);
    correlation.set(7, 3, 1 - smallest);
    double[] deviations = IntStream.range(0, n).mapToDouble(j -> Math.pow(10, j % 9 - 6)).toArray();
    Matrix b = Fixtures.normal(1, n, 5);
    Matrix expected = b.copy();
    double sum = (b.get(0, 3) + b.get(0, 7)) / 2 / (2 - smallest);
    double difference = smallest > 1e-8 ? (b.get(0, 3) - b.get(0, 7)) / 2 / smallest : 0;
    expected.set(0, 3, sum + difference);
    expected.set(0, 7, sum - difference);

    Matrix covariance = correlation.scaleColumns(deviations).transpose().scaleColumns(deviations);
    assertClose(
        PseudoInverse.of(covariance).apply(b.scaleColumns(deviations)).scaleColumns(deviations),
        expected,
        smallest > 1e-8 ? 1e-13 / smallest : 1e-12);
  }

  private static Moments moments(Epochs epochs) {
    return Moments.of(epochs.features(), epochs.labels(), 3);
  }
}
