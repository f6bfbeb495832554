package discern.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.linalg.Matrix;
import discern.linalg.Vectors;
import discern.testing.Fixtures;
import discern.testing.Reference;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class JackknifeTest {
  @Test
  void theStandardErrorOfAnAucEqualsThatOfRescoringWithScikitLearn() {
    Reference expected = Reference.load("paired").get("auc");
    double[] scores = expected.vector("scores");
    int n = scores.length;
    Performance.Observed test =
        new Performance.Observed(expected.integers("labels"), Matrix.of(n, 1, (i, j) -> scores[i]));
    Jackknife jackknife = new Jackknife(test, Vectors.range(0, n), n);
    double[] aucs = jackknife.aucs();
    double[] influence = jackknife.influence(test.auc(), block -> aucs[block]);
    assertThat(
            SampleMean.ofTestSet(new double[] {test.auc()}, influence, 0, influence.length)
                .standardError())
        .isCloseTo(expected.number("error"), within(1e-12));
  }

  @Property(seed = "1", tries = 50)
  void theShortcutsEqualScoringTheOtherBlocksAnew(
      @ForAll @IntRange(min = 2, max = 4) int classes,
      @ForAll @IntRange(min = 2, max = 9) int blocks,
      @ForAll long seed) {
    int n = 60;
    Matrix noise = Fixtures.normal(n, classes, seed);
    Matrix tied =
        Matrix.of(n, classes == 2 ? 1 : classes, (i, j) -> Math.rint(2 * noise.get(i, j)));
    int[] labels = IntStream.range(0, n).map(row -> row % classes).toArray();
    int[] blockOfRow = IntStream.range(0, n).map(row -> row * blocks / n).toArray();
    Jackknife jackknife = new Jackknife(new Performance.Observed(labels, tied), blockOfRow, blocks);
    for (int b = 0; b < blocks; b++) {
      Performance.Observed rest = jackknife.without(b);
      assertThat(jackknife.aucs()[b]).isCloseTo(rest.auc(), within(1e-12));
      assertThat(jackknife.confusions().get(b).weights().data())
          .isEqualTo(rest.confusion().weights().data());
    }
  }
}
