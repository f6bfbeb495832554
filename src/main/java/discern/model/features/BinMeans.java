package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Parameter;
import discern.config.Plugin;
import discern.config.Settings;
import discern.config.Type;
import discern.data.Layout;
import discern.model.FixedStep;
import discern.model.NeedsOnlyMoments;
import discern.model.Projection;
import discern.model.StepPlugin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Averages each channel over bins; bin i covers the samples from ⌊iT/bins⌋ up to ⌊(i+1)T/bins⌋. */
@AutoService(Plugin.class)
@Internal
public final class BinMeans implements StepPlugin {
  private static final Parameter<Integer> BINS =
      Parameter.required("bins", Type.integer(1), "Bins per channel.");

  @Override
  public Declaration declaration() {
    return Declaration.of("bin-means", "Averages each channel over consecutive bins of time.", BINS)
        .phrased("averaging of each channel in {bins} consecutive time bin(s)");
  }

  @Override
  public FixedStep configure(Settings settings) {
    int bins = settings.get(BINS);
    return (FixedStep & NeedsOnlyMoments)
        layout -> {
          long length = layout.length();
          if (bins > length) {
            throw settings.refuse(
                BINS,
                "bin-means cannot make " + bins + " bins from " + length + " samples per channel.");
          }
          List<Projection.Output> means = new ArrayList<>();
          for (int bin = 0; bin < bins; bin++) {
            int from = (int) (bin * length / bins);
            double[] weights = new double[(int) ((bin + 1) * length / bins) - from];
            Arrays.fill(weights, 1.0 / weights.length);
            for (int channel = 0; channel < layout.channels(); channel++) {
              int[] samples = new int[weights.length];
              for (int i = 0; i < samples.length; i++) {
                samples[i] = layout.index(channel, from + i);
              }
              means.add(new Projection.Output(samples, weights));
            }
          }
          Layout binned =
              new Layout(
                  layout.channelNames(), bins, layout.sampleRate() * bins / length, layout.start());
          return new Projection(layout.features(), means, binned);
        };
  }
}
