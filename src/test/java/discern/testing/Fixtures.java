package discern.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import discern.config.Catalogue;
import discern.config.YamlReader;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Pipeline;
import discern.model.Stage;
import discern.model.Training;
import discern.simulate.Draws;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Small data and configured methods for tests. */
public final class Fixtures {
  private static final Catalogue CATALOGUE = Catalogue.load();

  private Fixtures() {}

  /** A pipeline as a study would write it, such as {@code [append-covariates, lda]}. */
  public static Pipeline pipeline(String yaml) {
    return Pipeline.read(YamlReader.file(yaml, "test.yaml"), CATALOGUE);
  }

  /** Epochs after one step, written as in a study, which is fitted on them. */
  public static Epochs transform(String step, Epochs epochs) {
    Stage stage = Stage.read(List.of(YamlReader.file(step, "test.yaml")), CATALOGUE).get(0);
    return stage.step().fit(Training.of(epochs)).apply(epochs);
  }

  public static Matrix normal(int rows, int cols, long seed) {
    return Draws.normal(rows, cols, RandomKey.of(seed).stream());
  }

  /**
   * Classes that take turns, with unit noise and means about {@code separation} apart per feature.
   */
  public static Epochs blobs(int size, Layout layout, int classes, double separation, long seed) {
    int[] labels = IntStream.range(0, size).map(i -> i % classes).toArray();
    Matrix means = normal(classes, layout.features(), -1).selectRows(labels);
    Matrix features = normal(size, layout.features(), seed).plus(separation / Math.sqrt(2), means);
    return Epochs.of(features, layout, labels, Layout.numbered(classes));
  }

  /** Epochs whose channels are mixed at each point: a new channel for each row of weights. */
  public static Epochs mixed(Epochs epochs, Matrix weights) {
    Layout layout = epochs.layout().withChannels(Layout.numbered(weights.rows()));
    Matrix samples =
        Matrix.of(epochs.size() * layout.length(), weights.cols(), epochs.features().data());
    return epochs.withFeatures(
        Matrix.of(epochs.size(), layout.features(), samples.timesTransposed(weights).data()),
        layout);
  }

  public static Epochs averageReferenced(Epochs epochs) {
    int channels = epochs.layout().channels();
    return mixed(epochs, Matrix.of(channels, channels, (i, j) -> -1.0 / channels).plusDiagonal(1));
  }

  /** A folder of public recordings; the test is skipped, saying so, where it is absent. */
  public static Path recordings(String name) {
    Path folder =
        Path.of(System.getenv().getOrDefault("DISCERN_TEST_DATA", "../shared/data"), name);
    assumeTrue(
        Files.exists(folder),
        "skipped: the recordings " + folder + " are absent; set DISCERN_TEST_DATA");
    return folder;
  }

  /** Asserts that values agree to a tolerance relative to the largest expected one. */
  public static void assertClose(double[] actual, double[] expected, double tolerance) {
    double scale = Arrays.stream(expected).map(Math::abs).max().orElse(0);
    assertThat(actual).containsExactly(expected, within(tolerance * scale));
  }

  /** Asserts that each value agrees to a tolerance relative to itself, as small p-values must. */
  public static void assertEachClose(double[] actual, double[] expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int i = 0; i < expected.length; i++) {
      assertThat(actual[i]).isCloseTo(expected[i], within(tolerance * Math.abs(expected[i])));
    }
  }

  public static void assertClose(Matrix actual, Matrix expected, double tolerance) {
    assertThat(actual.rows()).isEqualTo(expected.rows());
    assertClose(actual.data(), expected.data(), tolerance);
  }
}
