package discern.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CrossingTest {
  private static final int[] SIZES = {10, 100, 1000};

  private static Crossing crossing(double target, double halfWidth, double... means) {
    return Crossing.of(
        SIZES,
        Arrays.stream(means)
            .mapToObj(m -> new Estimate(m, halfWidth / 2, m - halfWidth, m + halfWidth))
            .toList(),
        target,
        false);
  }

  @Test
  void theCurveAndItsBandAreStraightInTheLogarithmOfTheSize() {
    Crossing crossing = crossing(0.7, 0.05, 0.6, 0.8, 0.9);
    assertThat(crossing.size()).isCloseTo(Math.pow(10, 1.5), within(1e-9));
    assertThat(crossing.low()).isCloseTo(Math.pow(10, 1.25), within(1e-9));
    assertThat(crossing.high()).isCloseTo(Math.pow(10, 1.75), within(1e-9));
  }

  @Test
  void nothingIsExtrapolated() {
    assertThat(crossing(0.91, 0.05, 0.6, 0.8, 0.9).size()).isInfinite();
    assertThat(crossing(0.89, 0.05, 0.6, 0.8, 0.9).high()).isInfinite();
    assertThat(crossing(0.5, 0.05, 0.6, 0.8, 0.9).size()).isZero();
  }

  @Test
  void aCurveThatDipsCrossesWhereItRecovers() {
    Crossing crossing = crossing(0.8, 0.01, 0.85, 0.7, 0.9);
    assertThat(crossing.size()).isCloseTo(Math.pow(10, 2.5), within(1e-9));
    assertThat(crossing.first()).isZero();
  }

  @Test
  void aSizeWithoutAScoreIsNotInterpolatedFrom() {
    assertThat(crossing(0.7, 0.01, Double.NaN, 0.8, 0.9))
        .isEqualTo(new Crossing(100, 10, 100, 100, true, 10, 1000));
  }

  @Test
  void withoutABandThereIsNoInterval() {
    Crossing crossing = crossing(0.8, Double.NaN, 0.6, 0.8, 0.9);
    assertThat(crossing.size()).isCloseTo(100, within(1e-9));
    assertThat(crossing.low()).isNaN();
  }

  @Test
  void fromNoTrialsTheCurveIsStraightInTheSizeItself() {
    int[] sizes = {0, 40, 160};
    List<Estimate> later = List.of(new Estimate(0.8, 0, 0.8, 0.8), new Estimate(0.9, 0, 0.9, 0.9));
    List<Estimate> known = List.of(new Estimate(0.6, 0, 0.6, 0.6), later.get(0), later.get(1));
    List<Estimate> lacking = List.of(Estimate.of(new double[0]), later.get(0), later.get(1));

    assertThat(Crossing.of(sizes, known, 0.65, false).size()).isCloseTo(10, within(1e-9));
    assertThat(Crossing.of(sizes, known, 0.85, false).size()).isCloseTo(80, within(1e-9));
    assertThat(Crossing.of(sizes, lacking, 0.65, false))
        .isEqualTo(Crossing.of(new int[] {40, 160}, later, 0.65, false));
  }
}
