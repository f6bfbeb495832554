package discern.results.state;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Point;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RepetitionSetTest {
  private static RepetitionSet of(Set<Integer> repetitions) {
    RepetitionSet ranges = new RepetitionSet();
    repetitions.forEach(own -> ranges.add(own, own + 1));
    return ranges;
  }

  @Property(tries = 200, seed = "1")
  void aSpreadHasTheEndsAndNothingTwice(
      @ForAll Set<@IntRange(max = 60) Integer> all,
      @ForAll @IntRange(max = 70) int end,
      @ForAll @IntRange(min = 2, max = 30) int count) {
    List<Integer> before = all.stream().filter(own -> own < end).sorted().toList();
    List<Integer> spread = of(all).spread(end, count);
    assertThat(spread)
        .hasSize(Math.min(count, before.size()))
        .doesNotHaveDuplicates()
        .isSubsetOf(before);
    if (!before.isEmpty()) {
      assertThat(spread).contains(before.get(0), before.get(before.size() - 1));
    }
  }

  @Property(tries = 200, seed = "1")
  void theyOverlapAndDifferAsSetsDo(
      @ForAll Set<@IntRange(max = 60) Integer> ours,
      @ForAll Set<@IntRange(max = 60) Integer> theirs) {
    assertThat(of(ours).overlaps(of(theirs))).isEqualTo(!Collections.disjoint(ours, theirs));
    Point point = new Point(List.of(), "1", 10);
    Ledger first = new Ledger();
    Ledger second = new Ledger();
    ours.forEach(own -> first.add(point, "p", own, own + 1, 0));
    theirs.forEach(own -> second.add(point, "p", own, own + 1, 0));
    assertThat(
            first.beyond(second, point).stream()
                .flatMap(gap -> IntStream.range(gap.from(), gap.to()).boxed()))
        .containsExactlyElementsOf(
            ours.stream().filter(own -> !theirs.contains(own)).sorted().toList());
  }
}
