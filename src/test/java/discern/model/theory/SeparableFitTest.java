package discern.model.theory;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import discern.linalg.Matrix;
import discern.model.FitException;
import discern.testing.Fixtures;
import discern.testing.Reference;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SeparableFitTest {
  private static final Reference SCIPY = Reference.load("theory").get("separability");
  private static final Matrix SAMPLE = SCIPY.matrix("sample");

  @Test
  void flipFlopFindsTheMaximumThatAGeneralOptimizerFinds() {
    SeparableFit fit = SeparableFit.of(SAMPLE, 3);
    double statistic = fit.statistic(SCIPY.integer("rows")).orElseThrow();
    assertClose(Matrix.of(12, 12, fit.estimate()::get), SCIPY.matrix("fitted"), 1e-6);
    assertThat(statistic).isCloseTo(SCIPY.number("statistic"), within(1e-8));
    assertThat(fit.degreesOfFreedom()).isEqualTo(SCIPY.integer("freedom"));
    assertThat(fit.asymptoticP(statistic)).isCloseTo(SCIPY.number("p"), withinPercentage(1e-6));
    assertThat(fit.misfit()).isCloseTo(SCIPY.number("misfit"), within(1e-6));
    assertThat(ErrorRates.condition(fit.estimate().temporal()))
        .isCloseTo(SCIPY.number("kappa"), withinPercentage(1e-3));
  }

  /** This is why white noise gives the null of every separable covariance. */
  @Property(seed = "1", tries = 20)
  void mixingChannelsAndTimePointsLeavesTheStatistic(@ForAll int seed) {
    Covariance.Separable mixing =
        new Covariance.Separable(
            Fixtures.normal(4, 4, seed).scatter().plusDiagonal(1),
            Fixtures.normal(3, 3, seed + 1L).scatter().plusDiagonal(1).times(1e-6));
    Matrix both = Matrix.of(12, 12, mixing::get);
    assertThat(SeparableFit.of(both.times(SAMPLE).times(both), 3).statistic(40).orElseThrow())
        .isCloseTo(SCIPY.number("statistic"), within(1e-5));
  }

  @Test
  void fewerRowsThanFeaturesGiveAnEstimateButNoTest() {
    SeparableFit fit = SeparableFit.of(Fixtures.normal(20, 30, 1).scatter(), 5);
    assertThat(ErrorRates.condition(fit.estimate().temporal())).isBetween(1.0, 4.0);
    assertThat(fit.statistic(20)).isEmpty();
  }

  @Test
  void aDuplicatedChannelFailsWithItsReason() {
    Matrix rows = Fixtures.normal(50, 4, 1).selectColumns(new int[] {0, 1, 1, 2, 3, 3});
    assertThatThrownBy(() -> SeparableFit.of(rows.scatter(), 3))
        .isInstanceOf(FitException.class)
        .hasMessageStartingWith("the covariance of the channels is singular");
  }
}
