package discern.model.riemann;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Backend;
import discern.linalg.Eigen;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.model.Transform;
import discern.testing.Fixtures;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterProperty;
import org.junit.jupiter.api.Test;

class KarcherMeanTest {
  @AfterProperty
  void restoreBlas() {
    Backend.choose(Backend.Choice.AUTO);
  }

  /** The last step is not followed by a pass, so this makes that pass. */
  @Property(tries = 300, seed = "1")
  void theGradientVanishesAndTheLogarithmsAreTheChartsOwn(
      @ForAll long seed,
      @ForAll Backend.Choice blas,
      @ForAll @IntRange(min = 1, max = 12) int size,
      @ForAll @IntRange(min = 1, max = 20) int count,
      @ForAll @IntRange(min = 0, max = 30) int tenthsOfSpread) {
    Backend.choose(blas);
    List<Matrix> points = points(size, count, tenthsOfSpread / 10.0, seed);
    KarcherMean mean = KarcherMean.of(points);
    List<Matrix> logarithms = mean.logarithms().toList();
    Matrix gradient = Matrix.zeros(size, size);
    for (int i = 0; i < count; i++) {
      Matrix exact = mean.chart().logarithm(points.get(i));
      assertThat(distance(exact, logarithms.get(i))).isLessThan(1e-8);
      gradient = gradient.plus(1.0 / count, exact);
    }
    assertThat(Math.sqrt(gradient.squaredNorm())).isLessThan(1e-8);
  }

  @Property(tries = 100, seed = "2")
  void forecastsAreAsCloseAsTheySay(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 32) int size,
      @ForAll @IntRange(min = 3, max = 30) int count,
      @ForAll @IntRange(min = 3, max = 25) int tenthsOfSpread) {
    List<Matrix> points = points(size, count, tenthsOfSpread / 10.0, seed);
    TangentVectors tangents = TangentVectors.of(InitialMean.of(points), points);
    Matrix step = tangents.newtonStep(tangents.descent(), 1e-12);
    Matrix move = step.times(Math.min(1, 0.02 / tangents.steepness()));
    // Six digits of the term of first order.
    double rounding = 1e-12 + 1e-6 * Math.sqrt(move.squaredNorm());
    TangentChart moved = tangents.chart().moved(move);
    MovedVectors nearly = MovedVectors.of(tangents, move.times(0.99));
    Matrix mean = Matrix.zeros(size, size);
    for (int i = 0; i < count; i++) {
      Matrix exact = moved.logarithm(points.get(i));
      MovedVectors.Forecast own = nearly.logarithms(move.times(0.01)).apply(i);
      assertThat(distance(own.value(), exact)).isLessThan(own.error() + rounding);
      mean = mean.plus(1.0 / count, exact);
    }
    MovedVectors.Forecast all = MovedVectors.of(tangents, move).descent();
    assertThat(distance(all.value(), mean)).isLessThan(all.error() + rounding / 3);
  }

  @Test
  void equalEigenvaluesSpoilNothing() {
    Matrix pairs = Matrix.of(6, 6, (i, j) -> i == j ? 1 + i / 2 : 0);
    List<Matrix> points =
        List.of(pairs, pairs.times(pairs).times(pairs), Matrix.identity(6), Matrix.identity(6));
    KarcherMean mean = KarcherMean.of(points);
    assertThat(mean.logarithms().findFirst().orElseThrow().squaredNorm()).isLessThan(1e-16);
  }

  private static double distance(Matrix a, Matrix b) {
    return Math.sqrt(a.plus(-1, b).squaredNorm());
  }

  @Test
  void soItIsWithManyChannels() {
    theGradientVanishesAndTheLogarithmsAreTheChartsOwn(1, Backend.Choice.AUTO, 48, 15, 8);
  }

  @Test
  void theGuessIsFarNearerThanTheArithmeticMean() {
    List<Matrix> points = points(12, 20, 0.7, 1).stream().map(point -> point.times(1e-12)).toList();
    Matrix arithmetic =
        points.stream().reduce((a, b) -> a.plus(1, b)).orElseThrow().times(1.0 / 20);
    assertThat(TangentVectors.of(InitialMean.of(points), points).steepness())
        .isLessThan(TangentVectors.of(TangentChart.at(arithmetic), points).steepness() / 100);
  }

  @Test
  void trainingRowsGetTheVectorsThatTheyWouldAsTestRowsWhateverTheUnits() {
    Epochs signals = Fixtures.blobs(20, new Layout(Layout.numbered(4), 30, 10, 0), 2, 1, 1);
    for (double unit : new double[] {1, 1e-3, 1e-5}) {
      Matrix units = Matrix.of(4, 4, (i, j) -> (i == j ? 1 : 0.3) * (i % 2 == 0 ? 1 : unit));
      Epochs own = Fixtures.transform("{covariances: sample}", Fixtures.mixed(signals, units));
      Transform tangent =
          Fixtures.pipeline("[tangent-space, lda]").stages().get(0).step().fit(Training.of(own));
      Epochs copy = own.withFeatures(own.features().copy(), own.layout());
      Fixtures.assertClose(tangent.apply(own).features(), tangent.apply(copy).features(), 1e-8);
    }
  }

  /** Points with random axes whose eigenvalues' logarithms have some SD, about a skew centre. */
  private static List<Matrix> points(int size, int count, double spread, long seed) {
    Matrix centre = Fixtures.normal(size + 3, size, seed).scatter().plusDiagonal(1);
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            i -> {
              Matrix axes = Eigen.of(Fixtures.normal(size, size, seed + i).scatter()).vectors();
              double[] logs = Fixtures.normal(1, size, seed - i).data();
              return new Eigen(logs, axes)
                  .map(v -> Math.exp(spread * v / 2))
                  .times(centre)
                  .scatter();
            })
        .toList();
  }
}
