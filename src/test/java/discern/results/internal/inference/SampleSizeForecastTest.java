package discern.results.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Point;
import discern.stats.Estimate;
import discern.stats.SampleMean;
import discern.study.metric.Measure;
import discern.testing.Fixtures;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Goes on sampling as the forecast advises, and counts how often the real tests then settle the
 * matter.
 */
class SampleSizeForecastTest {
  private static final double SMALLEST = 0.01;

  private static Comparison judged(double[] differences, boolean subjects, int family) {
    SampleMean mean = SampleMean.ofIndependent(differences);
    PairedDifference test =
        subjects
            ? PairedDifference.acrossSubjects(differences).with(differences)
            : PairedDifference.of(
                "repetition", SamplingDesign.PAIRED_T, differences.length, mean, 1, mean.pValue());
    PairedDifference noise =
        PairedDifference.of("fold", SamplingDesign.CORRECTED_T, 5, SampleMean.of(0, 1, 4), 1, 1);
    List<Comparison> table =
        IntStream.range(0, family)
            .mapToObj(
                row ->
                    new Comparison(
                        new Point(List.of(row), "", 10),
                        "auc",
                        Measure.Goal.HIGHER,
                        "a",
                        "b",
                        0,
                        0,
                        0,
                        row == 0
                            ? test
                            : subjects && differences.length <= 30
                                ? unrelated(differences, row)
                                : noise))
            .toList();
    // The others are called equivalent, which spares their forecasts.
    return DifferenceVerdict.of(
            Comparison.adjusted(table, c -> true),
            c -> c.point().coordinates().get(0).equals(0) ? SMALLEST : Double.POSITIVE_INFINITY)
        .get(0);
  }

  /**
   * Another test on the same subjects, without a true difference. It keeps its values as they grow.
   */
  private static PairedDifference unrelated(double[] differences, int row) {
    double[] values =
        Fixtures.normal(1, differences.length, Double.doubleToLongBits(differences[0]) + row)
            .data();
    return PairedDifference.acrossSubjects(values).with(values);
  }

  /** The share of open comparisons that the forecast count settles. */
  private static double settled(
      boolean subjects,
      int count,
      double sd,
      int family,
      ToDoubleFunction<Random> truth,
      int studies) {
    Random random = new Random(1);
    int settled = 0;
    for (int open = 0; open < studies; ) {
      double mean = truth.applyAsDouble(random);
      DoubleSupplier unit = () -> mean + sd * random.nextGaussian();
      double[] seen = DoubleStream.generate(unit).limit(count).toArray();
      Comparison first = judged(seen, subjects, family);
      if (first.is(DifferenceVerdict.Verdict.OPEN)) {
        int more = Objects.requireNonNull(first.judgement().needed()) - count;
        double[] all =
            DoubleStream.concat(Arrays.stream(seen), DoubleStream.generate(unit).limit(more))
                .toArray();
        settled += judged(all, subjects, family).is(DifferenceVerdict.Verdict.OPEN) ? 0 : 1;
        open++;
      }
    }
    return (double) settled / studies;
  }

  @Test
  void fourInFiveAreSettled() {
    assertThat(settled(false, 20, 0.05, 3, random -> 0.2 * random.nextDouble() - 0.1, 300))
        .isBetween(0.74, 0.9);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "false, 10, 0.03, 1",
    "false, 100, 0.08, 36",
    "true, 4, 0.03, 3",
    "true, 9, 0.03, 10",
    "true, 30, 0.05, 10"
  })
  void theManualsShares(boolean subjects, int count, double sd, int family) {
    double any =
        settled(subjects, count, sd, family, random -> 0.2 * random.nextDouble() - 0.1, 500);
    double[] fixed =
        DoubleStream.of(0, SMALLEST, 2 * SMALLEST)
            .map(mean -> settled(subjects, count, sd, family, random -> mean, 500))
            .toArray();

    System.out.printf(
        "%s, %s, %s, %s: %s %s%n", subjects, count, sd, family, any, Arrays.toString(fixed));
    assertThat(any).isBetween(0.75, 0.95);
    assertThat(Math.min(fixed[0], fixed[2])).isGreaterThan(0.7);
    assertThat(fixed[1]).isBetween(0.4, 0.6);
  }

  @Test
  void subjectsThatAgreeMustStillBeEnoughForTheirSigns() {
    double[] differences = {0.2, 0.201, 0.199, 0.2};

    assertThat(judged(differences, true, 1).judgement().needed()).isEqualTo(6);
    assertThat(judged(differences, true, 10).judgement().needed()).isEqualTo(6);
  }

  @Property(tries = 60, seed = "1")
  void aVerdictFollowsFromItsRowAndNotFromThePairsOrder(
      @ForAll long seed, @ForAll boolean subjects) {
    Random random = new Random(seed);
    double mean = 0.01 * random.nextGaussian();
    double sd = Math.pow(10, -1 - 3 * random.nextDouble());
    double[] differences =
        DoubleStream.generate(() -> mean + sd * random.nextGaussian())
            .limit(2 + random.nextInt(12))
            .toArray();
    Comparison c = judged(differences, subjects, 1);
    Estimate e = c.difference().estimate();

    assertThat(c.is(DifferenceVerdict.Verdict.EQUIVALENT))
        .isEqualTo(Math.max(-e.low(), e.high()) <= SMALLEST);
    assertThat(c.is(DifferenceVerdict.Verdict.DIFFERENT))
        .isEqualTo(c.adjusted() < 0.05 && Math.abs(e.mean()) >= SMALLEST);
    assertThat(Objects.requireNonNullElse(c.judgement().needed(), 0) > differences.length)
        .isEqualTo(c.is(DifferenceVerdict.Verdict.OPEN));
    assertThat(judged(Arrays.stream(differences).map(d -> -d).toArray(), subjects, 1).judgement())
        .isEqualTo(c.judgement());
  }
}
