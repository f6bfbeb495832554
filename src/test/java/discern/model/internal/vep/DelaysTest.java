package discern.model.internal.vep;

import static discern.testing.Fixtures.assertClose;

import discern.linalg.Matrix;
import discern.testing.Fixtures;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DelaysTest {
  @Property(tries = 60, seed = "27")
  void theProductsAreThoseOfTheDelayedSignalItself(
      @ForAll @IntRange(max = 6) int count,
      @ForAll @IntRange(min = 1, max = 4) int channels,
      @ForAll @IntRange(min = 2, max = 30) int length,
      @ForAll long seed) {
    Delays delays = new Delays(count);
    Matrix signal = Fixtures.normal(length + count, channels, seed);
    Matrix whole =
        Matrix.of(
            length, channels * (count + 1), (t, j) -> signal.get(t + j / channels, j % channels));
    Matrix filters = Fixtures.normal(3, whole.cols(), seed + 1);
    Matrix basis = Fixtures.normal(2, length, seed + 2);
    Delays.Scatter scatter = delays.new Scatter(channels);
    scatter.add(signal);
    scatter.add(signal.times(2));

    assertClose(delays.of(signal), whole, 0);
    assertClose(scatter.sum(), whole.scatter().times(5), 1e-10);
    assertClose(delays.filtered(signal, filters), whole.timesTransposed(filters), 1e-10);
    assertClose(delays.coordinatesIn(basis).apply(signal), basis.times(whole), 1e-10);
  }
}
