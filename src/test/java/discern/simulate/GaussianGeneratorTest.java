package discern.simulate;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.Catalogue;
import discern.config.InputException;
import discern.config.YamlReader;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Training;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaussianGeneratorTest {
  private static final Catalogue CATALOGUE = Catalogue.load();

  @Test
  void drawsTheGivenMeansCovariancesAndShares() {
    Training drawn =
        draw(
            "means: [[0, 1], [5, -2], [3, 3]], priors: [0.5, 0.3, 0.2],"
                + " covariances: [[[1, 0.8], [0.8, 2]], [[4, -1], [-1, 1]], [[1, 0], [0, 9]]]");
    assertThat(drawn.classes()).containsExactly("0", "1", "2");
    assertThat(drawn.frequencies()).containsExactly(0.5, 0.3, 0.2);
    assertClose(drawn.means().data(), new double[] {0, 1, 5, -2, 3, 3}, 0.02);
    assertClose(drawn.classCovariance(0).data(), new double[] {1, 0.8, 0.8, 2}, 0.04);
    assertClose(drawn.classCovariance(1).data(), new double[] {4, -1, -1, 1}, 0.04);
    assertClose(drawn.classCovariance(2).data(), new double[] {1, 0, 0, 9}, 0.04);
  }

  @Test
  void variancesCorrelationsAndADistanceStandForMatrices() {
    Training drawn = draw("variables: 4, distance: 6, variances: [1, 4], correlations: [0, -0.5]");
    assertClose(drawn.means(), Matrix.of(2, 4, (k, j) -> 3 * k), 0.02);
    assertClose(drawn.classCovariance(0), Matrix.identity(4), 0.04);
    assertClose(
        drawn.classCovariance(1),
        Matrix.of(4, 4, (i, j) -> 4 * Math.pow(-0.5, Math.abs(i - j))),
        0.04);
  }

  @Test
  void knowsTheBayesErrorOfCovariancesThatDifferByAFactor() {
    // With r = 0.5, the difference (3, 3) / √2 has the Mahalanobis length √6.
    assertThat(population("variances: [1, 4], correlations: 0.5").bayesError())
        .isCloseTo(
            population("variances: [1, 4], distance: " + Math.sqrt(6)).bayesError(), within(1e-12));
    assertThat(population("variances: 4, distance: 4").bayesError())
        .isCloseTo(0.158655, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "classes: 3, variances: [1, 2] | one for each of the 3 classes, but has 2",
        "variances: [1, 2, 3], priors: [0.5, 0.5] | 2 priors are given for 3 classes",
        "priors: [0.5, 0.6] | add up to 1",
        "means: [0, 3], variables: 2 | must have 2 lists of 2 numbers",
        "means: [[0, 1], [3]] | equally long lists",
        "means: [0, 3], distance: 1 | not both",
        "covariances: [[[1, 2], [2, 1]]] | matrix 1 of 'covariances' is not positive definite",
        "covariances: [[[1, 0.1], [0.2, 1]]] | is not symmetric",
        "covariances: [[1, 0.5], [0.5, 1]] | must be 2 × 2, but is 2 × 1",
        "variables: 5000, correlations: 0.5 | at most 4096 variables"
      })
  void refusesSettingsThatDisagree(String settings, String message) {
    assertThatThrownBy(() -> population(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("test.yaml:1", message);
  }

  private static GaussianPopulation population(String settings) {
    Generator generator =
        CATALOGUE
            .configure(
                GeneratorPlugin.class,
                "generator",
                YamlReader.file("gaussian: {" + settings + "}", "test.yaml"))
            .value();
    return (GaussianPopulation) generator.population(RandomKey.of(1).stream());
  }

  private static Training draw(String settings) {
    return population(settings).training(50_000, RandomKey.of(2).stream());
  }
}
