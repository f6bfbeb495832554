package discern.data.internal;

import discern.data.Epochs;
import discern.data.Split;
import discern.data.Splits;
import discern.linalg.Vectors;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/** Assigns whole groups of trials to the folds of a cross-validation. */
public final class GroupFolds {
  private final Epochs epochs;
  private final TrialGroups groups;
  private final int count;

  public GroupFolds(Epochs epochs, int count) {
    this.epochs = epochs;
    this.groups = new TrialGroups(epochs);
    this.count = count;
  }

  /** At random, each class in turn. */
  public List<Split> shuffled(UniformRandomProvider random) {
    int[] fold = new int[groups.count()];
    int dealt = 0;
    for (int[] members : shuffledByClass(groups.labels(), Vectors.range(0, fold.length), random)) {
      for (int group : members) {
        fold[group] = dealt++ % count;
      }
    }
    return splits(fold);
  }

  /** A stretch of time each. The first starts at group {@code offset}, and they wrap around. */
  public List<Split> contiguous(int offset) {
    int[] fold = new int[groups.count()];
    cut(groups.inOrderOfTime(), offset, fold);
    return splits(fold);
  }

  /** A stretch of each class's groups each, so that every fold has its share of the classes. */
  public List<Split> contiguousByClass(int offset) {
    int[] fold = new int[groups.count()];
    int[] labels = groups.labels();
    int[] order = groups.inOrderOfTime();
    for (int label : Arrays.stream(labels).distinct().toArray()) {
      int[] own = Arrays.stream(order).filter(group -> labels[group] == label).toArray();
      cut(own, (int) ((long) offset * own.length / order.length), fold);
    }
    return splits(fold);
  }

  private void cut(int[] order, int offset, int[] fold) {
    for (int i = 0; i < order.length; i++) {
      fold[order[i]] =
          (int) ((long) Math.floorMod(i - offset, order.length) * count / order.length);
    }
  }

  /** Each split is made when it is asked for: a task needs a few of what may be thousands. */
  private List<Split> splits(int[] fold) {
    return new AbstractList<>() {
      @Override
      public Split get(int wanted) {
        Objects.checkIndex(wanted, count);
        return Splits.testingOn(
            epochs,
            IntStream.range(0, fold.length)
                .filter(group -> fold[group] == wanted)
                .flatMap(group -> Arrays.stream(groups.rows(group)))
                .toArray());
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /** Classes come in order of first appearance, so that renaming them changes no split. */
  public static List<int[]> shuffledByClass(
      int[] labels, int[] rows, UniformRandomProvider random) {
    List<int[]> members = new ArrayList<>();
    for (int label : Arrays.stream(rows).map(row -> labels[row]).distinct().toArray()) {
      int[] own = Arrays.stream(rows).filter(row -> labels[row] == label).toArray();
      members.add(ArraySampler.shuffle(random, own));
    }
    return members;
  }
}
