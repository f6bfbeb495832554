package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.stats.PairedTests;
import discern.stats.SampleMean;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class JointAdjustmentTest {
  private static PairedDifference test(double[] values, boolean bySigns) {
    SampleMean mean = SampleMean.ofIndependent(values);
    return (bySigns
            ? PairedDifference.acrossSubjects(values)
            : PairedDifference.of(
                "repetition", SamplingDesign.PAIRED_T, values.length, mean, 1, mean.pValue()))
        .with(values);
  }

  private static List<PairedDifference> family(Matrix values, boolean bySigns) {
    return IntStream.range(0, values.rows())
        .mapToObj(row -> test(values.row(row), bySigns))
        .toList();
  }

  private static double[] holm(List<PairedDifference> family) {
    return PairedTests.holm(family.stream().mapToDouble(PairedDifference::pValue).toArray());
  }

  @Test
  void pValuesEqualThoseOfResamplingInNumPy() {
    for (Reference example : Reference.load("answers").list("families")) {
      List<PairedDifference> family =
          family(example.matrix("values"), !example.text("test").equals("paired-t"));
      assertThat(family.get(0).method()).isEqualTo(example.text("test"));
      double[] adjusted = JointAdjustment.pValues(family);
      double[] holm = holm(family);
      for (int i = 0; i < adjusted.length; i++) {
        double p = Math.min(holm[i], example.vector("expected")[i]);
        // All signs are counted. Otherwise, four standard errors of 8,192 draws.
        double slack =
            example.text("test").equals("sign-flip")
                ? 1e-12
                : 1e-4 + 4 * Math.sqrt(p * (1 - p) / 8192);
        assertThat(adjusted[i]).isCloseTo(p, within(slack));
      }
      assertThat(adjusted[4]).isLessThan(0.8 * holm[4]);
    }
  }

  @Test
  void copiesOfATestCostNothing() {
    PairedDifference one = test(new double[] {3, 1, 2, 4, 2, 5, 1, 3}, true);
    assertThat(JointAdjustment.pValues(Collections.nCopies(30, one))).containsOnly(2.0 / 256);
  }

  @Property(tries = 30, seed = "1")
  void pValuesLieBetweenTheOwnAndHolmsInAnyOrder(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 24) int units, @ForAll boolean bySigns) {
    Matrix noise = Fixtures.normal(5, units, seed);
    List<PairedDifference> family =
        family(
            Matrix.of(5, units, (row, unit) -> row == 0 ? 0 : noise.get(row, unit) + 0.3 * row),
            bySigns);
    double[] adjusted = JointAdjustment.pValues(family);
    List<PairedDifference> reversed = new ArrayList<>(family);
    Collections.reverse(reversed);
    double[] again = JointAdjustment.pValues(reversed);
    for (int i = 0; i < adjusted.length; i++) {
      assertThat(adjusted[i])
          .isBetween(family.get(i).pValue(), holm(family)[i])
          .isEqualTo(again[adjusted.length - 1 - i]);
    }
  }
}
