package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import discern.config.InputException;
import java.util.List;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class RenameThreadsTest {
  @Test
  @Timeout(120)
  void manyGoOnAtOnceAndAllThatBeganHaveEndedWhenAFailureIsThrown() {
    List<Integer> items = IntStream.range(0, 60).boxed().toList();
    Phaser together = new Phaser(items.size());
    AtomicInteger ended = new AtomicInteger();
    assertThatThrownBy(
            () ->
                RenameThreads.forEach(
                    items,
                    item -> {
                      together.arriveAndAwaitAdvance();
                      if (item == 0) {
                        throw new InputException("refused");
                      }
                      LockSupport.parkNanos(50_000_000);
                      ended.incrementAndGet();
                    }))
        .isInstanceOf(InputException.class)
        .hasMessage("refused");
    assertThat(ended).hasValue(59);
  }
}
