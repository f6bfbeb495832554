package discern.model;

import discern.data.RandomKey;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a fit has beside its data.
 *
 * @param log shared by all the training sets of one split
 * @param observer hears the fit's diagnostics; null if nobody wants them
 */
record FitContext(Log log, Sources sources, @Nullable BiConsumer<String, Object> observer) {
  /** The random key and the choices of the fit that is under way. */
  static final class Log {
    private static final RandomKey NO_KEY = RandomKey.of(0);
    private final Map<String, String> choices = new LinkedHashMap<>();
    private RandomKey key = NO_KEY;

    void begin(RandomKey fit) {
      key = fit;
      choices.clear();
    }

    RandomKey key() {
      return key;
    }

    Map<String, String> choices() {
      return choices;
    }
  }

  FitContext with(Sources other) {
    return new FitContext(log, other, observer);
  }
}
