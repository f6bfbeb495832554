package discern.io.internal.speller;

import discern.io.internal.keys.SpellerKeys;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Divides a subject's flashes into selections. Flashes are given by their positions in the list.
 *
 * @param isSound whether some flashes have no more than one target in each set
 * @param isComplete whether some flashes have every code
 */
record FlashGroups(
    List<Flash> flashes,
    SpellerKeys keys,
    Predicate<List<Integer>> isSound,
    Predicate<List<Integer>> isComplete) {
  /** The selections in order. */
  List<List<Integer>> selections() {
    List<Integer> all = IntStream.range(0, flashes.size()).boxed().toList();
    Function<Integer, Object> run = i -> List.of(flashes.get(i).part(), flashes.get(i).run());
    if (keys.flashes().isPresent()) {
      // Counting starts anew in each run, unless counting on through the runs fits better.
      List<List<Integer>> anew = counted(equalIn(all, run));
      List<List<Integer>> onwards = counted(equalIn(all, i -> flashes.get(i).part()));
      boolean leavesNoRest = onwards.stream().allMatch(own -> own.size() == keys.flashes().get());
      boolean better = leavesNoRest || !anew.stream().allMatch(isSound);
      return better && onwards.stream().allMatch(isSound) ? onwards : anew;
    }
    if (keys.variable().isEmpty()) {
      return equalIn(all, run);
    }
    List<Integer> named = all.stream().filter(i -> !flashes.get(i).selection().isEmpty()).toList();
    Function<Integer, Object> value = i -> List.of(run.apply(i), flashes.get(i).selection());
    List<List<Integer>> stretches = stretches(named, value);
    // A value that comes back is a new selection, unless the rows have been sorted or shuffled.
    boolean inOrder = 2 * stretches.stream().filter(isComplete).count() >= stretches.size();
    return joined(inOrder ? stretches : equalIn(named, value));
  }

  private static List<List<Integer>> equalIn(List<Integer> some, Function<Integer, Object> key) {
    return List.copyOf(
        some.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private static List<List<Integer>> stretches(List<Integer> some, Function<Integer, Object> key) {
    List<List<Integer>> stretches = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= some.size(); to++) {
      if (to == some.size() || !key.apply(some.get(to)).equals(key.apply(some.get(from)))) {
        stretches.add(some.subList(from, to));
        from = to;
      }
    }
    return stretches;
  }

  private List<List<Integer>> counted(List<List<Integer>> runs) {
    int length = keys.flashes().orElseThrow();
    List<List<Integer>> selections = new ArrayList<>();
    for (List<Integer> run : runs) {
      for (int from = 0; from < run.size(); from += length) {
        selections.add(run.subList(from, from + Math.min(length, run.size() - from)));
      }
    }
    return selections;
  }

  /**
   * Joins the two pieces of a selection that the end of a file has cut: they have one value and one
   * target, and are together no longer than some whole selection.
   */
  private List<List<Integer>> joined(List<List<Integer>> pieces) {
    int longest = pieces.stream().mapToInt(List::size).max().orElse(0);
    List<List<Integer>> selections = new ArrayList<>();
    for (List<Integer> piece : pieces) {
      int last = selections.size() - 1;
      if (last >= 0) {
        List<Integer> both = Stream.concat(selections.get(last).stream(), piece.stream()).toList();
        Flash before = flashes.get(both.get(0));
        Flash after = flashes.get(piece.get(0));
        if (before.part().equals(after.part())
            && before.selection().equals(after.selection())
            && both.size() <= longest
            && isSound.test(both)) {
          selections.set(last, both);
          continue;
        }
      }
      selections.add(piece);
    }
    return selections;
  }
}
