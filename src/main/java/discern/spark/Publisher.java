package discern.spark;

import discern.results.Tables;
import discern.results.state.Claim;
import discern.results.state.Pending;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Moves the files that tasks have written into the result tables. A folder's first parts are moved
 * at once. Later ones wait as {@link Pending} and are merged first, so that a long study has few
 * files.
 */
final class Publisher {
  private static final int UNMERGED_PARTS = 24;

  /** Rows wait for a quarter of the time that the run has taken, within these bounds. */
  private static final Duration SHORTEST_WAIT = Duration.ofSeconds(10);

  private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);

  private final Tasks tasks;
  private final Pending pending;
  private final Claim claim;
  private final AtomicInteger published = new AtomicInteger();
  private final AtomicLong hiddenRows = new AtomicLong();
  private final Set<String> declared = new HashSet<>();
  private final List<Pending.Part> waiting = new ArrayList<>();
  private final Instant started = Instant.now();
  private Instant merged = started;

  Publisher(Tasks tasks, Pending pending, Claim claim) {
    this.tasks = tasks;
    this.pending = pending;
    this.claim = claim;
  }

  /** Publishes what a killed run has kept. A part that is damaged is simply computed again. */
  void resume() {
    Pending kept = pending;
    List<String> names = pending.names();
    if (!names.isEmpty()) {
      publish(Pending.groups(tasks.flatMap(names, name -> kept.whole(name).stream())));
      pending.clear();
    }
    published.set(pending.folder().parts(Tables.SCORES).size());
  }

  /** Stores a task's rows, if this driver still may. Several threads can at once. */
  void commit(Pending.Part part) {
    if (published.getAndIncrement() < UNMERGED_PARTS) {
      publish(part);
      return;
    }
    claim.requireHeld();
    pending.keep(part);
    hiddenRows.addAndGet(part.rows());
    synchronized (this) {
      waiting.add(part);
    }
  }

  /** The rows that are stored, and not yet in the tables. */
  long hiddenRows() {
    return hiddenRows.get();
  }

  /** The merges that it is time for, to be run on another thread. */
  synchronized Optional<Runnable> due() {
    Duration quarter = Duration.between(started, merged).dividedBy(4);
    Duration wait =
        Collections.min(List.of(LONGEST_WAIT, Collections.max(List.of(SHORTEST_WAIT, quarter))));
    List<List<Pending.Part>> groups = take(Instant.now().isAfter(merged.plus(wait)));
    return groups.isEmpty() ? Optional.empty() : Optional.of(() -> release(groups));
  }

  /** Publishes all that waits. */
  void finish() {
    release(take(true));
    pending.clear();
  }

  private synchronized List<List<Pending.Part>> take(boolean all) {
    List<List<Pending.Part>> groups = Pending.groups(waiting);
    waiting.clear();
    if (!all && !groups.isEmpty()) {
      waiting.addAll(groups.remove(groups.size() - 1));
    }
    merged = groups.isEmpty() ? merged : Instant.now();
    return groups;
  }

  private void release(List<List<Pending.Part>> groups) {
    publish(groups);
    hiddenRows.addAndGet(
        -groups.stream().flatMap(List::stream).mapToLong(Pending.Part::rows).sum());
  }

  private void publish(List<List<Pending.Part>> groups) {
    Pending kept = pending;
    List<Pending.Part> parts = tasks.each(groups, kept::merge);
    RenameThreads.forEach(parts, this::publish);
    tasks.each(
        parts,
        part -> {
          kept.settle(part.name());
          return true;
        });
  }

  private void publish(Pending.Part part) {
    claim.requireHeld();
    for (String table : part.tables()) {
      synchronized (declared) {
        if (!table.equals(Tables.SCORES) && !declared.contains(table)) {
          pending.folder().declareSideTable(table);
          declared.add(table);
        }
      }
    }
    pending.publish(part);
  }
}
