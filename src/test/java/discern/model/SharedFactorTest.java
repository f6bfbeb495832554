package discern.model;

import static org.assertj.core.api.Assertions.assertThat;

import discern.data.Covariates;
import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.testing.Fixtures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** LDA, covLDA and iLDA share their work, and each gives what it would on its own rows. */
class SharedFactorTest {
  private static final List<String> STEPS =
      List.of("", "append-covariates", "regress-out-covariates");

  /** What the covariates are like. */
  enum Kind {
    INFLUENTIAL,
    TIED_TO_THE_CLASS,
    NEARLY_A_FEATURE,
    A_FEATURE,
    CONSTANT
  }

  @Property(seed = "1", tries = 150)
  void eachIsLdaOnItsOwnRows(
      @ForAll long seed,
      @ForAll Kind kind,
      @ForAll @IntRange(min = 15, max = 60) int features,
      @ForAll @IntRange(min = -10, max = 40) int spareRows,
      @ForAll @IntRange(min = 1, max = 2) int covariates,
      @ForAll @IntRange(min = 2, max = 3) int classes) {
    Epochs epochs =
        epochs(features + classes + spareRows, features, covariates, classes, kind, seed);
    Training shared = Training.of(epochs);
    for (String step : STEPS) {
      Epochs rows =
          (step.isEmpty() ? epochs : mapped(step, epochs))
              .withCovariates(Covariates.none(epochs.size()));
      Fixtures.assertClose(
          pipeline(step).fit(shared).scores(epochs),
          pipeline("").fit(Training.of(rows)).scores(rows),
          kind == Kind.NEARLY_A_FEATURE && !step.isEmpty() ? 1e-5 : 1e-8);
    }
  }

  @Property(seed = "2", tries = 40)
  void noneDependsOnWhichCameBefore(
      @ForAll long seed, @ForAll @IntRange(min = 20, max = 90) int size) {
    Epochs epochs = epochs(size, 40, 1, 2, Kind.INFLUENTIAL, seed);
    Training shared = Training.of(epochs);
    List<String> order = new ArrayList<>(STEPS);
    Collections.shuffle(order, new Random(seed));
    for (String step : order) {
      assertThat(pipeline(step).fit(shared).scores(epochs).data())
          .isEqualTo(pipeline(step).fit(Training.of(epochs)).scores(epochs).data());
    }
  }

  @Test
  void theJointFactorIsUsedUnlessACovariateIsNearlyAFeature() {
    assertThat(solvesJointly(Kind.INFLUENTIAL)).isTrue();
    assertThat(solvesJointly(Kind.NEARLY_A_FEATURE)).isFalse();
  }

  private static boolean solvesJointly(Kind kind) {
    Training training = Training.of(epochs(200, 40, 1, 2, kind, 1));
    double[] factors =
        Arrays.stream(training.moments().scatter().diagonal()).map(v -> 1 / Math.sqrt(v)).toArray();
    return JointScatter.solve(training, factors, Fixtures.normal(1, 40, 1)).isPresent();
  }

  private static Pipeline pipeline(String step) {
    return Fixtures.pipeline(step.isEmpty() ? "[lda]" : "[" + step + ", lda]");
  }

  private static Epochs mapped(String step, Epochs epochs) {
    return pipeline(step).stages().get(0).step().fit(Training.of(epochs)).apply(epochs);
  }

  private static Epochs epochs(
      int size, int features, int covariates, int classes, Kind kind, long seed) {
    Epochs plain = Fixtures.blobs(size, Layout.flat(features), classes, 1, seed);
    Matrix noise = Fixtures.normal(size, covariates, seed + 1);
    Matrix x =
        plain.features().plus(0.3, noise.times(Fixtures.normal(covariates, features, seed + 2)));
    Matrix z =
        Matrix.of(
            size,
            covariates,
            (i, c) ->
                switch (kind) {
                  case INFLUENTIAL -> 100 + noise.get(i, c);
                  case TIED_TO_THE_CLASS -> 3 * plain.labels()[i] + noise.get(i, c);
                  case NEARLY_A_FEATURE -> x.get(i, c) + 1e-2 * Math.sin(i * i + c);
                  case A_FEATURE -> x.get(i, c);
                  case CONSTANT -> 7;
                });
    return plain
        .withFeatures(x, plain.layout())
        .withCovariates(new Covariates(Layout.numbered(covariates), z));
  }
}
