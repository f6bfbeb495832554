package discern.data.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
  private final MemoryBudget budget = new MemoryBudget(100);

  private MemoryBudget.Slot<String> kept(long bytes, long cost) {
    MemoryBudget.Slot<String> slot = new MemoryBudget.Slot<>();
    budget.keep(slot, "value", bytes, cost);
    return slot;
  }

  @Test
  void aPassOverManyCheapValuesLeavesTheCostlyOne() {
    var sums = kept(40, 4000);
    var rows = IntStream.range(0, 50).mapToObj(subject -> kept(30, 30)).toList();
    assertThat(budget.use(sums)).isNotNull();
    assertThat(rows).filteredOn(slot -> budget.use(slot) != null).hasSize(2).contains(rows.get(49));
  }

  @Test
  void aCostlyValueThatIsNoLongerUsedGoesInTheEnd() {
    var used = kept(20, 200);
    var unused = kept(40, 400);
    var cheap = new ArrayList<>();
    for (int i = 0; i < 50; i++) {
      cheap.add(kept(30, 30));
      budget.use(used);
    }
    assertThat(budget.use(unused)).isNull();
    assertThat(budget.use(used)).isNotNull();
    assertThat(cheap).hasSize(50);
  }

  @Test
  void theNewestValueStaysEvenIfItIsTooLarge() {
    var small = kept(10, 1000);
    assertThat(budget.use(kept(500, 1))).isNotNull();
    assertThat(budget.use(small)).isNull();
  }

  @Test
  void allMemosShareOneBudget() {
    List<String> computed = new ArrayList<>();
    long third = Runtime.getRuntime().maxMemory() / 3;
    Map<String, Memo<Boolean>> memos =
        Map.of("a", new Memo<>(value -> third), "b", new Memo<>(value -> third));
    for (String name : List.of("a", "a", "b", "a")) {
      memos.get(name).get("key", () -> computed.add(name));
    }
    assertThat(computed).containsExactly("a", "b", "a");
  }
}
