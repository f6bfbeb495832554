package discern.io.format;

import discern.api.Internal;
import discern.io.Contents.Channel;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Decides which channels are the signal when a header types none as EEG. */
@Internal
public final class ChannelKinds {
  private ChannelKinds() {}

  /**
   * Where no channel is EEG, the most frequent kind is the signal: ECoG, say, or "misc" in a file
   * whose writer never set the types.
   */
  public static List<Channel> withSignal(List<Channel> channels) {
    Map<String, Long> counts =
        channels.stream()
            .filter(c -> !c.trigger())
            .collect(
                Collectors.groupingBy(Channel::kind, LinkedHashMap::new, Collectors.counting()));
    if (counts.isEmpty() || counts.containsKey("")) {
      return channels;
    }
    String signal = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    return channels.stream().map(c -> c.kind().equals(signal) ? c.asAuxiliary("") : c).toList();
  }
}
