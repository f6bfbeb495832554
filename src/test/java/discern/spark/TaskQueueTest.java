package discern.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TaskQueueTest {
  @Property(seed = "1")
  void everyRepetitionIsDoneOnceHoweverWrongTheEstimates(@ForAll long seed) {
    Random random = new Random(seed);
    List<RepetitionBlock> blocks =
        IntStream.range(0, 5)
            .mapToObj(cell -> block(cell, 200, Math.pow(10, -4 * random.nextDouble())))
            .toList();
    TaskQueue queue = new TaskQueue(blocks, RepetitionBlock::cell);
    int[] times = new int[5 * 200];
    while (!queue.isEmpty()) {
      TaskQueue.Assignment task =
          queue.take(1 + random.nextInt(8), "executor " + random.nextInt(3));
      List<RepetitionBlock> undone = new ArrayList<>();
      for (RepetitionBlock block : task.blocks()) {
        int reached = random.nextInt(block.from(), block.to() + 1);
        IntStream.range(block.from(), reached).forEach(r -> times[200 * block.cell() + r]++);
        if (reached < block.to()) {
          undone.add(block.between(reached, block.to()));
        }
      }
      queue.finish(task, undone, random.nextDouble(), "executor " + random.nextInt(3));
    }
    assertThat(times).containsOnly(1);
    assertThat(queue.share()).isCloseTo(1, within(1e-9));
  }

  @Test
  void noTaskOfALongStudyIsGivenHalfAMinute() {
    assertThat(
            new TaskQueue(List.of(block(0, 1_000_000, 1)), RepetitionBlock::cell)
                .take(1, "")
                .deadlineSeconds())
        .isLessThan(30);
  }

  @Test
  void workThatLooksSlightIsStillSharedAmongTheCores() {
    TaskQueue queue = new TaskQueue(List.of(block(0, 100, 1e-6)), RepetitionBlock::cell);
    TaskQueue.Assignment first = queue.take(2, "");
    assertThat(first.blocks().get(0).fits()).isBetween(40L, 50L);
    queue.finish(
        first, List.of(first.blocks().get(0).between(1, first.blocks().get(0).to())), 4, "");
    assertThat(queue.take(2, "").blocks().get(0).fits()).isEqualTo(2);
  }

  @Test
  void fiveQuickFoldsOnTwoCoresAreTwoTasks() {
    TaskQueue queue = new TaskQueue(List.of(block(0, 5, 1e-6 / 3)), RepetitionBlock::cell);
    assertThat(queue.take(2, "").blocks().get(0).fits()).isEqualTo(3);
    assertThat(queue.take(2, "").blocks().get(0).fits()).isEqualTo(2);
    assertThat(queue.isEmpty()).isTrue();
  }

  @Test
  void eachSubjectIsReadByAboutOneExecutor() {
    int subjects = 16;
    int executors = 4;
    TaskQueue queue =
        new TaskQueue(
            IntStream.range(0, subjects).mapToObj(subject -> block(subject, 100, 1)).toList(),
            RepetitionBlock::cell);
    Set<String> reads = new HashSet<>();
    for (int turn = 0; !queue.isEmpty(); turn++) {
      String executor = "executor " + turn % executors;
      queue
          .take(executors, executor)
          .blocks()
          .forEach(block -> reads.add(executor + " reads " + block.cell()));
    }
    assertThat(reads).hasSizeBetween(subjects, subjects + executors);
  }

  private static RepetitionBlock block(int cell, int repetitions, double cost) {
    return new RepetitionBlock(
        cell, "1", "", List.of(), 10, List.of("a"), 0, repetitions, cost, List.of());
  }
}
