package discern.model.features;

import com.google.auto.service.AutoService;
import discern.api.Internal;
import discern.config.Declaration;
import discern.config.Plugin;
import discern.config.Settings;
import discern.data.Epochs;
import discern.model.FixedStep;
import discern.model.StepPlugin;
import discern.model.Transform;

/** ln(Σ (x − x̄)² / T) of each channel: after a band-pass, the band's log power. */
@AutoService(Plugin.class)
@Internal
public final class LogVariance implements StepPlugin {
  @Override
  public Declaration declaration() {
    return Declaration.of(
            "log-variance", "The natural logarithm of each channel's variance over the epoch.")
        .phrased("the logarithm of each channel's variance");
  }

  @Override
  public FixedStep configure(Settings settings) {
    return layout -> {
      TimeAxis.requirePoints(layout, settings);
      return new LogVariances();
    };
  }

  private record LogVariances() implements Transform {
    @Override
    public Epochs apply(Epochs epochs) {
      return Log.of(
          epochs.mapChannels(
              epochs.layout().withPoints(1), points -> new double[] {variance(points)}),
          "log-variance needs a variance above 0");
    }
  }

  private static double variance(double[] points) {
    // Shifting by the first sample makes a flat channel's variance exactly zero.
    double shift = points[0];
    double mean = 0;
    for (double point : points) {
      mean += (point - shift) / points.length;
    }
    double squares = 0;
    for (double point : points) {
      squares += (point - shift - mean) * (point - shift - mean);
    }
    return squares / points.length;
  }
}
