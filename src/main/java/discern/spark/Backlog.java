package discern.spark;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The work not yet handed out. Tasks start long and shrink as the end nears, so that all cores
 * finish together; estimates of cost are corrected by the times that tasks report.
 */
final class Backlog {
  private static final double SHORTEST_SECONDS = 0.3;
  private static final double LONGEST_SECONDS = 10;

  /** On many cores, tasks are kept long enough for the driver to start no more than this. */
  private static final double TASKS_PER_SECOND = 200;

  /** The weight that each ended task leaves to those before it; the first ones ran cold. */
  private static final double MEMORY = 0.8;

  private final Deque<Block> blocks;
  private double totalCost;
  private double waitingCost;
  private double finishedCost;
  private double recentCost;
  private double recentSeconds;

  /** Blocks and the time after which their task should stop and hand back the rest. */
  record Assignment(List<Block> blocks, double deadlineSeconds) implements Serializable {}

  Backlog(List<Block> blocks) {
    this.blocks = new ArrayDeque<>(blocks);
    this.totalCost = cost(blocks);
    this.waitingCost = totalCost;
  }

  private static double cost(List<Block> blocks) {
    return blocks.stream().mapToDouble(Block::totalCost).sum();
  }

  boolean isEmpty() {
    return blocks.isEmpty();
  }

  /** The next task's work, given the number of tasks that can run at once. */
  Assignment take(int slots) {
    double secondsPerCost = recentCost > 0 ? recentSeconds / recentCost : 1;
    double shortest = Math.max(SHORTEST_SECONDS, slots / TASKS_PER_SECOND);
    double seconds =
        Math.min(LONGEST_SECONDS, Math.max(shortest, waitingCost * secondsPerCost / (2 * slots)));
    // Until a time is known, what looks like little may be much, so every core gets a share.
    double room = recentCost > 0 ? seconds / secondsPerCost : Math.min(seconds, totalCost / slots);
    List<Block> taken = new ArrayList<>();
    while (!blocks.isEmpty() && (taken.isEmpty() || blocks.getFirst().cost() <= room)) {
      Block block = blocks.removeFirst();
      int end =
          block.from()
              + (int) Math.min(block.to() - block.from(), Math.max(1, room / block.cost()));
      if (end < block.to()) {
        blocks.addFirst(block.between(end, block.to()));
      }
      taken.add(block.between(block.from(), end));
      room -= taken.get(taken.size() - 1).totalCost();
    }
    waitingCost -= cost(taken);
    return new Assignment(taken, 1.5 * seconds + 0.5);
  }

  /** Takes note of a task that has ended, and takes back what it left undone. */
  void finish(Assignment assignment, List<Block> undone, double seconds) {
    putBack(undone);
    double done = cost(assignment.blocks()) - cost(undone);
    finishedCost += done;
    recentCost = MEMORY * recentCost + done;
    recentSeconds = MEMORY * recentSeconds + seconds;
  }

  /** Adds work. It goes first, while its subject is still in memory. */
  void addFirst(List<Block> more) {
    putBack(more);
    totalCost += cost(more);
  }

  private void putBack(List<Block> more) {
    for (int i = more.size() - 1; i >= 0; i--) {
      blocks.addFirst(more.get(i));
    }
    waitingCost += cost(more);
  }

  /** The part of the estimated work that is done. */
  double share() {
    return finishedCost / totalCost;
  }
}
