package discern.simulate;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.RandomKey;
import discern.linalg.Cholesky;
import discern.linalg.Matrix;
import discern.model.LinearRule;
import discern.model.Moments;
import discern.model.Training;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeneratorsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "covariate: {variables: 4, covariate-noise: 0.7}",
        "separable-erp: {channels: 3, times: 4}"
      })
  void drawsHaveThePopulationsMomentsAndBayesError(String generator) {
    GaussianPopulation population = population(generator);
    Epochs epochs = population.draw(100_000, RandomKey.of(2).stream());
    Moments moments = Moments.of(epochs.joint(), epochs.labels(), 2);
    Matrix covariance = covariance(population);
    assertClose(moments.covariance(), covariance, 0.02);
    assertClose(moments.means(), population.means(), 0.05);

    LinearRule best =
        LinearRule.gaussian(
            population.means(), population.priors(), Cholesky.of(covariance).orElseThrow()::solve);
    assertThat(1 - population.performanceOf(best).confusion().accuracy())
        .isCloseTo(population.bayesError(), within(1e-12));
    assertThat(1 - best.score(epochs).performance().confusion().accuracy())
        .isCloseTo(population.bayesError(), within(0.004));
  }

  @Test
  void theErpCovarianceIsTemporalTimesSpatial() {
    Matrix expected =
        Matrix.of(
            12,
            12,
            (i, j) ->
                Math.pow(0.7, Math.abs(i / 3 - j / 3)) * Math.pow(0.8, Math.abs(i % 3 - j % 3)));
    assertClose(covariance(population("separable-erp: {channels: 3, times: 4}")), expected, 1e-14);
  }

  @Property(seed = "1", tries = 20)
  void rowsMadeLaterHaveTheMomentsDrawnFirst(@ForAll @IntRange(min = 16, max = 90) int size) {
    Training drawn =
        population("covariate: {variables: 5}").training(size, RandomKey.of(size).stream());
    Training fromRows = Training.of(drawn.epochs());
    assertThat(fromRows.count(0)).isEqualTo(drawn.count(0));
    assertClose(fromRows.jointMeans(), drawn.jointMeans(), 1e-12);
    assertClose(fromRows.moments().scatter(), drawn.moments().scatter(), 1e-12);
    assertClose(fromRows.covariateScatter(), drawn.covariateScatter(), 1e-12);
  }

  @Test
  void rowsMadeLaterAreIndependentGaussians() {
    GaussianPopulation population = population("covariate: {variables: 1, covariate-noise: 0.7}");
    Cholesky noise = Cholesky.of(covariance(population)).orElseThrow();
    int size = 9;
    Matrix white = Matrix.zeros(20_000, 2 * size);
    for (int i = 0; i < white.rows(); i++) {
      Epochs epochs = population.training(size, RandomKey.of(i).stream()).epochs();
      white.setRow(
          i,
          noise
              .whiten(epochs.joint().plus(-1, population.means().selectRows(epochs.labels())))
              .data());
    }
    assertClose(white.scatter().times(1.0 / white.rows()), Matrix.identity(2 * size), 0.04);
    assertThat(Arrays.stream(white.data()).map(z -> z * z * z * z).average().orElseThrow())
        .isCloseTo(3, within(0.07));
  }

  static GaussianPopulation population(String yaml) {
    Generator generator =
        Catalogue.load()
            .configure(GeneratorPlugin.class, "generator", YamlReader.file(yaml, "test.yaml"))
            .value();
    return (GaussianPopulation) generator.population(RandomKey.of(1).stream());
  }

  private static Matrix covariance(GaussianPopulation population) {
    Matrix identity = Matrix.identity(population.means().cols());
    return Matrix.of(
        identity.rows(),
        identity.rows(),
        (i, j) -> population.covarianceTimes(0, identity.row(i))[j]);
  }
}
