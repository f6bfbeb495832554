package discern.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class TwoSampleTest {
  private static final Reference SCIPY = Reference.load("contrasts");

  @Test
  void theTestsEqualSciPys() {
    for (Reference example : SCIPY.list("samples")) {
      Sample a = Sample.of(example.vector("a"));
      Sample b = Sample.of(example.vector("b"));
      VarianceRatio f = VarianceRatio.of(a, b);
      Fixtures.assertEachClose(new double[] {f.statistic(), f.pValue()}, example.vector("f"), 1e-9);
      TwoSampleT pooled = TwoSampleT.pooled(a, b);
      assertEqual(pooled, example.vector("pooled"));
      assertEqual(
          TwoSampleT.welch(a, b, TwoSampleT.Freedom.SATTERTHWAITE),
          example.vector("satterthwaite"));
      assertEqual(
          TwoSampleT.welch(a, b, TwoSampleT.Freedom.WELCH_1947), example.vector("welch1947"));
      assertThat(pooled.typeTwoError(0.05, pooled.difference()) / example.number("typeTwo"))
          .isCloseTo(1, within(1e-9));
    }
  }

  private static void assertEqual(TwoSampleT test, double[] expected) {
    double[] ours = {test.statistic(), test.degreesOfFreedom(), test.pValue()};
    Fixtures.assertEachClose(ours, expected, 1e-9);
  }

  @Test
  void theTypeTwoErrorRunsFromOneLessTheLevelToZero() {
    TwoSampleT test = new TwoSampleT(0, 1, 20);
    assertThat(test.typeTwoError(0.05, 0)).isEqualTo(0.95);
    assertThat(test.typeTwoError(0.05, 1e-9)).isCloseTo(0.95, within(1e-12));
    assertThat(test.typeTwoError(0.05, -1e9)).isZero();
    assertThat(test.typeTwoError(0.05, 1e200)).isZero();
  }

  @Test
  void oneConstantSampleStillHasTests() {
    Sample constant = Sample.of(new double[] {0.1, 0.1, 0.1});
    Sample varied = Sample.of(new double[] {1, 2, 3, 4});
    assertThat(VarianceRatio.of(constant, varied).pValue()).isZero();
    assertThat(VarianceRatio.of(varied, constant).pValue()).isZero();
    assertThat(
            TwoSampleT.welch(constant, varied, TwoSampleT.Freedom.SATTERTHWAITE).degreesOfFreedom())
        .isEqualTo(3);
  }

  @Test
  void percentilesEqualNumPys() {
    Spread spread = Spread.of(SCIPY.vector("values"));
    double[] ours = {spread.low(), spread.median(), spread.high()};
    Fixtures.assertEachClose(ours, SCIPY.vector("percentiles"), 1e-12);
  }

  @Test
  void theModeIsWhereTheValuesAreDensest() {
    assertThat(Spread.of(new double[] {7}).mode()).isEqualTo(7);
    assertThat(Spread.of(new double[] {3, 1, 2}).mode()).isEqualTo(2);
    assertThat(Spread.of(new double[] {90, 1, 50, 4, 70, 3, 30}).mode()).isEqualTo(3.5);
    double[] logNormal =
        Arrays.stream(Fixtures.normal(1, 20_000, 1).data()).map(Math::exp).toArray();
    assertThat(Spread.of(logNormal).mode()).isCloseTo(Math.exp(-1), within(0.15));
  }
}
