package discern.results.internal.inference;

import discern.linalg.Vectors;
import discern.results.Point;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** How often each selection was right, in the fits of one pipeline at one point. */
final class SelectionTally implements Serializable {
  private static final long serialVersionUID = 1;

  /** By selection: the fits that tested it, and then those that had it right after each round. */
  private final SortedMap<Integer, int[]> counts = new TreeMap<>();

  /** Adds a row of the table of selections. */
  void add(int selection, String rightAfter) {
    add(
        selection,
        IntStream.concat(IntStream.of(1), rightAfter.chars().map(digit -> digit - '0')).toArray());
  }

  void absorb(SelectionTally other) {
    other.counts.forEach(this::add);
  }

  private void add(int selection, int[] more) {
    int[] own = counts.computeIfAbsent(selection, first -> new int[more.length]);
    Arrays.setAll(own, i -> own[i] + more[i]);
  }

  /**
   * The accuracy after each number of rounds, over the selections that have as many. One that
   * several fits have tested counts once, with the share of them that had it right. That share
   * varies no more than a single outcome, so Wilson's interval holds for it too.
   */
  List<SelectionAccuracy> accuracies(Point point, String pipeline) {
    List<SelectionAccuracy> all = new ArrayList<>();
    int most = counts.values().stream().mapToInt(own -> own.length - 1).max().orElse(0);
    for (int rounds : IntStream.rangeClosed(1, most).toArray()) {
      double[] shares =
          counts.values().stream()
              .filter(own -> own.length > rounds)
              .mapToDouble(own -> (double) own[rounds] / own[0])
              .toArray();
      all.add(
          new SelectionAccuracy(
              point,
              pipeline,
              rounds,
              shares.length,
              1,
              SelectionAccuracy.wilson(Vectors.sum(shares) / shares.length, shares.length)));
    }
    return all;
  }
}
