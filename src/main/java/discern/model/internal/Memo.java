package discern.model.internal;

import java.lang.ref.SoftReference;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * Values that are computed once, however many threads ask for them. One that has been forgotten for
 * lack of memory is computed again, so each must be a pure function of its key.
 */
public final class Memo<V> {
  private final long budget;
  private final ToLongFunction<V> bytes;
  private final Map<Object, Slot> slots = new LinkedHashMap<>(16, 0.75f, true);
  private long held;

  private final class Slot {
    final ReentrantLock turn = new ReentrantLock();
    volatile SoftReference<V> value = new SoftReference<>(null);
    long weight;
  }

  /** Forgets the values used least recently, once they take more than a share of the heap. */
  public Memo(double share, ToLongFunction<V> bytes) {
    this.budget = (long) (share * Runtime.getRuntime().maxMemory());
    this.bytes = bytes;
  }

  /** For values of unknown size, which are kept until the heap runs short. */
  public Memo() {
    this(1, value -> 0);
  }

  public V get(Object key, Supplier<? extends V> computation) {
    Slot slot = slot(key);
    slot.turn.lock();
    return fill(key, slot, computation);
  }

  /**
   * The value for each item. A thread passes over those that another is computing, and comes back
   * to them, so that threads which want the same values share the work.
   */
  public <T> List<V> each(List<T> items, Function<T, Object> keyOf, Function<T, V> computation) {
    Map<Integer, V> values = new TreeMap<>();
    for (int i = 0; i < items.size(); i++) {
      T item = items.get(i);
      Object key = keyOf.apply(item);
      Slot slot = slot(key);
      if (slot.turn.tryLock()) {
        values.put(i, fill(key, slot, () -> computation.apply(item)));
      }
    }
    for (int i = 0; i < items.size(); i++) {
      T item = items.get(i);
      values.computeIfAbsent(i, passed -> get(keyOf.apply(item), () -> computation.apply(item)));
    }
    return List.copyOf(values.values());
  }

  /** Gives up the slot's turn, which the caller has taken. */
  private V fill(Object key, Slot slot, Supplier<? extends V> computation) {
    try {
      V value = slot.value.get();
      if (value == null) {
        value = computation.get();
        slot.value = new SoftReference<>(value);
        account(key, slot, bytes.applyAsLong(value));
      }
      return value;
    } finally {
      slot.turn.unlock();
    }
  }

  private synchronized Slot slot(Object key) {
    return slots.computeIfAbsent(key, absent -> new Slot());
  }

  private synchronized void account(Object key, Slot slot, long weight) {
    if (slots.get(key) != slot) {
      return;
    }
    held += weight - slot.weight;
    slot.weight = weight;
    for (Iterator<Slot> oldest = slots.values().iterator(); held > budget && oldest.hasNext(); ) {
      Slot old = oldest.next();
      if (old != slot && old.weight > 0) {
        held -= old.weight;
        oldest.remove();
      }
    }
  }
}
