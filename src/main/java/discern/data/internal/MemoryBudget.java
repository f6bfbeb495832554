package discern.data.internal;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The one share of the heap that all {@link Memo}s have together. When it is full, the values that
 * took the least time per byte go first, and those that have not been used for long lose their
 * advantage (GreedyDual-Size; Cao and Irani 1997). Going by the latest or the most frequent use, as
 * cache libraries do, one pass over all subjects' epochs could push out their costly sums.
 */
final class MemoryBudget {
  static final MemoryBudget OF_HEAP = new MemoryBudget(Runtime.getRuntime().maxMemory() / 2);

  private final long limit;

  /** Weakly held, so that a memo's values go when its owner does. */
  private final Set<Slot<?>> filled = Collections.newSetFromMap(new WeakHashMap<>());

  /** The bytes of the filled slots, with those that have gone since they were last counted. */
  private long held;

  /** The priority of the value that was dropped last. */
  private double floor;

  /** The place of one value. The reference is soft, in case the fits need more than the rest. */
  static final class Slot<V> {
    final ReentrantLock turn = new ReentrantLock();
    private SoftReference<V> value = new SoftReference<>(null);
    private long bytes;
    private double costPerByte;
    private double priority;
  }

  MemoryBudget(long limit) {
    this.limit = limit;
  }

  /** A slot's value, if it has been kept. */
  synchronized <V> @Nullable V use(Slot<V> slot) {
    slot.priority = floor + slot.costPerByte;
    return slot.value.get();
  }

  /** Keeps a value, and drops others until all fit. */
  synchronized <V> void keep(Slot<V> slot, V value, long bytes, long cost) {
    slot.value = new SoftReference<>(value);
    if (bytes == 0) {
      return;
    }
    filled.remove(slot);
    held += bytes;
    if (held > limit) {
      makeRoom(bytes);
    }
    slot.bytes = bytes;
    slot.costPerByte = (double) cost / (double) bytes;
    slot.priority = floor + slot.costPerByte;
    filled.add(slot);
  }

  private void makeRoom(long bytes) {
    filled.removeIf(other -> other.value.refersTo(null));
    List<Slot<?>> others = new ArrayList<>(filled);
    held = bytes + others.stream().mapToLong(other -> other.bytes).sum();
    others.sort(Comparator.comparingDouble(other -> other.priority));
    // Of very many values some more go, so that the next new ones need no sorting.
    int least = held > limit ? others.size() / 100 : 0;
    for (int i = 0; i < others.size() && (held > limit || i < least); i++) {
      Slot<?> dropped = others.get(i);
      dropped.value.clear();
      held -= dropped.bytes;
      floor = dropped.priority;
    }
  }
}
