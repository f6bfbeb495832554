package discern.results.state;

import static org.assertj.core.api.Assertions.assertThat;

import discern.results.Point;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LedgerTest {
  private static final Point POINT = new Point(List.of(), "1", 10);
  private static final List<String> PIPELINES = List.of("a", "b", "c");

  @Property(seed = "1")
  void gapsAreExactlyTheRowsThatWereNotEntered(@ForAll long seed) {
    Random random = new Random(seed);
    List<List<Object>> rows = new ArrayList<>();
    PIPELINES.forEach(p -> IntStream.range(0, 30).forEach(r -> rows.add(List.of(p, r))));
    Collections.shuffle(rows, random);
    int entered = random.nextInt(rows.size());
    Ledger[] halves = {new Ledger(), new Ledger()};
    for (List<Object> row : rows.subList(0, entered)) {
      int repetition = (Integer) row.get(1);
      halves[random.nextInt(2)].add(POINT, (String) row.get(0), repetition, repetition + 1, 0);
    }
    Ledger ledger = halves[0].absorb(halves[1]);

    List<List<Object>> missing = new ArrayList<>();
    for (Ledger.Gap gap : ledger.gaps(POINT, PIPELINES, 30)) {
      gap.pipelines()
          .forEach(
              p -> IntStream.range(gap.from(), gap.to()).forEach(r -> missing.add(List.of(p, r))));
    }
    assertThat(missing).containsExactlyInAnyOrderElementsOf(rows.subList(entered, rows.size()));
    assertThat(ledger.rows()).isEqualTo(entered);
    assertThat(ledger.doubled()).isEmpty();
  }

  @Test
  void anOverlapIsNoticed() {
    Ledger ledger = new Ledger();
    ledger.add(POINT, "a", 0, 5, 0);
    Ledger other = new Ledger();
    other.add(POINT, "a", 4, 9, 0);
    assertThat(ledger.absorb(other).doubled()).isPresent();
  }

  @Test
  void theStandardErrorIsJudgedExactlyAtAnyOffset() {
    Ledger ledger = new Ledger();
    ledger.observe(POINT, "a", 2, "auc", 1e12);
    assertThat(ledger.reaches(POINT, "a", "auc", 2, 100)).isFalse();
    ledger.observe(POINT, "a", 2, "auc", 1e12 + 1);
    ledger.observe(POINT, "a", 3, "auc", 0);
    assertThat(ledger.reaches(POINT, "a", "auc", 2, 0.5)).isTrue();
    assertThat(ledger.reaches(POINT, "a", "auc", 2, Math.nextDown(0.5))).isFalse();
    assertThat(ledger.reaches(POINT, "a", "auc", 3, 0.5)).isFalse();
  }
}
