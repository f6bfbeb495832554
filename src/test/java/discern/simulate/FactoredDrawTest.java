package discern.simulate;

import discern.data.Epochs;
import discern.data.RandomKey;
import discern.linalg.Matrix;
import discern.model.Pipeline;
import discern.model.Training;
import discern.testing.Fixtures;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** A training set that is drawn by its scatter's factor gives the rules that its rows give. */
class FactoredDrawTest {
  @Property(seed = "1", tries = 120)
  void eachLdaEqualsThatOfTheRows(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 40) int variables,
      @ForAll @IntRange(max = 60) int spareRows,
      @ForAll("influences") double influence,
      @ForAll("noises") double noise) {
    Population population =
        GeneratorsTest.population(
            "covariate: {variables: %d, influence: %s, covariate-noise: %s}"
                .formatted(variables, influence, noise));
    Training drawn =
        population.training(2 * variables + 6 + spareRows, RandomKey.of(seed).and("rows").stream());
    Epochs rows = drawn.epochs();
    Fixtures.assertClose(
        Matrix.ofRows(drawn.variances()), Matrix.ofRows(Training.of(rows).variances()), 1e-11);
    for (String steps :
        List.of("[lda]", "[append-covariates, lda]", "[regress-out-covariates, lda]")) {
      Pipeline pipeline = Fixtures.pipeline(steps);
      // A strong influence costs digits, and leaves eigenvalues below those that lda keeps.
      Fixtures.assertClose(
          pipeline.fit(drawn).scores(rows),
          pipeline.fit(Training.of(rows)).scores(rows),
          1e-9 + 1e-14 * influence * influence);
    }
  }

  @Provide
  Arbitrary<Double> influences() {
    return Arbitraries.of(0.0, 1.0, 5.0, 300.0, 1e5);
  }

  @Provide
  Arbitrary<Double> noises() {
    return Arbitraries.of(0.0, 0.01, 0.1, 3.0);
  }
}
