package discern.model;

import discern.data.RandomKey;
import java.util.LinkedHashMap;
import java.util.Map;

/** What the training sets of one split have in common during a fit: its key and its choices. */
final class FitLog {
  private static final RandomKey NO_KEY = RandomKey.of(0);

  RandomKey key = NO_KEY;
  final Map<String, String> choices = new LinkedHashMap<>();
}
