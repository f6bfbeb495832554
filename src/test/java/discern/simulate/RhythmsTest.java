package discern.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import discern.config.InputException;
import discern.data.Epochs;
import discern.data.Layout;
import discern.data.RandomKey;
import discern.stats.Estimate;
import discern.study.Simulation;
import discern.testing.Studies;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class RhythmsTest {
  /** The intended rhythms: peak, width, SD at rest, and the changes in math, motor and relax. */
  private static final double[][] RHYTHMS = {
    {0, 4, 8, 0, 0, 0},
    {6, 2, 4, 0.25, 0, 0},
    {10.5, 2, 8, -0.2, -0.45, 0},
    {22, 6, 4, 0, -0.35, 0},
    {33, 6, 2, 0.2, 0, 0}
  };

  private static Epochs draw(String keys, int trials) {
    String study = "{data: {simulate: rhythms, %s}, protocol: k-fold, pipelines: {p: lda}}";
    Simulation source = (Simulation) Studies.parse(study.formatted(keys)).cell(0).source();
    UniformRandomProvider random = RandomKey.of(1).stream();
    return source.generator().population(random).draw(trials, random);
  }

  @Test
  void aReplicationIsThePapers() {
    Epochs three = draw("", 3);
    assertThat(three.layout()).isEqualTo(new Layout(List.of("C3", "C4"), 21 * 128, 384, 0));
    assertThat(three.classes()).containsExactly("math", "motor", "relax");
    assertThat(three.labels()).containsExactly(0, 1, 2);
  }

  @Test
  void eachTaskHasItsAutocovarianceFromTheFirstSample() {
    Epochs trials = draw("seconds: 0.05, effect: 2, variability: 0.3, noise: 5", 15_000);
    for (int task = 0; task < 3; task++) {
      for (int lag : new int[] {0, 1, 9, 18}) {
        double expected = lag == 0 ? 25 : 0;
        for (double[] rhythm : RHYTHMS) {
          double variance = rhythm[2] * rhythm[2] * Math.exp(4 * rhythm[3 + task] + 2 * 0.09);
          double phase = Math.PI * lag / 384;
          expected += variance * Math.exp(-phase * rhythm[1]) * Math.cos(2 * phase * rhythm[0]);
        }
        int label = task;
        Estimate found =
            Estimate.of(
                Arrays.stream(trials.rowsWhere(row -> trials.labels()[row] == label))
                    .mapToObj(row -> trials.channel(row, 1))
                    .mapToDouble(samples -> samples[0] * samples[lag])
                    .toArray());
        assertThat(found.mean()).isCloseTo(expected, within(3.5 * found.standardError()));
      }
    }
  }

  @Test
  void aTrialWithoutASampleIsRefused() {
    assertThatThrownBy(() -> draw("seconds: 0.001", 3))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("but has 0");
  }
}
