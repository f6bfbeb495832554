package discern.stats;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class PairedStatisticsTest {
  private static final Reference SCIPY = Reference.load("paired");

  @Test
  void theTTestEqualsSciPys() {
    SCIPY.list("t").forEach(e -> assertMatches(SampleMean.ofIndependent(e.vector("d")), e));
  }

  @Test
  void foldsAreCorrectedForTheirOverlap() {
    for (Reference e : SCIPY.list("corrected")) {
      assertMatches(SampleMean.ofFolds(e.vector("d"), 1.0 / (e.integer("folds") - 1)), e);
    }
  }

  @Test
  void testsWithoutADistributionEqualSciPys() {
    SCIPY.list("sign_flip").forEach(e -> assertP(PairedTests.signFlip(e.vector("d")), e));
    SCIPY.list("wilcoxon").forEach(e -> assertP(PairedTests.wilcoxon(e.vector("d")), e));
    SCIPY
        .list("mcnemar")
        .forEach(e -> assertP(PairedTests.mcNemar(e.integer("a"), e.integer("b")), e));
  }

  @Test
  void holmEqualsStatsmodelsAndPassesOverMissingTests() {
    Reference family = SCIPY.get("holm");
    assertClose(PairedTests.holm(family.vector("p")), family.vector("adjusted"), 1e-12);
    double[] adjusted = PairedTests.holm(new double[] {0.04, Double.NaN, 0.01});
    assertThat(Arrays.toString(adjusted)).isEqualTo("[0.04, NaN, 0.02]");
  }

  @Test
  void aPerfectScoreHasWilsonsInterval() {
    for (Reference e : SCIPY.list("wilson")) {
      int n = e.integer("n");
      Estimate estimate = new SampleMean(e.number("right") / n, 0, n - 1).proportionInterval(n);
      assertClose(new double[] {estimate.low(), estimate.high()}, e.vector("interval"), 1e-9);
    }
  }

  @Test
  void valuesWithoutSpreadHaveDefinedResults() {
    assertThat(SampleMean.ofIndependent(new double[30]).pValue()).isEqualTo(1);
    assertThat(PairedTests.signFlip(new double[9])).isEqualTo(1);
    assertThat(PairedTests.wilcoxon(new double[30])).isEqualTo(1);
    double[] constant = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1};
    assertThat(Estimate.of(constant)).isEqualTo(new Estimate(0.1, 0, 0.1, 0.1));
    assertThat(SampleMean.ofIndependent(constant).pValue())
        .isEqualTo(PairedTests.signFlip(constant))
        .isEqualTo(2.0 / 64);
    assertThat(SampleMean.ofFolds(constant, 0.5).pValue())
        .as("two rounds of three folds")
        .isEqualTo(2.0 / 8);
    assertThat(Estimate.of(new double[] {0.7}))
        .isEqualTo(new Estimate(0.7, Double.NaN, Double.NaN, Double.NaN));
  }

  @Property(seed = "1", tries = 50)
  void neitherSignNorUnitChangesAPValue(
      @ForAll @IntRange(min = 2, max = 20) int n, @ForAll long seed) {
    double[] d = Fixtures.normal(1, n, seed).data();
    double[] other = Arrays.stream(d).map(value -> -1e-6 * value).toArray();
    assertThat(PairedTests.signFlip(other)).isEqualTo(PairedTests.signFlip(d));
    assertThat(PairedTests.wilcoxon(other)).isCloseTo(PairedTests.wilcoxon(d), within(1e-12));
    assertThat(SampleMean.ofIndependent(other).pValue())
        .isCloseTo(SampleMean.ofIndependent(d).pValue(), within(1e-9));
  }

  private static void assertMatches(SampleMean mean, Reference expected) {
    Estimate e = mean.interval();
    assertClose(
        new double[] {e.mean(), e.standardError(), e.low(), e.high()},
        expected.vector("expected"),
        1e-9);
    assertP(mean.pValue(), expected);
  }

  private static void assertP(double p, Reference expected) {
    assertThat(p).isCloseTo(expected.number("p"), withinPercentage(1e-7));
  }
}
