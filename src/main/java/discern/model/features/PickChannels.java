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
import java.util.Arrays;
import java.util.List;

/** Keeps some channels, or some columns of a feature table. */
@AutoService(Plugin.class)
@Internal
public final class PickChannels implements StepPlugin {
  private static final Parameter<List<String>> CHANNELS =
      Parameter.required(
          "channels", Type.text().distinctList(), "Names, or numbers from 1, in the order wanted.");

  @Override
  public Declaration declaration() {
    return Declaration.of("pick-channels", "Keeps some channels, or a table's columns.", CHANNELS)
        .phrased("selection of {channels} among the channels");
  }

  @Override
  public FixedStep configure(Settings settings) {
    List<String> wanted = settings.get(CHANNELS);
    return (FixedStep & NeedsOnlyMoments)
        layout -> {
          int[] channels = ChannelMix.find(wanted, layout, settings, CHANNELS);
          return ChannelMix.of(
              layout,
              Arrays.stream(channels).mapToObj(channel -> new int[] {channel}).toList(),
              new double[] {1},
              Arrays.stream(channels).mapToObj(layout.channelNames()::get).toList());
        };
  }
}
