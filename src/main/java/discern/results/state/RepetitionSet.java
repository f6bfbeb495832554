package discern.results.state;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** A set of repetitions, held as runs of consecutive ones. */
final class RepetitionSet implements Serializable {
  private static final long serialVersionUID = 1;

  /** Each run's end, which is excluded, by its start. Runs neither overlap nor touch. */
  private final TreeMap<Integer, Integer> runs = new TreeMap<>();

  /** Adds a run, unless any of it is here already; returns whether it did. */
  boolean add(int from, int to) {
    Map.Entry<Integer, Integer> before = runs.lowerEntry(to);
    if (before != null && before.getValue() > from) {
      return false;
    }
    Integer endOfNext = runs.remove(to);
    runs.put(
        before != null && before.getValue() == from ? before.getKey() : Integer.valueOf(from),
        endOfNext != null ? endOfNext : Integer.valueOf(to));
    return true;
  }

  /** Adds another set; returns whether the two had nothing in common. */
  boolean addAll(RepetitionSet other) {
    boolean disjoint = true;
    for (Map.Entry<Integer, Integer> run : other.runs.entrySet()) {
      disjoint &= add(run.getKey(), run.getValue());
    }
    return disjoint;
  }

  boolean contains(int repetition) {
    Map.Entry<Integer, Integer> run = runs.floorEntry(repetition);
    return run != null && repetition < run.getValue();
  }

  /** The first repetition after this one for which {@link #contains} answers otherwise. */
  int nextChange(int repetition) {
    Map.Entry<Integer, Integer> run = runs.floorEntry(repetition);
    return run != null && repetition < run.getValue()
        ? run.getValue()
        : Objects.requireNonNullElse(runs.higherKey(repetition), Integer.MAX_VALUE);
  }

  /**
   * Up to {@code count} of the repetitions before {@code end}: the first, the last, and evenly
   * between.
   */
  List<Integer> spread(int end, int count) {
    Map<Integer, Integer> before = runs.headMap(end);
    long size =
        before.entrySet().stream()
            .mapToLong(run -> Math.min(end, run.getValue()) - run.getKey())
            .sum();
    long wanted = Math.min(size, count);
    List<Integer> chosen = new ArrayList<>();
    long passed = 0;
    for (Map.Entry<Integer, Integer> run : before.entrySet()) {
      int length = Math.min(end, run.getValue()) - run.getKey();
      while (chosen.size() < wanted) {
        long rank = chosen.size() * (size - 1) / Math.max(1, wanted - 1);
        if (rank >= passed + length) {
          break;
        }
        chosen.add((int) (run.getKey() + rank - passed));
      }
      passed += length;
    }
    return chosen;
  }

  boolean overlaps(RepetitionSet other) {
    return other.runs.entrySet().stream()
        .anyMatch(run -> contains(run.getKey()) || nextChange(run.getKey()) < run.getValue());
  }
}
