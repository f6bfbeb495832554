package discern.model.features;

import discern.config.Parameter;
import discern.config.Settings;
import discern.config.Spelling;
import discern.data.Layout;
import discern.model.Projection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** New channels that are weighted sums of named ones, point by point. */
final class ChannelMix {
  private ChannelMix() {}

  /** The positions of channels given by name or number, or a refusal at {@code key}. */
  static int[] find(List<String> wanted, Layout layout, Settings step, Parameter<?> key) {
    List<String> names = layout.channelNames();
    int[] found = new int[wanted.size()];
    for (int i = 0; i < found.length; i++) {
      String name = wanted.get(i);
      Optional<String> ambiguity = Layout.ambiguity(names, name);
      if (ambiguity.isPresent()) {
        throw step.refuse(key, ambiguity.get());
      }
      found[i] =
          Layout.findChannel(names, name)
              .orElseThrow(
                  () ->
                      step.refuse(
                          key,
                          "this step's input has no channel '%s' among its %s. %s"
                              .formatted(name, names.size(), Spelling.suggest(name, names))));
    }
    if (Arrays.stream(found).distinct().count() < found.length) {
      throw step.refuse(key, wanted + " names one channel twice.");
    }
    return found;
  }

  /** A channel for each group of channels, all with the same weights. */
  static Projection of(Layout layout, List<int[]> groups, double[] weights, List<String> names) {
    List<Projection.Output> outputs = new ArrayList<>();
    for (int point = 0; point < layout.length(); point++) {
      int at = point;
      for (int[] group : groups) {
        int[] inputs = Arrays.stream(group).map(channel -> layout.index(channel, at)).toArray();
        outputs.add(new Projection.Output(inputs, weights));
      }
    }
    return new Projection(layout.features(), outputs, layout.withChannels(names));
  }
}
