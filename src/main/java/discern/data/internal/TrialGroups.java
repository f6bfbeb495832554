package discern.data.internal;

import discern.data.Epochs;
import discern.data.Origin;
import discern.data.Splits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The units that a split keeps whole: each group of trials, and each trial that is in no group. */
public final class TrialGroups {
  private final Epochs epochs;
  private final List<int[]> rows;

  public TrialGroups(Epochs epochs) {
    this.epochs = epochs;
    this.rows = Splits.groups(epochs);
  }

  public int count() {
    return rows.size();
  }

  public int[] rows(int group) {
    return rows.get(group);
  }

  /** Each group's commonest class; of several, the one that gets there first. */
  public int[] labels() {
    int[] labels = new int[rows.size()];
    int[] counts = new int[epochs.classes().size()];
    for (int group = 0; group < labels.length; group++) {
      labels[group] = epochs.labels()[rows(group)[0]];
      for (int row : rows(group)) {
        int label = epochs.labels()[row];
        labels[group] = ++counts[label] > counts[labels[group]] ? label : labels[group];
      }
      for (int row : rows(group)) {
        counts[epochs.labels()[row]] = 0;
      }
    }
    return labels;
  }

  /** The number of groups that each class occurs in. */
  public int[] perClass() {
    int[] counts = new int[epochs.classes().size()];
    int[] latest = new int[counts.length];
    for (int group = 0; group < rows.size(); group++) {
      for (int row : rows(group)) {
        int label = epochs.labels()[row];
        counts[label] += latest[label] == group + 1 ? 0 : 1;
        latest[label] = group + 1;
      }
    }
    return counts;
  }

  /** The groups recording by recording and in order of time, as far as that is known. */
  public int[] inOrderOfTime() {
    Map<String, Integer> firstOfRecording = new HashMap<>();
    int[] recording = new int[rows.size()];
    long[] start = new long[rows.size()];
    for (int group = 0; group < start.length; group++) {
      Origin.Span span = epochs.origin(rows(group)[0]).span();
      recording[group] =
          span == null ? group : firstOfRecording.merge(span.recording(), group, Math::min);
      start[group] = span == null ? 0 : span.start();
    }
    return IntStream.range(0, start.length)
        .boxed()
        .sorted(
            Comparator.<Integer>comparingInt(group -> recording[group])
                .thenComparingLong(group -> start[group]))
        .mapToInt(group -> group)
        .toArray();
  }

  /** The rows of the first of some groups, as many groups as come nearest to {@code size} rows. */
  public int[] rowsOfFirst(int[] order, int size) {
    int taken = 1;
    int held = rows(order[0]).length;
    while (taken < order.length - 1 && 2 * (size - held) > rows(order[taken]).length) {
      held += rows(order[taken++]).length;
    }
    return Arrays.stream(order, 0, taken).flatMap(group -> Arrays.stream(rows(group))).toArray();
  }
}
