package discern.model.spatial;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.FitException;
import discern.model.LinearRule;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpatialFiltersTest {
  private static final Epochs EPOCHS =
      Fixtures.blobs(30, new Layout(Layout.numbered(4), 20, 10, 0), 2, 1, 1);

  @Property(tries = 20, seed = "1")
  void jointDiagonalizationUndoesACommonMixing(
      @ForAll @IntRange(min = 2, max = 8) int size, @ForAll long seed) {
    Matrix mixing = Fixtures.normal(size, size, seed);
    List<Matrix> covariances =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                k -> mixing.scaleColumns(Fixtures.normal(9, size, seed + k).scatter().diagonal()))
            .map(Matrix::gram)
            .toList();
    Matrix filters =
        JointDiagonalization.of(covariances, Subspace.of(covariances.get(0)).whitener());
    Matrix unmixed = filters.times(mixing);
    for (int i = 0; i < size; i++) {
      double[] shares = Arrays.stream(unmixed.row(i)).map(Math::abs).sorted().toArray();
      assertThat(shares[size - 2] / shares[size - 1]).isLessThan(1e-5);
    }
  }

  @Test
  void thereAreNoMoreFiltersThanIndependentChannels() {
    Epochs referenced = Fixtures.averageReferenced(EPOCHS);
    assertThat(Fixtures.transform("{csp: 9}", referenced).layout().features()).isEqualTo(3);
    assertThat(Fixtures.transform("{xdawn: 9}", referenced).layout().channels()).isEqualTo(2 * 3);
  }

  @Test
  void anAverageReferenceStoredInSinglePrecisionStillLosesADirection() {
    Epochs referenced = Fixtures.averageReferenced(EPOCHS);
    Matrix exact = referenced.features();
    Matrix rounded = Matrix.of(exact.rows(), exact.cols(), (i, j) -> (float) exact.get(i, j));
    assertClose(
        Fixtures.transform("csp", referenced.withFeatures(rounded, referenced.layout())).features(),
        Fixtures.transform("csp", referenced).features(),
        1e-5);
  }

  @Test
  void xdawnFoldsIntoALinearRule() {
    assertThat(Fixtures.pipeline("[xdawn, shrinkage-lda]").fit(Training.of(EPOCHS)))
        .isInstanceOf(LinearRule.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csp", "xdawn", "xdawn-covariances", "covariances"})
  void aTableIsRefused(String step) {
    Epochs table = EPOCHS.withFeatures(EPOCHS.features(), Layout.flat(80));
    assertThatThrownBy(() -> Fixtures.transform(step, table))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no time points");
  }

  @ParameterizedTest
  @ValueSource(strings = {"csp", "xdawn"})
  void flatEpochsAreAFailedFit(String step) {
    Epochs flat = EPOCHS.withFeatures(EPOCHS.features().times(0), EPOCHS.layout());
    assertThatThrownBy(() -> Fixtures.transform(step, flat))
        .isInstanceOf(FitException.class)
        .hasMessageContaining("no channel varies");
  }
}
