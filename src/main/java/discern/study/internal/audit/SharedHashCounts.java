package discern.study.internal.audit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts the hashes that subjects have in common, in time nearly linear in all hashes. */
public final class SharedHashCounts {
  /** So many equal hashes show a copy. One could be a marker or a test signal. */
  public static final int LEAST_COPIED = 2;

  /** The low bits of a hash give way to the number of its subject. */
  private static final long SUBJECT = (1 << 20) - 1;

  private SharedHashCounts() {}

  /**
   * Enters a subject's hashes among those seen so far, and returns the earlier subjects that it is
   * a copy of, each with the number of hashes in common.
   */
  public static <T> Map<T, Integer> enter(Map<Long, T> firstOwners, T subject, long[] hashes) {
    Map<T, Integer> shared = new LinkedHashMap<>();
    for (long hash : hashes) {
      shared.merge(firstOwners.computeIfAbsent(hash, first -> subject), 1, Integer::sum);
    }
    shared.remove(subject);
    shared.values().removeIf(count -> count < LEAST_COPIED);
    return shared;
  }

  /** For each subject, how many hashes it shares with each other that shares any. */
  public static List<Map<Integer, Integer>> of(List<long[]> hashes) {
    long[] all =
        IntStream.range(0, hashes.size())
            .boxed()
            .flatMapToLong(s -> Arrays.stream(hashes.get(s)).map(hash -> (hash & ~SUBJECT) | s))
            .sorted()
            .toArray();
    List<Map<Integer, Integer>> shared =
        Stream.<Map<Integer, Integer>>generate(TreeMap::new).limit(hashes.size()).toList();
    for (int i = 0; i < all.length; i++) {
      for (int j = i + 1; j < all.length && (all[i] & ~SUBJECT) == (all[j] & ~SUBJECT); j++) {
        int one = (int) (all[i] & SUBJECT);
        int other = (int) (all[j] & SUBJECT);
        if (one != other) {
          shared.get(one).merge(other, 1, Integer::sum);
          shared.get(other).merge(one, 1, Integer::sum);
        }
      }
    }
    return shared;
  }
}
