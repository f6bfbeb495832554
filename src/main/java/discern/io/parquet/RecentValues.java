package discern.io.parquet;

import java.util.IdentityHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what a function has lately made of the very same objects, as a table's names recur in
 * every row.
 */
final class RecentValues<K, V> {
  private static final int MOST = 256;

  private final IdentityHashMap<K, V> known = new IdentityHashMap<>();
  private final Function<K, V> function;
  private @Nullable K latestKey;
  private @Nullable V latestValue;

  RecentValues(Function<K, V> function) {
    this.function = function;
  }

  @SuppressWarnings("ReferenceEquality") // Comparing contents would cost as much as the function.
  V of(K key) {
    V value = key == latestKey ? latestValue : known.get(key);
    if (value == null) {
      if (known.size() == MOST) {
        known.clear();
      }
      value = function.apply(key);
      known.put(key, value);
    }
    latestKey = key;
    latestValue = value;
    return value;
  }
}
