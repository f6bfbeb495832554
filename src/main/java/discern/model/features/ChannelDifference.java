package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.model.FixedStep;
import discern.model.NeedsOnlyMoments;
import discern.model.StepPlugin;
import java.util.List;

/** One channel less another: a bipolar signal or, of spectra, Bhattacharyya et al.'s C4 − C3. */
@AutoService(Plugin.class)
@Internal
public final class ChannelDifference implements StepPlugin {
  private static final Parameter<List<List<String>>> PAIRS =
      Parameter.required(
          "pairs",
          Type.text()
              .list()
              .where("two channels", pair -> pair.size() == 2)
              .distinctList()
              .described("two channels, such as [C4, C3], or a list of such pairs"),
          "`[a, b]` gives the channel a − b, named `a-b`. Other channels are dropped.");

  @Override
  public Declaration declaration() {
    return Declaration.of(
            "channel-difference", "Subtracts one channel from another, point by point.", PAIRS)
        .phrased("the difference between the channels {pairs}");
  }

  @Override
  public FixedStep configure(Settings settings) {
    List<List<String>> wanted = settings.get(PAIRS);
    return (FixedStep & NeedsOnlyMoments)
        layout -> {
          List<int[]> pairs =
              wanted.stream().map(pair -> ChannelMix.find(pair, layout, settings, PAIRS)).toList();
          List<String> names = layout.channelNames();
          return ChannelMix.of(
              layout,
              pairs,
              new double[] {1, -1},
              pairs.stream().map(pair -> names.get(pair[0]) + "-" + names.get(pair[1])).toList());
        };
  }
}
