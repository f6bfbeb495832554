package discern.io.parquet;

import java.util.IdentityHashMap;
import java.util.function.Function;

/**
 * Remembers what a function has lately made of the very same objects, as a table's names recur in
 * every row.
 */
final class RecentValues<K, V> {
  private static final int MOST = 256;

  private final IdentityHashMap<K, V> known = new IdentityHashMap<>();
  private final Function<K, V> function;

  RecentValues(Function<K, V> function) {
    this.function = function;
  }

  V of(K key) {
    V value = known.get(key);
    if (value == null) {
      if (known.size() == MOST) {
        known.clear();
      }
      value = function.apply(key);
      known.put(key, value);
    }
    return value;
  }
}
