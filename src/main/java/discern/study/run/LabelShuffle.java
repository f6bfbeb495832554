package discern.study.run;

import discern.data.Epochs;
import discern.data.RandomKey;
import discern.data.Splits;
import discern.data.internal.LabelRuns;
import discern.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * Shuffles labels for a permutation test, exchanging only what the design allows. A group with one
 * label is relabelled as a whole, and so are sessions or subjects if each of them has one label.
 * Otherwise no label moves between sessions or subjects, nor between the training set and a
 * declared test set.
 */
final class LabelShuffle {
  private final Epochs epochs;
  private final RandomKey key;
  private final int[] labels;
  private final boolean runsInGroups;

  private LabelShuffle(Epochs epochs, RandomKey key) {
    this.epochs = epochs;
    this.key = key;
    this.labels = epochs.labels().clone();
    this.runsInGroups =
        LabelRuns.occurAt(
            epochs,
            epochs.rowsWhere(
                row ->
                    row > 0
                        && !epochs.origin(row).group().isEmpty()
                        && epochs.origin(row).group().equals(epochs.origin(row - 1).group())));
  }

  /** A label for each row. */
  static int[] of(Epochs epochs, RandomKey key) {
    LabelShuffle shuffle = new LabelShuffle(epochs, key);
    List<int[]> subjects =
        shuffle.by(Vectors.range(0, epochs.size()), row -> epochs.origin(row).subject());
    if (subjects.stream().allMatch(shuffle::isPure)) {
      shuffle.exchange(subjects, key.stream());
    } else {
      boolean runs = Splits.needOrder(epochs) && LabelRuns.occurIn(epochs);
      subjects.forEach(rows -> shuffle.subject(rows, runs));
    }
    return shuffle.labels;
  }

  private void subject(int[] rows, boolean runs) {
    UniformRandomProvider random = key.and(epochs.origin(rows[0]).subject()).stream();
    for (int[] set : by(rows, row -> epochs.origin(row).heldOut())) {
      List<int[]> sessions = by(set, row -> epochs.origin(row).session());
      if (sessions.stream().allMatch(this::isPure)) {
        exchange(sessions, random);
      } else {
        sessions.forEach(
            session -> exchange(runs ? runs(groups(session)) : groups(session), random));
      }
    }
  }

  private List<int[]> groups(int[] rows) {
    return by(rows, row -> epochs.origin(row).group().isEmpty() ? row : epochs.origin(row).group());
  }

  /**
   * Where rows depend on their neighbours, a run of one label moves as a whole, with its groups.
   */
  private List<int[]> runs(List<int[]> groups) {
    List<int[]> runs = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= groups.size(); to++) {
      if (to == groups.size()
          || !isPure(groups.get(to))
          || !isPure(groups.get(to - 1))
          || epochs.labels()[groups.get(to)[0]] != epochs.labels()[groups.get(from)[0]]) {
        runs.add(groups.subList(from, to).stream().flatMapToInt(Arrays::stream).toArray());
        from = to;
      }
    }
    return runs;
  }

  /** Parts of one label exchange it; the others are shuffled within themselves. */
  private void exchange(List<int[]> parts, UniformRandomProvider random) {
    List<int[]> pure = parts.stream().filter(this::isPure).toList();
    int[] drawn =
        ArraySampler.shuffle(random, pure.stream().mapToInt(part -> labels[part[0]]).toArray());
    for (int[] part : parts) {
      if (!isPure(part)) {
        List<int[]> rows = by(part, row -> row);
        exchange(runsInGroups ? runs(rows) : rows, random);
      }
    }
    for (int i = 0; i < drawn.length; i++) {
      for (int row : pure.get(i)) {
        labels[row] = drawn[i];
      }
    }
  }

  private boolean isPure(int[] rows) {
    return Arrays.stream(rows).allMatch(row -> epochs.labels()[row] == epochs.labels()[rows[0]]);
  }

  private List<int[]> by(int[] rows, IntFunction<Object> part) {
    Map<Object, IntStream.Builder> parts = new LinkedHashMap<>();
    for (int row : rows) {
      parts.computeIfAbsent(part.apply(row), own -> IntStream.builder()).add(row);
    }
    return parts.values().stream().map(builder -> builder.build().toArray()).toList();
  }
}
