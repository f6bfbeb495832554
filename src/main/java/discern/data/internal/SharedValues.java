package discern.data.internal;

import java.io.Serializable;
import java.util.Optional;

/**
 * Values of {@link Memo}s that one executor of a run has computed for all the others. Keys are told
 * apart by their text. A value may always be missing, and whoever needs it then computes it.
 */
public interface SharedValues extends Serializable {
  /** For a process that works alone. */
  SharedValues NONE =
      new SharedValues() {
        @Override
        public Optional<Object> read(Object key) {
          return Optional.empty();
        }

        @Override
        public void write(Object key, Object value) {}
      };

  Optional<Object> read(Object key);

  void write(Object key, Object value);
}
