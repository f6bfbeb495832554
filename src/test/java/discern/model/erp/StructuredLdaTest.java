package discern.model.erp;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the classifiers that use the channel × time structure share. */
class StructuredLdaTest {
  private static final Layout LAYOUT = new Layout(Layout.numbered(3), 8, 10, 0);
  private static final Epochs EPOCHS = Fixtures.blobs(60, LAYOUT, 2, 0.5, 1);
  private static final Epochs TABLE = EPOCHS.withFeatures(EPOCHS.features(), Layout.flat(24));

  static Stream<String> classifiers() {
    return Stream.of("toeplitz-lda", "kronecker-lda", "auto-erp");
  }

  @Property(tries = 25, seed = "1")
  void levinsonsRecursionSolvesTheBlockToeplitzSystem(
      @ForAll @IntRange(min = 1, max = 7) int points,
      @ForAll @IntRange(min = 1, max = 5) int channels,
      @ForAll long seed) {
    int size = points * channels;
    List<Matrix> lags =
        BlockToeplitz.tapered(Fixtures.normal(40, size, seed), new EpochShape(points, channels))
            .lags();
    Matrix.Elements upper =
        (i, j) -> lags.get(j / channels - i / channels).get(i % channels, j % channels);
    Matrix dense = Matrix.of(size, size, (i, j) -> upper.at(Math.min(i, j), Math.max(i, j)));
    Matrix rows = Fixtures.normal(2, size, seed + 1);
    assertClose(new BlockToeplitz(lags).solve(rows).times(dense), rows, 1e-10);
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void aTableScoresLikeEpochsOnceItsChannelsAreGiven(String name) {
    assertClose(scores("{" + name + ": {channels: 3}}", TABLE), scores(name, EPOCHS), 0);
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void anUnknownOrImpossibleShapeIsRefused(String name) {
    assertThatThrownBy(() -> scores(name, TABLE))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("needs 'channels'");
    assertThatThrownBy(() -> scores("{" + name + ": {channels: 5}}", TABLE))
        .hasMessageContaining("24 features do not divide among 5 channels");
    assertThatThrownBy(() -> scores("{" + name + ": {channels: 4}}", EPOCHS))
        .hasMessageContaining("have 3 channels, not 4");
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void aFlatChannelGetsNoWeight(String name) {
    Epochs flat = Fixtures.mixed(EPOCHS, Matrix.of(4, 3, (i, j) -> i == j ? 1 : 0));
    LinearRule rule = (LinearRule) Fixtures.pipeline(name).fit(Training.of(flat));
    assertThat(IntStream.range(0, 8).mapToDouble(t -> rule.weights().get(0, 4 * t + 3)).toArray())
        .containsOnly(new double[] {0}, within(1e-12));
    assertThat(rule.score(flat).performance().auc()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void oneChannelIsEnough(String name) {
    Epochs single = Fixtures.blobs(60, new Layout(Layout.numbered(1), 12, 10, 0), 2, 1, 1);
    assertThat(Fixtures.pipeline(name).fit(Training.of(single)).score(single).performance().auc())
        .isGreaterThan(0.9);
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void priorsMoveTheThresholdOnly(String name) {
    Matrix moved = scores("{" + name + ": {priors: [0.2, 0.8]}}", EPOCHS);
    assertThat(moved.plus(-1, scores(name, EPOCHS)).data())
        .containsOnly(new double[] {Math.log(4)}, within(1e-10));
  }

  @ParameterizedTest
  @MethodSource("classifiers")
  void oneEpochPerClassIsAFailedFit(String name) {
    assertThatThrownBy(() -> scores(name, EPOCHS.select(new int[] {0, 1})))
        .isInstanceOf(FitException.class);
  }

  private static Matrix scores(String classifier, Epochs epochs) {
    return Fixtures.pipeline(classifier).fit(Training.of(epochs)).scores(epochs);
  }
}
