package discern.spark.ml;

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

class ClassSumsTest {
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
    List<ClassSums> sums = new ArrayList<>(blocks.stream().map(ClassSums::of).toList());
    while (sums.size() > 1) {
      ClassSums first = sums.remove(random.nextInt(sums.size()));
      sums.add(first.merge(sums.remove(random.nextInt(sums.size()))));
    }

    Matrix all = Matrix.stack(blocks);
    Training whole = Training.of(Epochs.of(all, Layout.flat(4), new int[all.rows()], List.of("a")));
    assertClose(sums.get(0).scatter, whole.moments().scatter(), 1e-9);
    assertThat(sums.get(0).ledoitWolf()).isCloseTo(Shrinkage.ledoitWolf(whole), within(1e-8));
  }
}
