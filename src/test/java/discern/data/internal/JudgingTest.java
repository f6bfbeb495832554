package discern.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import discern.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** How scores decide a selection. */
class JudgingTest {
  private static final int X = SpellerSelections.DROPPED;

  private static SpellerSelections one(
      int targetClass, List<Integer> sets, int[] targets, int[]... epochs) {
    return new SpellerSelections(
        List.of(new SpellerSelections.Selection(7, epochs, targets)),
        targetClass,
        new SpellerSelections.Census(sets, 1, 1, 0, 0, 0, 1, 1));
  }

  private static boolean[] judged(SpellerSelections selections, double... scores) {
    return selections.judge(Vectors.range(0, scores.length), scores).get(7);
  }

  @Test
  void aTieIsWrongEvenIfRoundingFavoursTheTarget() {
    SpellerSelections selections =
        one(1, List.of(2), new int[] {0}, new int[] {0, 1, 2}, new int[] {3, 4, 5});

    assertThat(judged(selections, 0, 0, 0, 0, 0, 0)).containsExactly(false, false, false);
    assertThat(0.1 + 0.2 + 0.3).isGreaterThan(0.3 + 0.2 + 0.1);
    assertThat(judged(selections, 0.1, 0.2, 0.3, 0.3, 0.2, 0.1))
        .containsExactly(false, false, false);
    assertThat(judged(selections, 2e-30, 0, 2e-30, 1e-30, 1e-30, 1e-30))
        .containsExactly(true, false, true);
  }

  @Test
  void aDroppedFlashUsesUpItsRound() {
    int[][] epochs = {{X, 0, 1}, {2, X, 3}};

    assertThat(judged(one(1, List.of(2), new int[] {0}, epochs), -1, -9, -2, -2))
        .containsExactly(false, true, false);
    assertThat(judged(one(1, List.of(2), new int[] {1}, epochs), -1, -9, -2, -2))
        .containsExactly(true, false, true);
  }

  @Test
  void packetsAreAveragedAndAnUntestedEpochLeavesItsSelectionOut() {
    SpellerSelections selections =
        one(1, List.of(2), new int[] {0}, new int[] {0}, new int[] {1, 2});

    assertThat(selections.judge(new int[] {0, 1, 1, 2}, new double[] {3, 4, 1, 9}).get(7))
        .containsExactly(true);
    assertThat(selections.judge(new int[] {0, 1}, new double[] {1, 0})).isEmpty();
    assertThat(selections.judge(new int[] {1, 2}, new double[] {1, 0})).isEmpty();
  }

  /** So on scores that know nothing of the target, the accuracy is 1/N, whatever is dropped. */
  @Property(tries = 50, seed = "16")
  void ofAllPossibleTargetsExactlyOneIsRight(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] scores = random.doubles(15).toArray();
    int[][] epochs = new int[5][];
    // The codes 0 and 3 keep their flashes, so that each set has a score.
    Arrays.setAll(
        epochs,
        code ->
            IntStream.range(3 * code, 3 * code + 3)
                .map(epoch -> code % 3 != 0 && random.nextBoolean() ? X : epoch)
                .toArray());
    int[] wins = new int[3];
    for (int target = 0; target < 6; target++) {
      int[] targets = {target % 3, 3 + target / 3};
      boolean[] right = judged(one(1, List.of(3, 2), targets, epochs), scores);
      assertThat(
              judged(
                  one(0, List.of(3, 2), targets, epochs),
                  Arrays.stream(scores).map(score -> -score).toArray()))
          .isEqualTo(right);
      Arrays.setAll(wins, round -> wins[round] + (right[round] ? 1 : 0));
    }
    assertThat(wins).containsOnly(1);
  }
}
