package discern.spark;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * The work not yet handed out. Tasks start long and shrink as the end nears, so that all cores
 * finish together; estimates of cost are corrected by the times that tasks report. An executor
 * stays with one subject for as long as it has work, so that few of them read it.
 */
final class TaskQueue {
  private static final double SHORTEST_SECONDS = 0.3;
  private static final double LONGEST_SECONDS = 10;

  /** On many cores, tasks are kept long enough for the driver to start no more than this. */
  private static final double TASKS_PER_SECOND = 200;

  /** The weight that each ended task leaves to those before it; the first ones ran cold. */
  private static final double MEMORY = 0.8;

  private final Function<RepetitionBlock, Object> dataOf;

  /** The blocks by the epochs that they need, in their first order. None is empty. */
  private final Map<Object, Deque<RepetitionBlock>> queues = new LinkedHashMap<>();

  /** The epochs that each executor was last given work on. */
  private final Map<String, Object> held = new HashMap<>();

  private double totalCost;
  private double waitingCost;
  private double finishedCost;
  private double recentCost;
  private double recentSeconds;

  /** Blocks and the time after which their task should stop and hand back the rest. */
  record Assignment(List<RepetitionBlock> blocks, double deadlineSeconds) implements Serializable {}

  /** {@code dataOf} gives equal values for blocks that need the same epochs. */
  TaskQueue(List<RepetitionBlock> blocks, Function<RepetitionBlock, Object> dataOf) {
    this.dataOf = dataOf;
    blocks.forEach(block -> queueOf(block).addLast(block));
    this.totalCost = cost(blocks);
    this.waitingCost = totalCost;
  }

  private static double cost(List<RepetitionBlock> blocks) {
    return blocks.stream().mapToDouble(RepetitionBlock::totalCost).sum();
  }

  private Deque<RepetitionBlock> queueOf(RepetitionBlock block) {
    return queues.computeIfAbsent(dataOf.apply(block), data -> new ArrayDeque<>());
  }

  boolean isEmpty() {
    return queues.isEmpty();
  }

  /** Whether it matters which executor gets which of the blocks. */
  boolean hasSeveralSubjects() {
    return queues.size() > 1;
  }

  /** The epochs that an executor has, else the first that the fewest others are working on. */
  private Object dataFor(String executor) {
    Object own = held.get(executor);
    if (own == null || !queues.containsKey(own)) {
      Map<Object, Integer> holders = new HashMap<>();
      held.forEach(
          (other, data) ->
              holders.merge(data, other.equals(ExecutorAffinity.ANYWHERE) ? 0 : 1, Integer::sum));
      own =
          Collections.min(
              queues.keySet(), Comparator.comparingInt(data -> holders.getOrDefault(data, 0)));
      held.put(executor, own);
    }
    return own;
  }

  /** An executor's next task, given the number of tasks that can run at once. */
  Assignment take(int slots, String executor) {
    double secondsPerCost = recentCost > 0 ? recentSeconds / recentCost : 1;
    double shortest = Math.max(SHORTEST_SECONDS, slots / TASKS_PER_SECOND);
    double seconds =
        Math.min(LONGEST_SECONDS, Math.max(shortest, waitingCost * secondsPerCost / (2 * slots)));
    // Until a time is known, what looks like little may be much, so every core gets a share.
    double room = recentCost > 0 ? seconds / secondsPerCost : Math.min(seconds, totalCost / slots);
    List<RepetitionBlock> taken = new ArrayList<>();
    while (!isEmpty()) {
      Object data = dataFor(executor);
      Deque<RepetitionBlock> blocks = Objects.requireNonNull(queues.get(data));
      if (!taken.isEmpty() && blocks.getFirst().cost() > room) {
        break;
      }
      RepetitionBlock block = blocks.removeFirst();
      // Shares that are all rounded down would leave a further task, such as the fifth of 5 folds.
      double count =
          recentCost > 0 ? room / block.cost() : Math.round((float) (room / block.cost()));
      int end = block.from() + (int) Math.min(block.to() - block.from(), Math.max(1, count));
      if (end < block.to()) {
        blocks.addFirst(block.between(end, block.to()));
      }
      if (blocks.isEmpty()) {
        queues.remove(data);
      }
      taken.add(block.between(block.from(), end));
      room -= taken.get(taken.size() - 1).totalCost();
    }
    waitingCost -= cost(taken);
    return new Assignment(taken, 1.5 * seconds + 0.5);
  }

  /** Takes note of a task that has ended, and takes back what it left undone. */
  void finish(
      Assignment assignment, List<RepetitionBlock> undone, double seconds, String executor) {
    putBack(undone);
    if (!undone.isEmpty()) {
      held.put(executor, dataOf.apply(undone.get(0)));
    }
    double done = cost(assignment.blocks()) - cost(undone);
    finishedCost += done;
    recentCost = MEMORY * recentCost + done;
    recentSeconds = MEMORY * recentSeconds + seconds;
  }

  /**
   * Adds work that follows from an executor's. That one goes back to it, while the subject is still
   * in memory.
   */
  void addFirst(List<RepetitionBlock> more, String executor) {
    if (!more.isEmpty()) {
      held.put(executor, dataOf.apply(more.get(0)));
    }
    putBack(more);
    totalCost += cost(more);
  }

  private void putBack(List<RepetitionBlock> more) {
    for (int i = more.size() - 1; i >= 0; i--) {
      queueOf(more.get(i)).addFirst(more.get(i));
    }
    waitingCost += cost(more);
  }

  /** The part of the estimated work that is done. */
  double share() {
    return finishedCost / totalCost;
  }
}
