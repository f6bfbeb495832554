package discern.signal;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.config.Interval;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class SignalTest {
  private static final Reference SCIPY = Reference.load("spectra");

  @TestFactory
  Stream<DynamicTest> stepsEqualSciPyAndPyWavelets() {
    return DynamicTest.stream(
        SCIPY.list("steps").stream(),
        example -> example.text("step") + " on " + example.integer("length") + " samples",
        example -> {
          Layout layout =
              new Layout(Layout.numbered(2), example.integer("length"), example.number("rate"), 0);
          double[] samples = Arrays.copyOf(SCIPY.matrix("signal").data(), layout.features());
          Epochs epoch = Epochs.of(Matrix.ofRows(samples), layout, new int[1], List.of("a"));
          assertClose(
              Fixtures.transform(example.text("step"), epoch).features().data(),
              example.vector("expected"),
              1e-9);
        });
  }

  @Test
  void windowsEqualSciPys() {
    for (Reference example : SCIPY.list("windows")) {
      Window.Shape shape = Window.Shape.valueOf(example.text("shape").toUpperCase(Locale.ROOT));
      double parameter = example.number("parameter");
      for (String form : List.of("periodic", "symmetric")) {
        double[] expected = example.vector(form);
        Window window = new Window(shape, parameter, parameter, form.equals("symmetric"));
        assertThat(window.weights(expected.length))
            .as("%s", window)
            .containsExactly(expected, within(1e-13));
      }
    }
  }

  @Property(seed = "1")
  void aDensitySumsToTheMeanSquare(
      @ForAll @IntRange(min = 1, max = 90) int length, @ForAll @IntRange(max = 40) int padding) {
    double[] signal = Fixtures.normal(1, length, length).data();
    double[] flat = new Window(Window.Shape.RECTANGULAR, 0, 0, false).weights(length);
    double[] density = new Welch(flat, 0, length + padding, false, 50).density(signal);
    assertThat(Vectors.sum(density) * 50 / (length + padding))
        .isCloseTo(Vectors.dot(signal, signal) / length, within(1e-12));
  }

  @Property(seed = "1")
  void aWaveletIsBlindToALineAwayFromTheEnds(
      @ForAll @IntRange(min = 2, max = Daubechies.MAX_ORDER) int order) {
    double[] line = new double[200];
    Arrays.setAll(line, t -> 3 + t / 200.0);
    double[] details = Daubechies.of(order).details(line, 1);
    assertClose(
        Arrays.stream(details, order, 100).map(detail -> 1 + detail).toArray(),
        Arrays.stream(details, order, 100).map(detail -> 1).toArray(),
        1e-10);
    assertThat(details[0]).isNotZero();
  }

  @Property(seed = "1")
  void aFilterHalvesTheEdgesOfItsBandWithoutDelay(
      @ForAll @IntRange(min = 1, max = 10) int order, @ForAll boolean upper) {
    Matrix wave = Matrix.of(2000, 1, (t, c) -> Math.sin(2 * Math.PI * (upper ? 30 : 8) * t / 100));
    Matrix filtered = Butterworth.bandPass(new Interval(8, 30), order, 100).filter(wave);
    for (int t = 990; t < 1010; t++) {
      assertThat(filtered.get(t, 0)).isCloseTo(wave.get(t, 0) / 2, within(1e-9));
    }
  }

  @Test
  void aBinOnAnEdgeBelongsToTheBandDespiteRounding() {
    assertThat(new FrequencyBand("", 0.3, 0.7).bins(1000, 100)).containsExactly(3, 4, 5, 6, 7);
    assertThat(new FrequencyBand("", 40, 900).bins(10, 100)).containsExactly(4, 5);
    assertThat(new FrequencyBand("", 11, 19).bins(10, 100)).isEmpty();
  }
}
