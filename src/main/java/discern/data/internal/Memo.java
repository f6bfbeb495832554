package discern.data.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;

/**
 * Values that are computed once, however many threads ask for them, and kept while the {@link
 * MemoryBudget} allows. One that has been forgotten is computed again, so each must be a pure
 * function of its key. A computation may itself ask a memo for other values.
 */
public final class Memo<V> {
  private final ToLongFunction<V> bytes;
  private final SharedValues shared;
  private final Map<Object, MemoryBudget.Slot<V>> slots = new ConcurrentHashMap<>();

  /** For large values, of the size that a function gives. */
  public Memo(ToLongFunction<V> bytes) {
    this(bytes, SharedValues.NONE);
  }

  /** For values that another executor may have {@linkplain #share shared}. */
  public Memo(ToLongFunction<V> bytes, SharedValues shared) {
    this.bytes = bytes;
    this.shared = shared;
  }

  /** For values of unknown size, which are kept until the heap runs short. */
  public Memo() {
    this(value -> 0);
  }

  public V get(Object key, Supplier<? extends V> computation) {
    MemoryBudget.Slot<V> slot = slot(key);
    slot.turn.lock();
    return fill(slot, key, computation);
  }

  /** Saves the other executors the computation of a value, which must be serializable. */
  public void share(Object key, Supplier<? extends V> computation) {
    shared.write(key, get(key, computation));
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
      MemoryBudget.Slot<V> slot = slot(key);
      if (slot.turn.tryLock()) {
        values.put(i, fill(slot, key, () -> computation.apply(item)));
      }
    }
    for (int i = 0; i < items.size(); i++) {
      T item = items.get(i);
      values.computeIfAbsent(i, passed -> get(keyOf.apply(item), () -> computation.apply(item)));
    }
    return List.copyOf(values.values());
  }

  /** Gives up the slot's turn, which the caller has taken. */
  @SuppressWarnings("unchecked") // No other memo has shared a value under this key.
  private V fill(MemoryBudget.Slot<V> slot, Object key, Supplier<? extends V> computation) {
    try {
      V value = MemoryBudget.OF_HEAP.use(slot);
      if (value == null) {
        long start = System.nanoTime();
        value = (V) shared.read(key).orElseGet(computation);
        MemoryBudget.OF_HEAP.keep(slot, value, bytes.applyAsLong(value), System.nanoTime() - start);
      }
      return value;
    } finally {
      slot.turn.unlock();
    }
  }

  private MemoryBudget.Slot<V> slot(Object key) {
    return slots.computeIfAbsent(key, absent -> new MemoryBudget.Slot<>());
  }
}
