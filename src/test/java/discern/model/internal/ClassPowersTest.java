package discern.model.internal;

import static discern.testing.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import discern.data.Epochs;
import discern.data.Layout;
import discern.linalg.Matrix;
import discern.model.Training;
import discern.model.gaussian.Shrinkage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ClassPowersTest {
  @Property(tries = 60, seed = "1")
  void sumsMergedInAnyOrderGiveTheShrinkageOfAllRows(
      @ForAll @IntRange(min = 1, max = 12) int parts, @ForAll long seed) {
    Random random = new Random(seed);
    List<Matrix> blocks = new ArrayList<>();
    for (int part = 0; part < parts; part++) {
      double drift = 3 * random.nextGaussian();
      int rows = part == 0 ? 5 : 1 + random.nextInt(9);
      blocks.add(Matrix.of(rows, 4, (i, j) -> 1e6 + drift * j + Math.exp(random.nextGaussian())));
    }
    List<ClassPowers> sums =
        new ArrayList<>(blocks.stream().map(block -> ClassPowers.of(block, 4)).toList());
    while (sums.size() > 1) {
      ClassPowers first = sums.remove(random.nextInt(sums.size()));
      sums.add(first.merge(sums.remove(random.nextInt(sums.size()))));
    }

    Matrix all = Matrix.stack(blocks);
    Training whole = Training.of(Epochs.of(all, Layout.flat(4), new int[all.rows()], List.of("a")));
    Matrix scatter = ClassPowers.moments(sums, label -> true).scatter();
    assertClose(scatter, whole.moments().scatter(), 1e-9);
    assertThat(Shrinkage.ledoitWolf(scatter, all.rows(), 4, sums.get(0).fourthPowers()))
        .isCloseTo(Shrinkage.ledoitWolf(whole), within(1e-8));
  }
}
