package discern.model.theory;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.model.gaussian.Grouping;
import discern.stats.Normal;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The theorems' formulas against {@code theory.py}, and what they claim of any population. */
class TheoremsTest {
  private static final Reference NUMPY = Reference.load("theory").get("theorems");
  private static final double[] EQUAL = {0.5, 0.5};

  @Test
  void distancesAndTheorem1EqualNumPys() {
    List<int[]> groups = Grouping.consecutive(12, 3);
    for (Covariance covariance :
        List.of(
            new Covariance.Dense(NUMPY.matrix("sigma")),
            new Covariance.Separable(NUMPY.matrix("u"), NUMPY.matrix("v")))) {
      TwoGaussians pair = new TwoGaussians(NUMPY.vector("alpha"), covariance);
      assertClose(pair.groupScores(groups).m(), NUMPY.vector("m"), 1e-11);
      assertClose(pair.groupScores(groups).theta(), NUMPY.matrix("theta"), 1e-11);
      assertThat(pair.squaredDistance()).isCloseTo(NUMPY.number("j1"), within(1e-9));
      assertThat(pair.squaredDistanceAfter(groups, List.of()))
          .isCloseTo(NUMPY.number("j2"), within(1e-9));
      assertThat(pair.squaredDistanceAfter(groups, List.of(2)))
          .isCloseTo(NUMPY.number("j3"), within(1e-9));
    }
  }

  @Test
  void theBoundIsThePrintedOneForEqualPriors() {
    double kappa = ErrorRates.condition(NUMPY.matrix("u"));
    assertThat(kappa).isCloseTo(NUMPY.number("kappa"), within(1e-9));
    assertThat(ErrorRates.bayes(NUMPY.number("j1"), EQUAL))
        .isCloseTo(NUMPY.number("e1"), within(1e-12));
    assertThat(ErrorRates.twoStepBound(NUMPY.number("j1"), kappa, EQUAL))
        .isCloseTo(NUMPY.number("bound"), within(1e-12));
  }

  @Test
  void theSampleLdaLimitIsThePrintedOneForEqualClasses() {
    assertThat(ErrorRates.sampleLda(4, 200, new long[] {200, 200}, EQUAL))
        .isCloseTo(Normal.cdf(-4 * Math.sqrt(0.5) / (2 * Math.sqrt(4 + 1 + 1))), within(1e-12));
    assertThat(ErrorRates.sampleLda(4, 400, new long[] {200, 200}, EQUAL)).isNaN();
  }

  @Property(seed = "3", tries = 300)
  void twoStepErrorLiesBetweenTheBayesErrorAndTheorem3sBound(
      @ForAll @IntRange(min = 1, max = 7) int times,
      @ForAll @IntRange(min = 1, max = 5) int channels,
      @ForAll @DoubleRange(min = 0.05, max = 0.95) double prior,
      @ForAll @DoubleRange(min = 0.01, max = 10) double ridge,
      @ForAll int seed) {
    Matrix u = Fixtures.normal(times, times, seed).scatter().plusDiagonal(ridge);
    Matrix v = Fixtures.normal(channels, channels, seed + 1L).scatter().plusDiagonal(0.1);
    TwoGaussians pair =
        new TwoGaussians(
            Fixtures.normal(1, times * channels, seed + 2L).data(), new Covariance.Separable(u, v));
    double[] priors = {1 - prior, prior};
    double j1 = pair.squaredDistance();
    double j2 =
        pair.squaredDistanceAfter(Grouping.consecutive(times * channels, channels), List.of());
    assertThat(ErrorRates.bayes(j2, priors))
        .isBetween(
            ErrorRates.bayes(j1, priors) * (1 - 1e-9),
            ErrorRates.twoStepBound(j1, ErrorRates.condition(u), priors) * (1 + 1e-9));
  }

  @Test
  void independentTimePointsLoseNothing() {
    Matrix u = Matrix.of(4, 4, (i, j) -> i == j ? i + 1 : 0);
    TwoGaussians pair =
        new TwoGaussians(NUMPY.vector("alpha"), new Covariance.Separable(u, NUMPY.matrix("v")));
    assertThat(ErrorRates.condition(u)).isCloseTo(1, within(1e-12));
    assertThat(pair.squaredDistanceAfter(Grouping.consecutive(12, 3), List.of()))
        .isCloseTo(pair.squaredDistance(), within(1e-9));
  }

  @Test
  void aGroupWithoutDifferenceLeavesNoLimitIfItIsCorrelatedWithOthers() {
    double[] alpha = {1, 2, 0, 0};
    List<int[]> groups = Grouping.consecutive(4, 2);
    Covariance correlated = new Covariance.Dense(Matrix.of(4, 4, (i, j) -> i == j ? 1 : 0.5));
    assertThat(new TwoGaussians(alpha, correlated).squaredDistanceAfter(groups, List.of())).isNaN();
    assertThat(
            new TwoGaussians(alpha, new Covariance.Spherical(2))
                .squaredDistanceAfter(groups, List.of()))
        .isCloseTo(2.5, within(1e-12));
  }

  @Test
  void theBayesErrorOfUnequalVariancesEqualsItsIntegral() {
    for (Reference integral : Reference.load("theory").list("bayes")) {
      double gap = integral.number("gap");
      assertThat(
              SphericalClasses.bayesError(
                  integral.integer("dimension"),
                  gap * gap,
                  integral.vector("variances"),
                  integral.vector("priors")))
          .isCloseTo(integral.number("error"), within(2e-6));
    }
  }
}
