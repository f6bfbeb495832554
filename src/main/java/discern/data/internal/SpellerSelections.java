package discern.data.internal;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One subject's selections with a speller (one for each spelled character), and whether the epochs'
 * scores get each of them right. Codes are numbered through the sets in order.
 *
 * @param counted those that have a target and a flash of every code
 * @param targetClass which of the two classes the targets are
 */
public record SpellerSelections(List<Selection> counted, int targetClass, Census census) {
  /** In place of the epoch of a flash that was dropped. */
  public static final int DROPPED = -1;

  /** Means that agree to this share of their scores' size differ by rounding alone. */
  private static final double ROUNDING = 1e-12;

  /**
   * One selection.
   *
   * @param number its place among all of the subject's, from 0
   * @param epochs by code, the epoch of each flash in order
   * @param targets the target's code in each set
   */
  public record Selection(int number, int[][] epochs, int[] targets) {
    /** How often every code has flashed. */
    public int rounds() {
      return Arrays.stream(epochs).mapToInt(own -> own.length).min().orElse(0);
    }

    IntStream kept() {
      return Arrays.stream(epochs).flatMapToInt(Arrays::stream).filter(epoch -> epoch != DROPPED);
    }
  }

  /**
   * The selections in a few numbers.
   *
   * @param setSizes the number of codes in each set
   * @param found all selections, the idle ones too
   * @param counted those that have a target and a flash of every code
   * @param flashes those of the selections that gave the epochs, whether or not they were dropped
   * @param pauses the number of those selections
   * @param secondsPerFlash the median as recorded; NaN for epochs that were already cut
   */
  public record Census(
      List<Integer> setSizes,
      int found,
      int counted,
      int fewestRounds,
      int mostRounds,
      int flashes,
      int pauses,
      double secondsPerFlash)
      implements Serializable {
    public int codes() {
      return setSizes.stream().mapToInt(size -> size).sum();
    }

    /** How many things can be selected. */
    public double choices() {
      return setSizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b);
    }
  }

  /**
   * For each selection whose epochs have all been tested, by its number: whether it is right after
   * 1, 2, ... rounds.
   *
   * @param epochs the epoch of each score; the scores of an epoch's packets are averaged
   * @param scores above 0 for the second class
   */
  public SortedMap<Integer, boolean[]> judge(int[] epochs, double[] scores) {
    int size = Arrays.stream(epochs).max().orElse(-1) + 1;
    int[] packets = new int[size];
    Arrays.stream(epochs).forEach(epoch -> packets[epoch]++);
    double[] evidence = new double[size];
    for (int row = 0; row < epochs.length; row++) {
      evidence[epochs[row]] +=
          (targetClass == 1 ? scores[row] : -scores[row]) / packets[epochs[row]];
    }
    SortedMap<Integer, boolean[]> outcomes = new TreeMap<>();
    for (Selection selection : counted) {
      if (selection.kept().findAny().isPresent()
          && selection.kept().allMatch(epoch -> epoch < size && packets[epoch] > 0)) {
        outcomes.put(selection.number(), judge(selection, evidence));
      }
    }
    return outcomes;
  }

  private boolean[] judge(Selection selection, double[] evidence) {
    Mean[] means = new Mean[selection.epochs().length];
    Arrays.setAll(means, code -> new Mean());
    boolean[] right = new boolean[selection.rounds()];
    for (int round = 0; round < right.length; round++) {
      for (int code = 0; code < means.length; code++) {
        int epoch = selection.epochs()[code][round];
        if (epoch != DROPPED) {
          means[code].add(evidence[epoch]);
        }
      }
      right[round] = winsEverySet(selection.targets(), means);
    }
    return right;
  }

  private boolean winsEverySet(int[] targets, Mean[] means) {
    int code = 0;
    for (int set = 0; set < targets.length; set++) {
      for (int end = code + census.setSizes().get(set); code < end; code++) {
        if (code != targets[set] && !means[targets[set]].beats(means[code])) {
          return false;
        }
      }
    }
    return true;
  }

  /** A code's mean score so far. */
  private static final class Mean {
    private double sum;
    private double largest;
    private int count;

    void add(double score) {
      sum += score;
      largest = Math.max(largest, Math.abs(score));
      count++;
    }

    /** A tie is no win, and a code that has no score yet wins nothing. */
    boolean beats(Mean other) {
      return count > 0
          && (other.count == 0
              || sum / count - other.sum / other.count
                  > ROUNDING * Math.max(largest, other.largest));
    }
  }
}
