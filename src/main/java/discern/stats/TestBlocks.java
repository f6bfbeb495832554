package discern.stats;

import discern.api.Internal;
import discern.data.Epochs;
import discern.data.Origin;
import discern.data.Splits;
import discern.data.internal.TrialGroups;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A test set's trials, divided into blocks that may be taken as independent of each other.
 *
 * <p>Trials that share no samples are a block each. Beyond 2,000 trials they are dealt into 2,000
 * blocks, and with random subsets or a metric that needs the single scores, into 20. A trial's
 * packets stay together, and so do a group's trials. Overlapping trials are cut into at most 20
 * stretches of time, each at least eight times as long as the overlap reaches if that leaves five.
 */
@Internal
public final class TestBlocks {
  /** The most blocks of a coarse division. */
  public static final int COARSE = 20;

  /** The most blocks of a fine one, whose block b lies in coarse block b mod {@link #COARSE}. */
  public static final int FINE = 100 * COARSE;

  private static final int REACHES_PER_BLOCK = 8;
  private static final int FEWEST_CONTIGUOUS = 5;

  private final int[] trials;

  /** For each trial, its group's place in the order in which groups go into blocks. */
  private final int[] ranks;

  private final int groups;
  private final int rarest;
  private final int reach;

  /** Looks at the rows' origins and labels only. The trials of a group are in one block. */
  public TestBlocks(Epochs test) {
    SortedMap<Integer, Integer> firstRows = new TreeMap<>();
    for (int row = 0; row < test.size(); row++) {
      firstRows.putIfAbsent(test.origin(row).trial(), row);
    }
    trials = firstRows.keySet().stream().mapToInt(trial -> trial).toArray();
    int[] rows = firstRows.values().stream().mapToInt(row -> row).toArray();
    Epochs single = test.withoutFeatures().select(rows);
    TrialGroups parts = new TrialGroups(single);
    groups = parts.count();
    rarest = Arrays.stream(parts.perClass()).filter(count -> count > 0).min().orElse(0);
    reach = Splits.needOrder(single) ? Math.max(2, reach(test, rows)) : 1;
    int[] order = reach > 1 ? parts.inOrderOfTime() : byClass(parts.labels());
    ranks = new int[rows.length];
    for (int rank = 0; rank < groups; rank++) {
      for (int position : parts.rows(order[rank])) {
        ranks[position] = rank;
      }
    }
  }

  /** Classes come in order of first appearance, so that renaming them changes no block. */
  private static int[] byClass(int[] labels) {
    return Arrays.stream(labels)
        .distinct()
        .flatMap(label -> IntStream.range(0, labels.length).filter(i -> labels[i] == label))
        .toArray();
  }

  /** The most trials in a row that share a sample with the first of them. */
  private static int reach(Epochs test, int[] rows) {
    int reach = 1;
    for (int i = 0; i + reach < rows.length; i++) {
      Origin.Span span = test.origin(rows[i]).span();
      while (i + reach < rows.length && overlap(span, test.origin(rows[i + reach]).span())) {
        reach++;
      }
    }
    return reach;
  }

  private static boolean overlap(Origin.@Nullable Span a, Origin.@Nullable Span b) {
    return a != null
        && b != null
        && a.start() < b.end()
        && b.start() < a.end()
        && a.recording().equals(b.recording());
  }

  public int trials() {
    return trials.length;
  }

  /** The trials, or else the groups, of the rarest class that occurs. */
  public int rarest() {
    return rarest;
  }

  /**
   * The number of blocks, at most {@code most}. Overlapping trials get few, each eight times as
   * long as the overlap reaches if that leaves five or more.
   */
  public int count(int most) {
    if (reach == 1) {
      return Math.min(most, groups);
    }
    int spans = trials.length / reach;
    return Math.min(
        Math.min(COARSE, groups),
        Math.max(spans / REACHES_PER_BLOCK, Math.min(FEWEST_CONTIGUOUS, spans)));
  }

  /**
   * A trial's block, out of {@code count}. Overlapping trials are cut into stretches of time;
   * others are dealt out class by class.
   */
  public int blockOf(int trial, int count) {
    int rank = ranks[Arrays.binarySearch(trials, trial)];
    return reach == 1 ? rank % count : (int) ((long) rank * count / groups);
  }
}
