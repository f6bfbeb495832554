package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.results.Point;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import discern.study.metric.Measure;
import discern.testing.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatasetCombinationTest {
  private static PairedDifference combine(double[]... datasets) {
    return DatasetCombination.of(
        Arrays.stream(datasets).map(PairedDifference::acrossSubjects).toList());
  }

  private static double[] normal(int count, double mean, double spread, Random random) {
    return DoubleStream.generate(() -> mean + spread * random.nextGaussian())
        .limit(count)
        .toArray();
  }

  @Test
  void itEqualsMoabbScipyAndStatsmodels() {
    for (Reference own : Reference.load("meta_analysis").list("cases")) {
      PairedDifference all =
          combine(
              own.list("datasets").stream()
                  .map(d -> d.vector("differences"))
                  .toArray(double[][]::new));
      assertThat(all.pValue() / own.number("p")).as(own.text("name")).isCloseTo(1, within(1e-8));
      assertThat(
              new double[] {
                all.effectSize(), all.estimate().mean(), all.estimate().low(), all.estimate().high()
              })
          .as(own.text("name"))
          .containsExactly(
              new double[] {
                own.number("effect"), own.number("mean"), own.number("low"), own.number("high")
              },
              within(1e-5));
    }
  }

  @Property(tries = 100, seed = "1")
  void turningThePairOrTheOrderOfDataSetsChangesOnlyTheSign(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] sets =
        Stream.generate(() -> normal(2 + random.nextInt(28), random.nextGaussian(), 1, random))
            .limit(2 + random.nextInt(4))
            .toArray(double[][]::new);
    double[][] turned = new double[sets.length][];
    Arrays.setAll(turned, d -> Arrays.stream(sets[sets.length - 1 - d]).map(x -> -x).toArray());
    PairedDifference one = combine(sets);
    PairedDifference other = combine(turned);

    assertThat(one.pValue()).isBetween(0.0, 1.0).isCloseTo(other.pValue(), within(1e-12));
    assertThat(one.effectSize()).isCloseTo(-other.effectSize(), within(1e-9));
    assertThat(one.estimate().low()).isCloseTo(-other.estimate().high(), within(1e-9));
    assertThat(combine(sets[0]).pValue())
        .isCloseTo(PairedDifference.acrossSubjects(sets[0]).pValue(), within(1e-12));
  }

  @Test
  void pValuesOfZeroAndOneStayFinite() {
    Random random = new Random(1);
    PairedDifference up = PairedDifference.acrossSubjects(normal(3000, 10, 1, random));
    PairedDifference down = PairedDifference.acrossSubjects(normal(3000, -10, 1, random));

    assertThat(up.pValue()).isZero();
    assertThat(DatasetCombination.of(List.of(up, down)).pValue()).isEqualTo(1);
    assertThat(DatasetCombination.of(List.of(down, down)).pValue()).isBetween(0.0, 1e-300);
    PairedDifference same = combine(new double[4], new double[30]);
    assertThat(
            List.of(
                same.pValue(), same.effectSize(), same.estimate().low(), same.estimate().high()))
        .containsExactly(1.0, 0.0, 0.0, 0.0);
  }

  @Test
  void aDataSetWithoutSpreadDoesNotTakeAllTheWeight() {
    double[] many = normal(20, 0.01, 0.05, new Random(3));

    assertThat(combine(new double[] {0, 0}, many).estimate().mean() / SampleMean.mean(many))
        .isBetween(0.85, 0.95);
  }

  @Test
  void singleSubjectsGiveAnIntervalButNoTest() {
    PairedDifference all =
        combine(new double[] {0.1}, new double[] {0.2}, new double[0], new double[] {0.6});

    assertThat(all.count()).isEqualTo(3);
    assertThat(all.estimate()).isEqualTo(Estimate.of(new double[] {0.1, 0.2, 0.6}));
    assertThat(
            new double[] {
              all.pValue(), all.effectSize(), combine(new double[] {1, 2, 4}).estimate().low()
            })
        .containsOnly(Double.NaN);
  }

  @Test
  void ranksThatOpposeTheMeanAreEvidenceForTheirOwnSide() {
    double[] differences =
        IntStream.range(0, 25).mapToDouble(s -> s == 0 ? -9 : 0.01 * s).toArray();
    PairedDifference test = PairedDifference.acrossSubjects(differences);

    assertThat(test.estimate().mean()).isNegative();
    assertThat(test.evidence().above()).isGreaterThan(3);
    assertThat(
            new Comparison(
                    new Point(List.of(), "", 1),
                    "auc",
                    Measure.Goal.HIGHER,
                    "a",
                    "b",
                    0,
                    0,
                    0,
                    test,
                    test.pValue(),
                    test.pValue(),
                    true,
                    DifferenceVerdict.NONE)
                .isSignificant())
        .isFalse();
  }

  /**
   * Prints figures of docs/statistics.md. Subjects differ with an SD of 0.5 to 1.5, by data set.
   */
  @Tag("slow")
  @ParameterizedTest
  @ValueSource(
      strings = {
        "8 8",
        "3 21",
        "8 8 8",
        "3 8 21",
        "3 1 1 8 21",
        "10 10 10 10 10",
        "3 3 3 3 3 3 3 3 3 3"
      })
  void theIntervalCoversAndTheTestKeepsItsLevel(String subjects) {
    int studies = 10_000;
    Random random = new Random(7);
    StringBuilder line = new StringBuilder("| " + subjects + " |");
    for (double between : new double[] {0, 0.5, 2}) {
      int covered = 0;
      int rejected = 0;
      for (int study = 0; study < studies; study++) {
        PairedDifference all =
            combine(
                Arrays.stream(subjects.split(" ", -1))
                    .map(
                        n ->
                            normal(
                                Integer.parseInt(n),
                                between * random.nextGaussian(),
                                0.5 + random.nextDouble(),
                                random))
                    .toArray(double[][]::new));
        covered += all.estimate().low() <= 0 && all.estimate().high() >= 0 ? 1 : 0;
        rejected += all.pValue() < 0.05 ? 1 : 0;
      }
      line.append(
          String.format(
              Locale.ROOT,
              " %.1f / %.1f |",
              100.0 * covered / studies,
              100.0 * rejected / studies));
      assertThat((double) covered / studies).as(line.toString()).isGreaterThan(0.93);
      assertThat(between > 0 || rejected < 0.055 * studies).as(line.toString()).isTrue();
    }
    System.out.println(line);
  }
}
